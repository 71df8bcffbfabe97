package daemon

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/nats-io/nats.go/micro"

	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

func TestQuestionsChangeNothing(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(4))
	before := s.snapshot("shop")

	u := must(s.WhatIf(s.ctx, "shop", []byte(`{"id":"f","type":"resource.failed","resource":"a"}`), []byte(`{oops`)))
	if u.Revision != 2 || len(u.Changes) == 0 || u.Events[0].Status != schedule.Applied || u.Events[1].Status != schedule.Rejected {
		t.Errorf("the what-if is %+v", u)
	}
	if explanation := must(s.Explain(s.ctx, "shop", "j1")); explanation.Placement == nil {
		t.Errorf("the explanation is %+v", explanation)
	}
	if resources := must(s.Resources(s.ctx, "shop")); len(resources) != 2 || len(resources[0].Outages) != 0 {
		t.Errorf("the resources are %+v", resources)
	}
	if _, err := s.Explain(s.ctx, "shop", "nobody"); !errors.Is(err, events.ErrNoJob) {
		t.Errorf("an unknown job got %v", err)
	}
	if _, err := s.Status(s.ctx, "shpo"); !errors.Is(err, events.ErrNoSchedule) {
		t.Errorf("an unknown schedule got %v", err)
	}
	for subject, body := range map[string]string{"shop.explain": "j1", "shop.whatif": string(addition("x")) + "\n" + string(addition("y")), "list": ""} {
		if reply := must(s.conn.RequestWithContext(s.ctx, wire.API+subject, []byte(body))); reply.Header.Get(micro.ErrorCodeHeader) != "" {
			t.Errorf("%s got %s", subject, reply.Data)
		}
	}
	if info := must(s.conn.RequestWithContext(s.ctx, "$SRV.INFO.reslot", nil)); !strings.Contains(string(info.Data), "reslot.api.*.whatif") {
		t.Errorf("the service is %s", info.Data)
	}
	if after := s.snapshot("shop"); after != before || len(s.stored("shop")) != 1 {
		t.Errorf("questions changed\n%s\nto\n%s", before, after)
	}
	s.send("shop", []byte(`{"id":"f","type":"resource.failed","resource":"a"}`), schedule.Applied)
}

func TestABusyScheduleHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	var busy atomic.Bool
	release := make(chan struct{})
	s := embeddedSite(t, func(s *site) {
		s.config.WhatIfs = 1
		s.hooks.Applying = func(batch [][]byte) {
			if strings.Contains(string(batch[0]), "slow") {
				busy.Store(true)
				<-release
			}
		}
	})
	s.load("one", problem(1))
	s.load("two", problem(1))
	check(t, s.conn.Publish(wire.Events+"one", addition("slow")))
	eventually(t, "the loop is busy", busy.Load)

	s.add("two", "quick")
	if statuses := must(s.List(s.ctx)); len(statuses) != 2 || statuses[0].Backlog == 0 || statuses[1].Revision != 2 {
		t.Errorf("the statuses are %+v", statuses)
	}
	outcomes := make(chan error, 2)
	for range 2 {
		go func() {
			_, err := s.WhatIf(s.ctx, "one", addition("x"))
			outcomes <- err
		}()
	}
	if err := <-outcomes; !errors.Is(err, events.ErrBusy) {
		t.Errorf("a what-if past the limit got %v", err)
	}
	close(release)
	if err := <-outcomes; err != nil && !errors.Is(err, events.ErrBusy) { // it may have asked again, and met itself
		t.Error(err)
	}
}

func TestHistory(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(2))
	s.add("shop", "p", "q")
	s.send("shop", []byte(`{"type":"job.cancelled","job":"p"}`), schedule.Applied)

	latest := must(s.History(s.ctx, "shop", events.HistoryQuery{Limit: 2}))
	if len(latest) != 2 || latest[0].Revision != 3 || latest[1].Revision != 4 || latest[0].Published.IsZero() {
		t.Errorf("the latest revisions are %+v", latest)
	}
	moves := must(s.History(s.ctx, "shop", events.HistoryQuery{Job: "p"}))
	if len(moves) != 2 || moves[0].Changes[0].To == nil || !moves[1].Changes[0].Removed {
		t.Errorf("the job's moves are %+v", moves)
	}
}

func TestDelete(t *testing.T) {
	t.Parallel()
	s := outsideSite(t)
	s.load("shop", problem(2))
	s.add("shop", "p")
	var oldFiles func()
	s.restart(func() { oldFiles = copyOf(t, s.config.Data) })
	check(t, s.Delete(s.ctx, "shop"))
	if err := s.Delete(s.ctx, "shop"); !errors.Is(err, events.ErrNoSchedule) {
		t.Errorf("a second delete got %v", err)
	}
	eventually(t, "the file and the checkpoint are gone", func() bool {
		_, err := os.Stat(s.shopFile())
		return err != nil && s.stream("OBJ_"+wire.CheckpointBucket).CachedInfo().State.Msgs == 0
	})

	s.restart(oldFiles) // as a daemon that was away would have
	if statuses := must(s.List(s.ctx)); len(statuses) != 0 {
		t.Errorf("an old file brought back %+v", statuses)
	}
	if revision := s.load("shop", problem(1)); revision != 1 {
		t.Errorf("a new load is revision %d", revision)
	}
	s.add("shop", "p")
	s.auditApplied("shop", "p")
}

func TestBackupAndRestore(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(3))
	s.add("shop", "kept")
	s.send("shop", []byte(`{"type":"job.started","job":"j0","start":3,"at":5}`), schedule.Applied)
	backup, saved := must(s.Backup(s.ctx, "shop")), must(s.Snapshot(s.ctx, "shop"))
	s.add("shop", "undone")
	s.send("shop", []byte(`{"type":"resource.failed","resource":"b"}`), schedule.Applied)

	elsewhere := embeddedSite(t)
	for site, want := range map[*site]uint64{s: 6, elsewhere: 4} {
		if revision := must(site.Restore(s.ctx, "shop", backup)); revision.Revision != want {
			t.Errorf("the restore is revision %d, not %d", revision.Revision, want)
		}
		got := must(site.Snapshot(s.ctx, "shop"))
		if got.Revision, got.Score = saved.Revision, saved.Score; !reflect.DeepEqual(got, saved) {
			t.Errorf("restored\n%+v\nfrom\n%+v", got, saved)
		}
		site.send("shop", addition("kept"), schedule.Duplicate)
		site.add("shop", "undone")
	}
	s.audit("shop")
	for _, data := range []string{s.snapshot("shop"), string(backup[:len(backup)/2]), `{"format":2}`} {
		if _, err := s.Restore(s.ctx, "shop", []byte(data)); !errors.Is(err, events.ErrRefused) {
			t.Errorf("%.20s got %v", data, err)
		}
	}
}

func TestBackupOfFormat1(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	must(s.Restore(s.ctx, "shop", []byte(`{"format":1,"applied":[{"id":"x","time":4102444800}],"problem":{"start":0,"now":5,"revision":7,
		"resources":[{"id":"a"}],"jobs":[{"id":"j","duration":10,"needs":["a"]}],
		"placements":{"j":{"start":20,"end":30,"resources":["a"]}},"reasons":{"j":"a failed (x)"}}}`)))
	if got := s.send("shop", addition("x"), schedule.Duplicate); got.Revision != 9 {
		t.Errorf("got %+v", got)
	}
	if got := must(s.Explain(s.ctx, "shop", "j")); got.Placement.Start.Unix() != 20 || got.LastChange != "a failed (x)" {
		t.Errorf("got %+v", got)
	}
}

func get(client *http.Client, url, token string) (status int, body string) {
	request := must(http.NewRequest(http.MethodGet, url, nil))
	if request.Close = true; token != "" {
		request.Header.Set("Authorization", "Bearer "+token)
	}
	response, err := client.Do(request)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	return response.StatusCode, string(must(io.ReadAll(response.Body)))
}

func TestMetricsAndProbes(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.config.HTTP = "127.0.0.1:0" })
	s.load("shop", problem(2))
	s.add("shop", "p")
	s.send("shop", addition("p"), schedule.Duplicate)
	s.send("typo", addition("p"), schedule.Rejected)
	s.snapshot("shop") // the loop has finished counting
	_, metrics := get(http.DefaultClient, s.daemon.HTTPURL()+"/metrics", "")
	for _, line := range []string{
		`reslot_events_total{schedule="shop",status="duplicate"} 1`, `reslot_events_total{schedule="",status="rejected"} 1`,
		`reslot_repair_seconds_count{schedule="shop"} 2`, `reslot_event_to_update_seconds_count{schedule="shop"} 2`,
		`reslot_revision{schedule="shop"} 3`, `reslot_backlog_events{schedule="shop"} 0`, `reslot_priority_lost{schedule="shop"} 0`,
	} {
		if !strings.Contains(metrics, line+"\n") {
			t.Errorf("the metrics lack %s", line)
		}
	}
	probe := func(path string, want int) func() bool {
		return func() bool { status, _ := get(http.DefaultClient, s.daemon.HTTPURL()+path, ""); return status == want }
	}
	eventually(t, "it is ready", probe("/readyz", http.StatusOK))
	s.broker.stop()
	eventually(t, "it is not ready", probe("/readyz", http.StatusServiceUnavailable))
	eventually(t, "it is healthy all the same", probe("/healthz", http.StatusOK))
	s.broker.start()
	eventually(t, "it is ready again", probe("/readyz", http.StatusOK))
}

// TestOtherClientsCanLoad follows the manual, with nats.go's own object store.
func TestOtherClientsCanLoad(t *testing.T) {
	t.Parallel()
	s := newSite(t)
	s.config.NATS = startBroker(t, smallMessages()).url()
	s.start()
	s.connect(s.config.NATS)
	objects := must(s.js.ObjectStore(s.ctx, wire.TransferBucket))
	meta := jetstream.ObjectMeta{Name: "mine", Description: "load shop", Opts: &jetstream.ObjectMetaOptions{ChunkSize: 1000}}
	must(objects.Put(s.ctx, meta, bytes.NewReader(must(json.Marshal(problem(100))))))
	must(s.js.PublishMsg(s.ctx, &nats.Msg{Subject: wire.Events + "shop", Header: nats.Header{"Reslot-Command": {"mine"}}}))
	var outcome string
	eventually(t, "there is an outcome", func() bool { outcome, _ = objects.GetString(s.ctx, "mine.outcome"); return outcome != "" })
	if !strings.HasPrefix(outcome, `{"revision":{`) {
		t.Fatalf("the outcome is %s", outcome)
	}
	object := must(s.conn.RequestWithContext(s.ctx, wire.API+"shop.snapshot", nil)).Header.Get("Reslot-Object")
	if got := must(objects.GetString(s.ctx, object)); got != s.snapshot("shop") {
		t.Errorf("the reply's object holds %s", got)
	}
}

func TestMergeAndDryRun(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	s.load("shop", problem(3))
	before := s.snapshot("shop")
	tried := must(s.LoadWith(s.ctx, "shop", problem(1), events.LoadOptions{DryRun: true}))
	if !tried.DryRun || tried.Revision != 2 || !reflect.DeepEqual(tried.Removed, []string{"j1", "j2"}) || len(tried.Changes) != tried.Changed {
		t.Errorf("the dry run is %+v", tried)
	}
	must(s.LoadWith(s.ctx, "new", problem(1), events.LoadOptions{DryRun: true}))
	if after, all := s.snapshot("shop"), must(s.List(s.ctx)); after != before || len(all) != 1 {
		t.Errorf("dry runs left %d schedules, and changed\n%s\nto\n%s", len(all), before, after)
	}

	extra := problem(4)
	extra.Resources, extra.Jobs = nil, extra.Jobs[3:] // it needs the schedule's resources
	merged := must(s.LoadWith(s.ctx, "shop", extra, events.LoadOptions{Merge: true}))
	if status := must(s.Status(s.ctx, "shop")); merged.Revision != 2 || len(merged.Removed) > 0 || status.Jobs != 4 || status.Score.Unscheduled > 0 {
		t.Errorf("the merge is %+v, and the status %+v", merged, status)
	}
	extra.Jobs[0].Needs = []schedule.Need{{Any: []string{"nowhere"}}}
	if _, err := s.LoadWith(s.ctx, "shop", extra, events.LoadOptions{Merge: true}); !errors.Is(err, events.ErrRefused) || !strings.Contains(err.Error(), "nowhere") {
		t.Errorf("a broken merge got %v", err)
	}
	if loaded := must(s.Load(s.ctx, "shop", problem(3))); !reflect.DeepEqual(loaded.Removed, []string{"j3"}) {
		t.Errorf("the load is %+v", loaded)
	}
	s.audit("shop")

	over := must(s.Load(s.ctx, "past", parse(`{"start": "2001-01-01T00:00:00Z", "end": "2001-01-02T00:00:00Z", "resources": [], "jobs": []}`)))
	if len(over.Warnings) != 1 || !strings.Contains(over.Warnings[0], "2001-01-02") {
		t.Errorf("a horizon that is over got %q", over.Warnings)
	}
}

func TestEmbedding(t *testing.T) {
	t.Parallel()
	s := embeddedSite(t)
	check(t, s.daemon.WaitReady(s.ctx))
	client := s.daemon.Client()
	must(client.Load(s.ctx, "shop", problem(2)))
	if u := must(client.WhatIfEvents(s.ctx, "shop", schedule.Event{Type: schedule.JobCancelled, Job: "j0"})); len(u.Changes) != 1 || !u.Changes[0].Removed {
		t.Errorf("the what-if is %+v", u)
	}
	host := httptest.NewServer(http.StripPrefix("/reslot", s.daemon.Handler()))
	defer host.Close()
	if status, body := get(host.Client(), host.URL+"/reslot/v1/schedules/shop", ""); status != http.StatusOK || !strings.Contains(body, `"jobs":2`) {
		t.Errorf("the mounted handler gave %d: %s", status, body)
	}
	stream, err := host.Client().Get(host.URL + "/reslot/v1/schedules/shop/updates")
	check(t, err)
	defer stream.Body.Close()
	s.daemon.Close()
	must(io.ReadAll(stream.Body)) // it ends with the daemon
	if s.daemon.Ready() == nil {
		t.Error("a closed daemon is ready")
	}
}
