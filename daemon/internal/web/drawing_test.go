package web_test

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp"
)

func TestPageDrawsHoursPiecesStockOwnersAndNights(t *testing.T) {
	s := newSite(t)
	s.call("PUT /v1/schedules/week", testFile("week.yaml")).want(t, 200)
	at := func(day, hour int) int { return unix(fmt.Sprintf("2027-03-%dT%02d:00:00Z", day, hour)) }
	b := openTab(t, fmt.Sprintf("%s/#schedule=week&from=%d&to=%d", s.URL, at(26, 0), at(30, 0)))

	// The owners' colours, with the pause over a closed weekend between the two pieces.
	b.awaitPaint("press", at(26, 13), filled, "tint-0")
	b.awaitPaint("press", at(27, 13), filled, "closed")
	b.awaitPaint("press", at(27, 13), without, "tint-0")
	b.awaitPaint("press", at(29, 8), filled, "tint-0")
	b.awaitPaint("oven", at(27, 14), filled, "tint-1")
	b.awaitPaint("steel", at(28, 3), outlined, "stock")
	b.awaitPaint("dome", at(27, 22), filled, "daylight")
	b.awaitText(`.label:has([title="press"])`, "75%") // 12 of its 16 open hours
	b.click("#tab-owners")
	b.awaitText("#list", "8h short")

	// A label finds a job, whose chain stays lit while the rest dims.
	b.find("chassis")
	b.awaitText("#job-body", "29 Mar 08:00 – 12:00 on press")
	b.await(`location.hash.includes("job=frame")`)
	b.frame(at(26, 0), at(30, 0))
	b.choose("#caption", "label:part")
	b.awaitText("#job-id", "chassis")
	b.awaitPaint("oven", at(27, 14), without, "tint-1")
	b.awaitPaint("oven", at(29, 17), filled, "tint-1")

	b.find("arcturus")
	b.click("#view-days")
	b.awaitText("#view-days", "Nights")
	b.awaitText("#labels", "26–27 Mar")
	b.awaitText("#altitude-caption", "° during the work")

	// On a phone the clock stays, and nothing is wider than the screen.
	b.do(chromedp.EmulateViewport(375, 740))
	for _, layout := range []string{"#view-timeline", "#view-list"} {
		b.click(layout)
		b.await(`document.querySelector(%q).ariaPressed === "true"`, layout)
		b.awaitText("#now", "Fri 26 Mar 2027 01:00")
		b.await("document.documentElement.scrollWidth <= 375")
	}
	b.awaitText("#day-rows", "arcturus")
}

func TestPageNamesWhatIsMissedOrOverdueAndARestore(t *testing.T) {
	s := newSite(t)
	s.call("PUT "+shop, `{"start": 0, "grace": 10, "resources": [{"id": "saw"}, {"id": "drill"}],
		"jobs": [{"id": "cut", "duration": 50, "needs": ["saw"]}, {"id": "bore", "duration": 500, "needs": ["drill"]}]}`).want(t, 200)
	backup := must(s.options.Client.Backup(t.Context(), "shop"))
	b := openTab(t, s.URL+wholeShop+"&list=late")
	b.awaitText("#list-empty", "No job is late")
	s.send(`{"type": "job.started", "job": "cut", "start": 0}`, `{"type": "clock.advanced", "at": 200}`)
	b.awaitText("#list", "overdue: not reported finished on saw")
	b.awaitText("#list", "missed: not reported started")

	s.send(`{"type": "resource.failed", "resource": "drill"}`, `{"type": "resource.restored", "resource": "drill"}`)
	b.awaitText("#change-title", "drill was restored")
	must(s.options.Client.Restore(t.Context(), "shop", backup))
	b.awaitText("#change-title", "Restored from a backup")

	// Whether events share a revision is up to the daemon, so a burst is made up.
	evaluate[bool](b, `import("/page/model/revision.js").then(({ Revision }) => {
		const events = ["saw failed", "cut was cancelled"].map((summary) => ({ status: "applied", summary }));
		window.burst = new Revision({ cause: "repair", events, changes: [] }).headline;
	}) && true`)
	b.await(`window.burst === "saw failed, cut was cancelled"`)
}
