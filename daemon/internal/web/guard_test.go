package web_test

import (
	"strings"
	"testing"

	"reslot/daemon/internal/web"
)

const (
	token  = "open-sesame"
	bearer = "Authorization: Bearer " + token
)

func withToken(o *web.Options) { o.Token = token }

func TestEveryRouteToAScheduleNeedsTheToken(t *testing.T) {
	s := newSite(t, withToken)
	lines := []string{"GET " + shop + "?token=" + token}
	for _, route := range []string{"timeline", "outlines", "calendars", "altitudes", "feed"} {
		lines = append(lines, "GET /page/schedules/shop/"+route)
	}
	for pattern := range web.APIRoutes() {
		if strings.Contains(pattern, "/v1/") || pattern == "GET /metrics" {
			lines = append(lines, strings.Replace(pattern, "{name}", "shop", 1))
		}
	}
	for _, line := range lines {
		for _, header := range []string{"Authorization: ", bearer + "-not", "Authorization: Basic " + token} {
			if refused := s.call(line, latheFails, header).want(t, 401, "http_token"); refused.header.Get("WWW-Authenticate") == "" {
				t.Errorf("%s: no challenge", line)
			}
		}
	}
	if s.revision() != 1 {
		t.Error("an event got in without the token")
	}
	s.call("POST "+shop+"/events", latheFails, bearer).want(t, 200)
	s.call("GET /", "").want(t, 200, "<canvas")
	if log := s.log.String(); !strings.Contains(log, "request refused") || strings.Contains(log, token) {
		t.Errorf("the log should tell of refusals, but not the token:\n%s", log)
	}
}

func TestWritesRefuseOtherOrigins(t *testing.T) {
	s := newSite(t)
	for _, verb := range []string{"/events", "/whatif"} {
		for _, header := range []string{"Origin: https://other.example", "Origin: null", "Origin: http://127.0.0.1:1", "Sec-Fetch-Site: same-site"} {
			s.call("POST "+shop+verb, latheFails, header).want(t, 403, "other origins")
		}
	}
	s.call("POST "+shop+"/events", latheFails, "Origin: "+s.URL).want(t, 200, `"applied"`)
}

func TestForeignHostsAreRefused(t *testing.T) {
	s := newSite(t, func(o *web.Options) { o.Hosts = []string{"Plan.Example:443"} })
	for _, host := range []string{"other.example", "localhost.other.example", "127.0.0.1.other.example:80", "192.0.2.1"} {
		// After a rebinding, Origin agrees with Host.
		s.call("POST "+shop+"/events", latheFails, "Host: "+host, "Origin: http://"+host).want(t, 403, "http_hosts")
		s.call("GET "+shop+"/snapshot", "", "Host: "+host).want(t, 403, "http_hosts")
	}
	for _, host := range []string{"localhost:8080", "LOCALHOST.", "[::1]:8080", "plan.example"} {
		s.call("POST "+shop+"/whatif", latheFails, "Host: "+host).want(t, 200)
	}
}

func TestTheTokenLetsAnyHostReadButNotWrite(t *testing.T) {
	s := newSite(t, withToken)
	s.call("GET /metrics", "", bearer, "Host: reslot:8080").want(t, 200)
	s.call("POST "+shop+"/events", latheFails, bearer, "Host: reslot:8080").want(t, 403, "http_hosts")
}

func TestThePageMayRunOnlyItsOwnFiles(t *testing.T) {
	s := newSite(t)
	policy := s.call("GET /", "").want(t, 200).header.Get("Content-Security-Policy")
	if !strings.HasPrefix(policy, "default-src 'none'") || !strings.Contains(policy, "frame-ancestors 'none'") || strings.Contains(policy, "unsafe") {
		t.Errorf("the policy is %q", policy)
	}
	tag := s.call("GET /page/main.js", "").want(t, 200).header.Get("ETag")
	s.call("GET /page/main.js", "", "If-None-Match: "+tag).want(t, 304)
	s.call("GET /page/state.js", "", "If-None-Match: "+tag).want(t, 200)
}
