package web_test

import (
	"strings"
	"testing"
)

const (
	kiln     = "/v1/schedules/kiln"
	kilnFile = `{"start": "2027-03-27T12:00:00Z", "clock": "manual", "resources": [{"id": "oven"}, {"id": "press"}],
		"jobs": [{"id": "cure", "duration": "4h", "needs": ["oven"]}, {"id": "frame", "duration": "1h", "needs": ["press"]}]}`
)

func TestAFeedHasOneResourceAndItsSequenceRisesWithAMove(t *testing.T) {
	s := newSite(t)
	s.call("PUT "+kiln, kilnFile).want(t, 200)
	before := s.call("GET "+kiln+"/calendar.ics?resource=oven", "").want(t, 200, "SUMMARY:cure", "SEQUENCE:1\r", "DTSTART:20270327T120000Z")
	if strings.Contains(before.body, "frame") || !strings.HasPrefix(before.header.Get("Content-Type"), "text/calendar") {
		t.Errorf("the oven's feed is %s:\n%s", before.header.Get("Content-Type"), before.body)
	}
	s.call("POST "+kiln+"/events", `{"type": "job.pinned", "job": "cure", "start": "2027-03-27T18:00:00Z"}`).want(t, 200)
	s.call("GET "+kiln+"/calendar.ics?resource=oven", "").want(t, 200, "SEQUENCE:2\r", "DTSTART:20270327T180000Z")

	s.call("GET "+kiln+"/calendar.ics", "").want(t, 400, "?resource=ID")
	s.call("GET "+kiln+"/calendar.ics?resource=ovn", "").want(t, 400, "ovn")
	s.call("GET "+shop+"/calendar.ics?resource=mill", "").want(t, 400, "ticks")
}

func TestAFeedsKeyOpensThatFeedAlone(t *testing.T) {
	s := newSite(t, withToken)
	s.call("PUT "+kiln, kilnFile, bearer).want(t, 200)
	s.call("GET /page/schedules/kiln/feed?resource=oven", "").want(t, 401)
	query := "?" + decode[map[string]string](s.call("GET /page/schedules/kiln/feed?resource=oven", "", bearer).want(t, 200).body)["query"]
	s.call("GET "+kiln+"/calendar.ics"+query, "").want(t, 200, "SUMMARY:cure")
	for _, line := range []string{
		"GET " + kiln + "/calendar.ics" + strings.Replace(query, "oven", "press", 1),
		"GET " + shop + "/calendar.ics" + query,
		"GET " + kiln + "/snapshot" + query,
		"GET /page/schedules/kiln/feed" + query,
		"POST " + kiln + "/events" + query,
	} {
		s.call(line, latheFails).want(t, 401)
	}
}
