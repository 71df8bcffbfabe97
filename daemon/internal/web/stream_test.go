package web_test

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"reslot/daemon/internal/web"
	"reslot/schedule"
)

const tick = `{"type": "clock.advanced", "at": 1}`

// subscriber reads server-sent events as a browser does.
type subscriber struct {
	t      *testing.T
	lines  *bufio.Reader
	lastID string
}

func (s *site) subscribe(query string, headers ...string) *subscriber {
	s.t.Helper()
	response, err := (&http.Client{Timeout: patience}).Do(s.request("GET "+shop+"/updates"+query, "", headers...))
	if err != nil || response.Header.Get("Content-Type") != "text/event-stream" {
		s.t.Fatalf("no stream: %v, %v", response, err)
	}
	s.t.Cleanup(func() { response.Body.Close() })
	return &subscriber{t: s.t, lines: bufio.NewReader(response.Body)}
}

// next returns the next event that has data.
func (r *subscriber) next() (name, data string) {
	for {
		field, value, _ := strings.Cut(strings.TrimSuffix(must(r.lines.ReadString('\n')), "\n"), ": ")
		switch {
		case field == "id":
			r.lastID = value
		case field == "event":
			name = value
		case field == "data":
			data = value
		case field == "" && data != "":
			return name, data
		}
	}
}

func (r *subscriber) want(revision uint64) schedule.Update {
	r.t.Helper()
	name, data := r.next()
	update := decode[schedule.Update](data)
	if name != "" || update.Revision != revision || r.lastID != strconv.FormatUint(revision, 10) {
		r.t.Fatalf("got event %q with id %s and revision %d, want the update of revision %d", name, r.lastID, update.Revision, revision)
	}
	return update
}

func TestAStreamResumesAfterTheLastEventID(t *testing.T) {
	s := newSite(t)
	first := s.subscribe("")
	s.send(latheFails)
	if update := first.want(2); len(update.Changes) != 2 {
		t.Errorf("the update has the changes %+v", update.Changes)
	}
	s.send(tick, tick)

	resumed := s.subscribe("?from=1", "Last-Event-ID: "+first.lastID)
	resumed.want(3)
	resumed.want(4)
	s.send(tick)
	resumed.want(5)
	s.subscribe("?from=1").want(1)
}

func TestAStreamThatCannotResumeSaysSoAndGoesOn(t *testing.T) {
	s := newSite(t)
	stream := s.subscribe("", "Last-Event-ID: 500")
	if name, data := stream.next(); name != "reset" || stream.lastID != "1" || !strings.Contains(data, `"revision":1`) {
		t.Fatalf("got event %q with id %s: %s", name, stream.lastID, data)
	}
	s.send(tick)
	stream.want(2)
}

func TestAnUpdateOfManyPartsComesWhole(t *testing.T) {
	s := newSite(t)
	stream := s.subscribe("")
	s.send(addJobs(1500))
	s.send(tick)
	if update := stream.want(2); len(update.Changes) != 1500 || update.Parts != 0 {
		t.Errorf("the update has %d changes in %d parts", len(update.Changes), update.Parts)
	}
	stream.want(3)
}

// addJobs returns an event whose update is larger than a NATS message: a cadence repeats a long id.
func addJobs(n int) string {
	return fmt.Sprintf(`{"type": "job.added", "job": {"id": %q, "duration": 0, "cadence": {"visits": %d}}}`, strings.Repeat("x", 1000), n)
}

// serveStrictly serves with small socket buffers, so that a reader's stall is felt at once.
func (s *site) serveStrictly(streams int, stall time.Duration) {
	s.Server = httptest.NewUnstartedServer(web.NewStrict(s.options, streams, stall))
	s.Config.ConnState = func(conn net.Conn, _ http.ConnState) { _ = conn.(*net.TCPConn).SetWriteBuffer(4096) }
	s.Start()
	s.t.Cleanup(s.Close)
}

// stall opens a stream, and reads its status line and never any more.
func (s *site) stall(headers ...string) {
	conn := must(net.Dial("tcp", s.Listener.Addr().String()))
	s.t.Cleanup(func() { conn.Close() })
	_ = conn.(*net.TCPConn).SetReadBuffer(4096)
	if err := s.request("GET "+shop+"/updates", "", headers...).Write(conn); err != nil {
		s.t.Fatal(err)
	}
	must(bufio.NewReader(conn).ReadString('\n'))
}

func TestAStalledReaderHoldsNothingUpAndIsDropped(t *testing.T) {
	s := newSite(t)
	s.serveStrictly(1, time.Second)
	s.stall()
	s.call("GET "+shop+"/updates", "").want(t, 429, `"busy"`)

	s.send(addJobs(1500), latheFails)
	eventually(t, "the reader to be dropped", func() bool { return strings.Contains(s.log.String(), "dropped a reader") })
	eventually(t, "its place to be free", func() bool { return s.call("HEAD "+shop+"/updates", "").status == 200 })
}

func TestStalledReadersCannotEachHoldALargeUpdate(t *testing.T) {
	s := newSite(t)
	s.serveStrictly(8, time.Hour)
	for range 3 { // these share the one copy for which there is room
		s.stall()
	}
	healthy := s.subscribe("")
	s.send(addJobs(1500))
	healthy.want(2)
	for range 2 { // and these would each need another
		s.stall("Last-Event-ID: 0")
	}
	eventually(t, "those two to be dropped", func() bool { return strings.Count(s.log.String(), "dropped a reader") >= 2 })
	s.call("GET "+shop+"/snapshot", "").want(t, 429, "unsent")
	s.send(tick)
	healthy.want(3)
}

func (r *subscriber) wantReset(id, phrase string) {
	r.t.Helper()
	if name, data := r.next(); name != "reset" || r.lastID != id || !strings.Contains(data, phrase) {
		r.t.Fatalf("got event %q with id %s: %.300s", name, r.lastID, data)
	}
}

func TestADeletionResetsEveryCopy(t *testing.T) {
	s := newSite(t)
	live := s.subscribe("")
	s.send(tick)
	live.want(2)
	if err := s.options.Client.Delete(t.Context(), "shop"); err != nil {
		t.Fatal(err)
	}
	live.wantReset("0.1", `"deleted":true`)
	s.load()
	s.send(tick, tick)
	if _, data := live.next(); live.lastID != "1.1" || decode[schedule.Update](data).Cause != schedule.CauseLoad {
		t.Errorf("after the deletion came %s: %.300s", live.lastID, data)
	}
	s.subscribe("", "Last-Event-ID: 2").wantReset("0.1", "deleted")
	s.serve(web.New(s.options)) // one that did not see the deletion
	s.subscribe("", "Last-Event-ID: 2").wantReset("3.1", "deleted")
	resumed := s.subscribe("", "Last-Event-ID: 2.1")
	if name, _ := resumed.next(); name != "" || resumed.lastID != "3.1" {
		t.Errorf("within the new schedule, got event %q with id %s", name, resumed.lastID)
	}
}

func TestARestoreResetsEveryCopy(t *testing.T) {
	s := newSite(t)
	backup := must(s.options.Client.Backup(t.Context(), "shop"))
	s.send(latheFails)
	must(s.options.Client.Restore(t.Context(), "shop", backup))
	resumed := s.subscribe("", "Last-Event-ID: 2")
	resumed.wantReset("2", "restored")
	resumed.want(3)
}
