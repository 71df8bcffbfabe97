package daemon

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"reslot/configs"
	"reslot/daemon/internal/lead"
	"reslot/schedule"
)

// TestChurn sends to many schedules, which are closed as soon as they are idle, while their daemons are restarted,
// lose their disks and are cut off, and NATS is restarted.
func TestChurn(t *testing.T) {
	t.Parallel()
	for seed := range *seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			s := outsideSite(t, func(s *site) { s.config.Lease = configs.Duration(500 * time.Millisecond) })
			names := s.loadMany(12)
			s.daemon.Close()
			var lines [3]*line
			var daemons [3]*Daemon
			var folders [3]string
			launch := func(i int) {
				config := s.config
				config.Name, config.NATS, config.Data = fmt.Sprint("d", i), lines[i].url, folders[i]
				daemons[i] = must(s.launch(config, lead.Hooks{Resident: 1}))
			}
			for i := range daemons {
				lines[i], folders[i] = newLine(t, s.broker), t.TempDir()
				launch(i)
			}

			var done atomic.Bool
			var senders errgroup.Group
			sent := make([][]string, len(names))
			for i, name := range names {
				senders.Go(func() error {
					for random := rand.New(rand.NewPCG(seed, uint64(i))); !done.Load(); time.Sleep(time.Duration(random.IntN(1+i*i*30)) * time.Millisecond) {
						sent[i] = append(sent[i], fmt.Sprint("e", len(sent[i])))
						receipts, err := s.SendRaw(s.ctx, name, addition(sent[i][len(sent[i])-1]))
						if err != nil || receipts[0].Status != schedule.Applied {
							return fmt.Errorf("%s answered %+v (%w)", name, receipts, err)
						}
						time.Sleep(50 * time.Millisecond)
					}
					return nil
				})
			}
			random := rand.New(rand.NewPCG(seed, 99))
			for range 5 {
				i, fault := random.IntN(len(daemons)), random.IntN(4)
				fmt.Fprintf(&s.logs, "--- fault %d of daemon %d\n", fault, i)
				switch fault {
				case 0:
					folders[i] = t.TempDir()
					fallthrough
				case 1:
					daemons[i].Close()
					launch(i)
				case 2:
					lines[i].paused.Lock()
					time.Sleep(time.Duration(random.IntN(1500)) * time.Millisecond)
					lines[i].paused.Unlock()
				case 3:
					s.broker.stop()
					s.broker.start()
				}
				time.Sleep(time.Duration(random.IntN(1500)) * time.Millisecond)
			}
			done.Store(true)
			check(t, senders.Wait())
			for i, name := range names {
				s.auditApplied(name, sent[i]...)
			}
		})
	}
}
