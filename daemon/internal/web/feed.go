package web

import (
	"bytes"
	"context"
	"crypto/hmac"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/url"

	"reslot/schedule/formats"
)

const feedPattern = "GET /v1/schedules/{name}/calendar.ics"

// feed serves one resource's jobs as an iCalendar file, for a calendar program to subscribe to.
func (s *server) feed(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), answerTimeout)
	defer cancel()
	calendar, err := s.calendarOf(ctx, r.PathValue("name"), r.URL.Query().Get("resource"))
	if err != nil {
		s.refuse(w, r, err)
		return
	}
	w.Header().Set("Content-Type", "text/calendar; charset=utf-8")
	_ = s.write(w, calendar) // the client has gone
}

func (s *server) calendarOf(ctx context.Context, name, resource string) ([]byte, error) {
	if resource == "" {
		return nil, refusef(http.StatusBadRequest, "name the resource, percent-encoded: calendar.ics?resource=ID")
	}
	snapshot, err := s.Client.Snapshot(ctx, name)
	if err != nil {
		return nil, err
	}
	var calendar bytes.Buffer
	if err := formats.WriteResourceCalendar(&calendar, snapshot, resource); err != nil {
		return nil, refusef(http.StatusBadRequest, "%v", err)
	}
	return calendar.Bytes(), nil
}

// feedKey opens one feed and nothing else. Calendar programs send no header, and should not hold the token.
func (s *server) feedKey(name, resource string) string {
	mac := hmac.New(sha256.New, []byte(s.Token))
	fmt.Fprintf(mac, "feed %q %q", name, resource)
	return fmt.Sprintf("%.16x", mac.Sum(nil))
}

func (s *server) hasFeedKey(r *http.Request) bool {
	query := r.URL.Query()
	return r.Pattern == feedPattern && hmac.Equal([]byte(query.Get("key")), []byte(s.feedKey(r.PathValue("name"), query.Get("resource"))))
}

// feedQuery gives the page the query of a resource's feed, with its key if one is needed.
func (s *server) feedQuery(r *http.Request, name string) (any, error) {
	query := url.Values{"resource": {r.URL.Query().Get("resource")}}
	if s.Token != "" {
		query.Set("key", s.feedKey(name, query.Get("resource")))
	}
	return map[string]string{"query": query.Encode()}, nil
}
