package web_test

import (
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"reslot/daemon/internal/web"
)

const wholeShop = "/#schedule=shop&from=0&to=1000"

func TestPageDrawsARepairAndPreviewsAnOutage(t *testing.T) {
	s := newSite(t)
	b := openTab(t, s.URL+wholeShop)
	b.awaitText("#link", "Live")
	b.awaitPaint("lathe", 185, filled, "job-high")

	s.send(latheFails)
	b.awaitPaint("mill", 185, filled, "job-high")
	b.awaitPaint("lathe", 185, without, "job-high")
	b.awaitText("#labels", "down")

	b.click("#list .row")
	b.awaitText("#changes", "Revision #2")
	b.awaitText("#change-facts", "1 moved")
	b.awaitText("#change-list", oddID)
	b.await(`location.hash.includes("revision=2")`)
	b.awaitPaint("mill", 185, filled, "moved")
	b.awaitPaint("lathe", 185, outlined, "moved")
	b.awaitPaint("lathe", 60, outlined, "dropped")

	b.press("[") // back to the load, which had the shaft on the lathe
	b.awaitText("#changes", "Revision #1")
	b.awaitPaint("lathe", 185, filled, "job-high")
	b.do(chromedp.Navigate(s.URL + wholeShop))
	b.awaitText("#changes", "Latest change")

	b.sweep("mill", 450, 950)
	b.awaitText("#changes", "What if mill went down?")
	b.awaitText("#change-list", "gear")
	b.awaitText("#composer-load", "1 job")
	b.awaitPaint("mill", 685, outlined, "moved")
	b.click("#discard")
	b.awaitPaint("mill", 685, filled, "job-mid")
	if s.revision() != 2 {
		t.Fatalf("a preview was published: the schedule is at revision %d", s.revision())
	}

	b.sweep("mill", 450, 950)
	b.send(3)
	b.awaitText("#changes", "Latest change #3")
	if held := must(s.options.Client.Explain(t.Context(), "shop", "gear")).Placement.Resources; held[0] != "lathe" {
		t.Errorf("after the outage was confirmed, the gear is on %v", held)
	}
}

func TestPageWorksByKeyboardAndKeepsItsViewInTheAddress(t *testing.T) {
	s := newSite(t)
	b := openTab(t, s.URL+"/")
	b.awaitText("#jobs", "4 of 5")

	b.press("n")
	b.awaitText("#job", "giant")
	b.awaitText("#list", "giant")
	b.press("/" + kb.Backspace + "<img" + kb.Enter) // unlike a keyboard, chromedp types a key even if the page took it
	b.awaitText("#job-body", oddID)
	b.press(kb.ArrowRight)
	b.awaitText("#job-id", "shaft")
	b.press("f")
	b.await(`location.hash.includes("job=shaft&from=0&to=300&list=unscheduled")`)
	b.awaitPaint("mill", 150, outlined, "window")

	b.do(chromedp.Reload())
	b.awaitText("#job-id", "shaft")
	b.awaitText("#list", "giant")

	// A new job is described after its update: its priority gives it its shade.
	s.send(`{"type": "job.added", "job": {"id": "rush", "priority": 5, "duration": 60, "needs": ["mill"], "pin": {"start": 230}}}`)
	b.awaitPaint("mill", 280, filled, "job-high")
	b.await(`location.hash.includes("job=shaft&from=0&to=300")`)

	b.press(" ")
	b.awaitText("#link", "Paused")
	s.send(latheFails)
	b.awaitText("#link", "1 behind")
	b.awaitText("#revision", "2")
	b.press(" ")
	b.awaitText("#revision", "3")

	// Only the key's going down: chromedp would also type it, into the list of resources that it has just focused.
	evaluate[bool](b, `dispatchEvent(new KeyboardEvent("keydown", {key: "o"}))`)
	b.awaitText("#changes", "What if mill went down?")
	b.awaitText("#change-facts", "2 dropped")
}

func TestPageAsksForTheTokenAndOutlastsALostConnection(t *testing.T) {
	s := newSite(t, withToken)
	var away atomic.Bool
	handler := web.New(s.options)
	s.serve(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if away.Load() {
			panic(http.ErrAbortHandler)
		}
		handler.ServeHTTP(w, r)
	}))
	b := openTab(t, s.URL+wholeShop+"&job=shaft&token=wrong")
	b.awaitText("#absence", "That token was refused")
	b.click("#token")
	b.press(token + kb.Enter)
	b.awaitText("#link", "Live")
	if address := evaluate[string](b, "location.href"); strings.Contains(address, "token") {
		t.Errorf("the address keeps the token: %s", address)
	}

	away.Store(true)
	s.CloseClientConnections()
	b.awaitText("#alarm", "may be out of date")
	s.send(latheFails)
	away.Store(false)
	b.awaitPaint("mill", 185, filled, "job-high")
	b.awaitText("#list", "#2")
	b.awaitText("#job-body", "mill")

	s.load()
	b.awaitText("#list", "#3")
	if err := s.options.Client.Delete(t.Context(), "shop"); err != nil {
		t.Fatal(err)
	}
	b.awaitText("#absence", "shop was deleted")
	s.load()
	b.awaitText("#jobs", "4 of 5")
}
