//go:build unix

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"time"

	"reslot/bench/internal/loopback"
)

type killsTrial struct {
	Times int    `default:"200" help:"How many kills."`
	Jobs  int    `default:"3000" help:"The size of the workload."`
	Seed  uint64 `default:"1" help:"Picks the moments."`
}

// Run kills the daemon at a random moment of its work. One kill in five comes while it is still
// starting, and one in ten also takes the schedule's file away.
func (k *killsTrial) Run(ctx context.Context, l *lab) error {
	addresses, err := loopback.FreeAddresses(1)
	if err != nil {
		return err
	}
	daemon := l.daemon("daemon", "--listen", addresses[0], "--http", "off")
	if err := daemon.start(); err != nil {
		return err
	}
	conn, err := dial(ctx, "nats://"+addresses[0])
	if err != nil {
		return err
	}
	defer conn.Close()
	// Events add jobs, so a sender that never slowed would make each restart longer than the last.
	t, err := l.startTraffic(ctx, conn, k.Jobs, 1000+100*k.Times, pace{4 * time.Millisecond, 200 * time.Millisecond})
	if err != nil {
		return err
	}
	random := rand.New(rand.NewPCG(k.Seed, 0))
	for range k.Times {
		if random.IntN(5) > 0 {
			if err := t.awaitRevisions(ctx, 3); err != nil {
				return err
			}
		}
		time.Sleep(time.Duration(random.Int64N(int64(120 * time.Millisecond))))
		daemon.kill()
		if random.IntN(10) == 0 {
			if err := os.RemoveAll(filepath.Join(daemon.data, "schedules")); err != nil {
				return err
			}
		}
		if err := daemon.start(); err != nil {
			return err
		}
	}
	stored, err := t.finish(ctx)
	if err != nil {
		return err
	}
	fmt.Printf("Killed %d times.\n", k.Times)
	return t.judge(ctx, stored)
}
