package web_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// tab is a page open in headless Chromium. It is driven by real keys and pointers, and judged by its
// text and its pixels.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func findBrowser(t *testing.T) string {
	t.Helper()
	names := []string{"chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("the page is not tested: none of %s is on PATH", strings.Join(names, ", "))
	return ""
}

func openTab(t *testing.T, address string) *tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findBrowser(t)), chromedp.WindowSize(1400, 900), chromedp.WSURLReadTimeout(patience), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // Chromium does not start as root with its sandbox
	)
	allocator, closeBrowser := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(closeBrowser)
	ctx, closeTab := chromedp.NewContext(allocator)
	console := chromedp.Console(ctx)
	heard := make(chan struct{})
	go func() {
		defer close(heard)
		for message, err := range console {
			// Requests that fail are logged too, and some tests make them fail.
			if text := fmt.Sprint(message); err == nil && !strings.Contains(text, "Failed to load resource") && !strings.Contains(text, "getImageData") {
				t.Errorf("the page's console says: %s", text)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-heard
	})
	b := &tab{t, ctx}
	b.do(chromedp.Navigate(address))
	return b
}

func (b *tab) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

func evaluate[T any](b *tab, format string, args ...any) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](fmt.Sprintf(format, args...)))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// await waits until a JavaScript expression is true.
func (b *tab) await(format string, args ...any) {
	b.t.Helper()
	condition := fmt.Sprintf(format, args...)
	defer func() {
		if b.t.Failed() {
			b.t.Log("the page says:\n", evaluate[string](b, "location.hash + document.body.innerText"))
		}
	}()
	eventually(b.t, condition, func() bool { return evaluate[bool](b, "Boolean(%s)", condition) })
}

func (b *tab) awaitText(selector, text string) {
	b.t.Helper()
	b.await("document.querySelector(%q)?.checkVisibility() && document.querySelector(%[1]q).innerText.includes(%q)", selector, text)
}

// click waits until a pointer could reach an element, and clicks it in that same instant. A preview that
// arrives between measuring and clicking would move it from under a real pointer.
func (b *tab) click(selector string) {
	b.t.Helper()
	b.await(`((target) => {
		if (!target?.checkVisibility() || target.disabled) return false;
		target.scrollIntoView({ block: "nearest", inline: "nearest" });
		const { x, y, width, height } = target.getBoundingClientRect();
		if (!target.contains(document.elementFromPoint(x + width / 2, y + height / 2))) return false;
		target.focus();
		target.click();
		return true;
	})(document.querySelector(%q))`, selector)
}

func (b *tab) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

// fillIn types over what a field holds.
func (b *tab) fillIn(selector, text string) {
	b.t.Helper()
	b.await("((field) => field?.checkVisibility() && (field.focus(), field.select(), true))(document.querySelector(%q))", selector)
	b.press(text)
}

// choose picks an option. A headless browser opens no menu.
func (b *tab) choose(selector, value string) {
	b.t.Helper()
	b.await(`((menu) => menu?.checkVisibility() && (menu.value = %q) === menu.value &&
		["input", "change"].every((type) => menu.dispatchEvent(new Event(type, { bubbles: true }))))(document.querySelector(%q))`, value, selector)
}

// drop lets go of a file over the page.
func (b *tab) drop(name, content string) {
	b.t.Helper()
	evaluate[bool](b, `((dataTransfer) => dataTransfer.items.add(new File([%q], %q)) &&
		document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true })))(new DataTransfer())`, content, name)
}

// find chooses the job that a search finds first.
func (b *tab) find(text string) {
	b.t.Helper()
	b.fillIn("#search", text+kb.Enter)
	b.await("document.getElementById('job').checkVisibility() && document.getElementById('job').innerText.includes(%q)", text)
}

// frame puts a range in the address, and waits until the page has drawn it.
func (b *tab) frame(from, to int) {
	b.t.Helper()
	evaluate[bool](b, `(() => {
		const address = new URLSearchParams(location.hash.slice(1));
		address.set("from", %d), address.set("to", %d), address.set("unread", 1);
		location.hash = address;
		return true;
	})()`, from, to)
	b.await(`!location.hash.includes("unread") && location.hash.includes("from=%d&to=%d")`, from, to)
}

// send confirms the form in hand, and waits for its revision.
func (b *tab) send(revision int) {
	b.t.Helper()
	b.click("#confirm")
	b.await(`document.getElementById("composer").hidden && document.getElementById("revision").innerText === "%d"`, revision)
}

// locate is JavaScript for the point of the window at which a resource and a time meet, and the row's height.
// It goes by the row's label and the range in the address, as a user would.
const locate = `((resource, time) => {
	const address = new URLSearchParams(location.hash.slice(1));
	const [from, to] = [Number(address.get("from")), Number(address.get("to"))];
	const chart = document.getElementById("timeline").getBoundingClientRect();
	const row = document.querySelector('.label:has([title="' + resource + '"])').getBoundingClientRect();
	return [chart.x + (chart.width * (time - from)) / (to - from), row.y + row.height / 2, row.height];
})`

func (b *tab) point(resource string, time int) (x, y float64) {
	b.t.Helper()
	b.await(`document.querySelector('.label:has([title=%q])')`, resource)
	point := evaluate[[3]float64](b, "%s(%q, %d)", locate, resource, time)
	return point[0], point[1]
}

// painted is JavaScript for how much of a column of the canvas, a few pixels wide and as tall as a
// row, has one of the style sheet's colours.
const painted = `(([x, y, height], colour) => {
	const probe = document.body.appendChild(document.createElement("i"));
	probe.style.color = "var(--" + colour + ")";
	const wanted = getComputedStyle(probe).color.match(/\d+/g).map(Number);
	probe.remove();
	const canvas = document.getElementById("timeline");
	const chart = canvas.getBoundingClientRect();
	const { data } = canvas.getContext("2d").getImageData(x - chart.x - 6, y - chart.y - height / 2, 12, height);
	let count = 0;
	for (let i = 0; i < data.length; i += 4) count += wanted.every((part, k) => Math.abs(data[i + k] - part) < 12);
	return count / (data.length / 4);
})`

type look string

// What a place on the timeline can look like, as bounds on its share of a colour.
const (
	filled   look = "share > 0.3"
	outlined look = "share > 0 && share < 0.15"
	without  look = "share === 0"
)

func (b *tab) awaitPaint(resource string, time int, how look, colour string) {
	b.t.Helper()
	b.await(`document.querySelector('.label:has([title=%q])')`, resource)
	b.await("/* %s at %d, %s */ ((share) => %s)(%s(%s(%[1]q, %[2]d), %[3]q))", resource, time, colour, how, painted, locate)
}

// sweep drags across a resource with Shift held.
func (b *tab) sweep(resource string, from, to int) {
	b.t.Helper()
	b.drag(resource, from, to, chromedp.ButtonModifiers(chromedp.ModifierShift))
}

func (b *tab) drag(resource string, from, to int, with ...chromedp.MouseOption) {
	b.t.Helper()
	x0, y := b.point(resource, from)
	x1, _ := b.point(resource, to)
	with = append(with, chromedp.ButtonLeft, chromedp.ClickCount(1))
	b.do(
		chromedp.MouseEvent(chromedp.MousePressed, x0, y, with...),
		chromedp.MouseEvent(chromedp.MouseMoved, x1, y, with...),
		chromedp.MouseEvent(chromedp.MouseReleased, x1, y, with...),
	)
}
