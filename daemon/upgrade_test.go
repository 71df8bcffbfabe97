package daemon

import (
	"archive/zip"
	"os"
	"reflect"
	"testing"
	"time"

	"reslot/configs"
	"reslot/internal/wire"
	"reslot/schedule"
)

// TestTheFirstReleasesDataOpens has a data folder that the first release left, streams and all: "shop" at
// revision 3, and a schedule that was deleted.
func TestTheFirstReleasesDataOpens(t *testing.T) {
	t.Parallel()
	for _, without := range []string{"nothing", "schedules", "nats"} {
		t.Run("without "+without, func(t *testing.T) {
			t.Parallel()
			s := embeddedSite(t, func(s *site) {
				archive := must(zip.OpenReader("testdata/format1-data.zip"))
				defer archive.Close()
				check(t, os.CopyFS(s.config.Data, archive))
				check(t, os.RemoveAll(s.config.Data+"/"+without))
				s.config.KeepHistory = 0
			})
			p := must(s.Snapshot(s.ctx, "shop"))
			if p.Revision != 3 || len(p.Placements) != 4 || len(p.Resources[1].Outages) != 1 || len(must(s.List(s.ctx))) != 1 {
				t.Errorf("the schedule is %s", s.snapshot("shop"))
			}
			s.restart(func() {})
			if again := must(s.Snapshot(s.ctx, "shop")); !reflect.DeepEqual(again, p) {
				t.Errorf("after a restart it is %+v", again)
			}
			s.send("shop", addition("p"), schedule.Duplicate)
			if revision := s.add("shop", "q"); revision != 5 {
				t.Errorf("it went on at revision %d", revision)
			}
			if without != "nats" {
				s.audit("shop")
			}
		})
	}
}

func TestADaemonWaitsForThoseOfTheFirstRelease(t *testing.T) {
	t.Parallel()
	s := outsideSite(t, func(s *site) { s.config.Lease = configs.Duration(time.Hour) })
	s.load("shop", problem(1))
	leases := must(s.js.KeyValue(s.ctx, wire.LeaseBucket))
	s.restart(func() { must(leases.Put(s.ctx, "schedule.shop", []byte("a run of the first release"))) })
	if err := s.daemon.Ready(); err == nil || s.openSchedules() > 0 {
		t.Errorf("beside it, %d schedules are open, and readiness is %v", s.openSchedules(), err)
	}
	check(t, leases.Delete(s.ctx, "schedule.shop"))
	s.add("shop", "p")
}
