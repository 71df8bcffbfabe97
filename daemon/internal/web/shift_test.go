package web_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestAnOperatorRunsAShiftFromThePageAlone(t *testing.T) {
	s := newSite(t)
	wantPlace := func(job, resource, start, end string) {
		t.Helper()
		at := must(s.options.Client.Explain(t.Context(), "orders", job)).Placement
		berlin := func(clock string) int64 { return int64(unix("2027-03-01T" + clock + ":00+01:00")) }
		if at == nil || at.Resources[0] != resource || at.Start.Unix() != berlin(start) || at.End.Unix() != berlin(end) {
			t.Fatalf("%s is at %+v, want %s from %s to %s in Berlin", job, at, resource, start, end)
		}
	}
	b := openTab(t, s.URL+"/#schedule=orders")
	b.awaitText("#absence", "No schedule is named orders")

	b.drop("orders.csv", testFile("orders.csv"))
	b.fillIn("#load-timezone", "Europe/Berlin")
	b.fillIn("#load-start", "2027-03-01 07:00")
	b.click("#load-more summary")
	b.fillIn("#load-set", "problem.clock=manual")
	b.awaitText("#load-columns", "Duration (min)\tduration")
	b.awaitText("#load-outcome", "4 jobs")
	s.call("GET /v1/schedules/orders", "").want(t, 404)
	b.click("#load-confirm")
	b.awaitText("#now", "Mon 1 Mar 2027 07:00")
	b.await(`document.getElementById("zone").value === "Europe/Berlin"`)
	wantPlace("gearbox.2", "mill", "08:00", "10:00")

	// The mill fails.
	b.click("#outage")
	b.choose("#field-resource", "mill")
	b.fillIn("#field-end", "soonish")
	b.awaitText("#reading-end", "Cannot read “soonish” as a time")
	b.fillIn("#field-end", "3h")
	b.awaitText("#reading-end", "Mon 1 Mar 2027 10:00 Europe/Berlin")
	b.fillIn("#field-note", "spindle bearing")
	b.awaitText("#outcome", "gearbox.2 now 1h30m late")
	b.send(2)
	b.awaitText("#changes", "mill failed")
	b.awaitText("#changes", "spindle bearing")
	b.awaitText("#change-harms", "gearbox.2 now 1h30m late")
	wantPlace("gearbox.2", "mill", "10:00", "12:00")

	// The first cut starts, and a rush job has to wait for it.
	b.find("gearbox.1")
	b.click("#job-start")
	b.send(3)
	b.click("#add")
	b.fillIn("#field-id", "rush")
	b.fillIn("#field-duration", "45m")
	b.fillIn("#field-needs", "Saw")
	b.click("#field-asap")
	b.awaitText("#outcome", "rush waits 1h")
	b.send(4)
	wantPlace("rush", "saw", "08:00", "08:45")

	// The cut runs over.
	b.click("#job-delay")
	b.fillIn("#field-end", "8:30")
	b.send(5)
	wantPlace("gearbox.1", "saw", "07:00", "08:30")
	wantPlace("rush", "saw", "08:30", "09:15")

	// The rush job is dragged to 11:00, and then that is undone.
	b.frame(unix("2027-03-01T07:00:00+01:00"), unix("2027-03-01T15:00:00+01:00"))
	b.drag("saw", unix("2027-03-01T09:00:00+01:00"), unix("2027-03-01T11:30:00+01:00"))
	b.awaitText("#composer", "Pin rush")
	b.awaitPaint("saw", unix("2027-03-01T11:40:00+01:00"), filled, "moved")
	wantPlace("rush", "saw", "08:30", "09:15")
	b.send(6)
	wantPlace("rush", "saw", "11:00", "11:45")
	b.click("#undo")
	b.awaitText("#composer", "Undo #6")
	b.send(7)
	b.awaitText("#change-title", "“rush was pinned” was undone")
	wantPlace("rush", "saw", "08:30", "09:15")

	// The saw's list is printed.
	b.click("#view-list")
	b.choose("#resource", "saw")
	b.awaitText("#day-title", "saw · Mon 1 Mar")
	evaluate[bool](b, `Boolean((window.print = () => (window.printed = true)))`) // no one would close its dialog
	b.click("#print")
	b.await("window.printed")
	must(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}))
	sheet := strings.Join(strings.Fields(evaluate[string](b, "document.body.innerText")), " ")
	if !strings.HasPrefix(sheet, "saw · Mon 1 Mar") || !strings.Contains(sheet, "Europe/Berlin") || !strings.Contains(sheet, "08:30 09:15 rush") {
		t.Errorf("the sheet says: %s", sheet)
	}
	if pdf := must(chromedp.Run(b.ctx, chromedp.PrintToPDF())); bytes.Count(pdf, []byte("/Type /Page\n")) != 1 {
		t.Errorf("the list takes %d pages", bytes.Count(pdf, []byte("/Type /Page\n")))
	}
}

func TestAJobIsAmendedFinishedAndCancelledWithWarningsFirst(t *testing.T) {
	s := newSite(t)
	b := openTab(t, s.URL+wholeShop+"&job=gear")
	b.click("#job-pin")
	b.fillIn("#field-start", "100")
	b.awaitText("#outcome", "This pin cannot hold")

	b.click("#job-amend")
	b.fillIn("#field-needs", kb.Backspace)
	b.awaitText("#outcome", "takes away all its needs")
	b.fillIn("#field-needs", "lath")
	b.awaitText("#reading-needs", "Did you mean lathe?")
	b.fillIn("#field-needs", "lathe")
	b.send(2)
	if gear := must(s.options.Client.Explain(t.Context(), "shop", "gear")); gear.Placement.Resources[0] != "lathe" || gear.Job.Worth() != 2 {
		t.Errorf("amended to need the lathe and no more, the gear is %+v at %+v", gear.Job, gear.Placement)
	}
	b.click("#job-cancel")
	b.send(3)
	b.awaitText("#jobs", "3 of 4")

	b.click("#clock")
	b.fillIn("#field-at", "+150")
	b.send(4)
	b.find("shaft")
	b.click("#job-finish")
	b.send(5)
	b.awaitText("#job-state", "finished")
	b.awaitText("#job-body", "100 – 150")
}
