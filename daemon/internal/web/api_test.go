package web_test

import (
	"errors"
	"io"
	"net/url"
	"slices"
	"strings"
	"testing"

	"reslot/daemon/internal/web"
	"reslot/events"
	"reslot/schedule"
)

func TestSnapshotIsAProblemFileThatShowsTheRepair(t *testing.T) {
	s := newSite(t)
	s.call("POST "+shop+"/events", latheFails).want(t, 200, `{"events":[{"id":"jam","status":"applied","type":"resource.failed","summary":"lathe failed","revision":2}]}`)

	p := must(schedule.Parse([]byte(s.call("GET "+shop+"/snapshot", "").want(t, 200).body), "shop.json"))
	if held := p.Placements["shaft"].Resources; p.Revision != 2 || !slices.Equal(held, []string{"mill"}) {
		t.Errorf("revision %d has the shaft on %v, want revision 2 and the mill", p.Revision, held)
	}
	s.call("GET "+shop+"/resources", "").want(t, 200, `"outages":[{"id":"jam","start":0,"end":200}]`)
	s.call("GET /v1/schedules", "").want(t, 200, `[{"name":"shop","revision":2,`)
	past := decode[[]events.Revision](s.call("GET "+shop+"/history?job=shaft&limit=1", "").want(t, 200).body)
	if len(past) != 1 || past[0].Revision != 2 || len(past[0].Changes) != 1 {
		t.Errorf("the shaft's latest move is %+v", past)
	}
}

func TestEventsArePostedInAnyOfTheirForms(t *testing.T) {
	s := newSite(t)
	tick := func(id string) string { return `{"id": "` + id + `", "type": "clock.advanced", "at": 1}` }
	cloud := func(id string) string {
		return `{"specversion": "1.0", "id": "` + id + `", "source": "/test", "type": "com.example.clock.advanced", "data": {"at": 1}}`
	}
	for _, c := range []struct {
		form, body, ids string
		headers         []string
	}{
		{"indented", "{\n  \"id\": \"a\",\n  \"type\": \"clock.advanced\",\n  \"at\": 1\n}\n", "a", nil},
		{"list", "[" + tick("b") + "," + tick("c") + "]", "b c", nil},
		{"lines", tick("d") + "\r\n\r\n" + tick("e"), "d e", []string{"Content-Type: application/x-www-form-urlencoded"}},
		{"structured", cloud("f"), "f", []string{"Content-Type: application/cloudevents+json"}},
		{"batch", "[" + cloud("g") + "," + cloud("h") + "]", "g h", []string{"Content-Type: application/cloudevents-batch+json"}},
		{"binary", `{"at": 1}`, "é", []string{"Ce-Specversion: 1.0", "Ce-Id: %C3%A9", "Ce-Type: clock.advanced"}},
	} {
		var applied []string
		answer := s.call("POST "+shop+"/events", c.body, c.headers...).want(t, 200)
		for _, receipt := range decode[map[string][]events.Receipt](answer.body)["events"] {
			if receipt.Status == schedule.Applied {
				applied = append(applied, receipt.ID)
			}
		}
		if got := strings.Join(applied, " "); got != c.ids {
			t.Errorf("%s: applied %q, want %q", c.form, got, c.ids)
		}
	}
	s.call("POST "+shop+"/events", tick("a")).want(t, 200, `"status":"duplicate"`)
}

func TestARejectedEventLeavesTheOthersStanding(t *testing.T) {
	s := newSite(t)
	body := latheFails + "\n" + `{"id": "typo", "type": "job.cancelled", "job": "shaf"}` + "\nnot json\n"
	s.call("POST "+shop+"/events", body).want(t, 422, `"code":"rejected"`, "event 2 of 3", `did you mean \"shaft\"`, `"id":"jam","status":"applied"`)
}

func TestWhatIfPublishesNothing(t *testing.T) {
	s := newSite(t)
	update := decode[schedule.Update](s.call("POST "+shop+"/whatif", latheFails).want(t, 200).body)
	if len(update.Changes) != 2 || s.revision() != 1 {
		t.Errorf("at revision %d, the what-if changed %+v", s.revision(), update.Changes)
	}
	s.call("POST "+shop+"/events", latheFails).want(t, 200, `"status":"applied"`)
}

func TestExplainTakesAnyID(t *testing.T) {
	s := newSite(t)
	explained := decode[schedule.Explanation](s.call("GET "+shop+"/explain?job="+url.QueryEscape(oddID), "").want(t, 200).body)
	if explained.Job.ID != oddID || explained.Placement == nil {
		t.Errorf("explained %+v", explained)
	}
}

func TestBadRequestsAreToldTheirFault(t *testing.T) {
	s := newSite(t)
	for _, c := range []struct {
		line, body string
		status     int
		phrase     string
	}{
		{"GET /v1/schedules/shpo", "", 404, `"no_schedule"`},
		{"GET /v1/schedules/shpo/updates", "", 404, `"no_schedule"`},
		{"POST /v1/schedules/shpo/events", latheFails, 404, `"no_schedule"`},
		{"GET /v1/schedules/a.%FF/snapshot", "", 400, "cannot name a schedule"},
		{"GET " + shop + "/explain", "", 400, "explain?job=ID"},
		{"GET " + shop + "/explain?job=shaf", "", 404, `"no_job"`},
		{"GET " + shop + "/history?limit=0", "", 400, "from 1 to 10000"},
		{"GET " + shop + "/updates?from=-1", "", 400, "want a revision"},
		{"GET " + shop + "/events", "", 405, `"wrong_method"`},
		{"DELETE " + shop, "", 405, "takes GET, HEAD, PUT"},
		{"GET " + shop + "/jobs", "", 404, `"no_route"`},
		{"POST /v2/%FF", "", 404, `"no_route"`},
		{"GET /schemas/job.json", "", 404, `"no_route"`},
		{"GET /page/schedules/shop/calendars?timezone=UTC&from=0&to=9000000000", "", 400, "days apart"},
		{"GET /page/schedules/shop/altitudes?job=gear&resource=mill&from=0&to=10", "", 400, "a job with a target"},
		{"POST " + shop + "/events", " \n", 400, "no event"},
		{"POST " + shop + "/whatif", "[]", 400, "no event"},
		{"POST " + shop + "/events", strings.Repeat("{}\n", 10_001), 413, "10000 events"},
	} {
		t.Run(c.line, func(t *testing.T) { s.call(c.line, c.body).want(t, c.status, c.phrase) })
	}
	if s.revision() != 1 {
		t.Error("a refused request was published")
	}
}

func TestBodyLimitHoldsWhetherOrNotALengthIsGiven(t *testing.T) {
	s := newSite(t)
	body := latheFails + strings.Repeat(" ", 16<<20)
	s.call("POST "+shop+"/events", body, "Expect: 100-continue").want(t, 413, "16 MiB")
	chunked := s.request("POST "+shop+"/events", "")
	chunked.Body, chunked.ContentLength = io.NopCloser(strings.NewReader(body)), -1
	s.do(chunked).want(t, 413, "16 MiB")
}

func TestProbesTellTheirReasonOnlyToThoseWithTheToken(t *testing.T) {
	s := newSite(t, withToken, func(o *web.Options) { o.Ready = func() error { return errors.New("shop is loading") } })
	s.call("GET /healthz", "", "Host: pod.cluster.example").want(t, 200, "ok")
	s.call("GET /readyz", "", bearer).want(t, 503, "shop is loading")
	if body := s.call("GET /readyz", "").want(t, 503).body; strings.Contains(body, "shop") {
		t.Errorf("a stranger was told %q", body)
	}
}

func TestTimelineHasWhatThePageDrawsAndNoWindows(t *testing.T) {
	s := newSite(t)
	bake := `{"id":"bake","priority":1,"due":350,"pinned":true,"holds":[{"teardown":10,"amounts":[2]},{"setup":5,"teardown":10,"amounts":[3]}]`
	timeline := s.call("GET /page/schedules/shop/timeline", "").want(t, 200,
		bake+`,"placement":{"start":300,"end":400,"resources":["oven"]}}`,
		`{"id":"giant","priority":1,"holds":[{}],"reason":"`)
	if strings.Contains(timeline.body, `"windows"`) {
		t.Errorf("the timeline has windows: %s", timeline.body)
	}
	s.call("GET /page/schedules/shop/outlines?job=cancelled&job=bake", "").want(t, 200, "["+bake+"}]")
}
