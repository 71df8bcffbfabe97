//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"reslot/bench/internal/loopback"
	"reslot/events"
	"reslot/internal/wire"
	"reslot/schedule"
)

const (
	idleTarget  = 0.05 // of a core
	readyTarget = 15 * time.Second
)

type manyTrial struct {
	Schedules int  `default:"10000" help:"How many."`
	Failover  bool `help:"Use an outside NATS server, and let a daemon with an empty disk take over from the one that is killed."`

	client *events.Client
}

// Run loads many small schedules, sends each an event, lets the daemon idle, kills it, and sends each another.
func (m *manyTrial) Run(ctx context.Context, l *lab) error {
	addresses, err := loopback.FreeAddresses(2)
	if err != nil {
		return err
	}
	flags := []string{"--listen", addresses[0], "--http", addresses[1], "--log-level", "warn"}
	if m.Failover {
		host, port, _ := net.SplitHostPort(addresses[0])
		flags[0], flags[1] = "--nats", "nats://"+addresses[0]
		if err := l.add("nats", os.Args[0], asServer, "-js", "-sd", filepath.Join(l.folder, "nats"), "-a", host, "-p", port).start(); err != nil {
			return err
		}
	}
	daemon := l.daemon("first", flags...)
	if _, err := startUntilReady(ctx, daemon, addresses[1]); err != nil {
		return err
	}
	conn, err := dial(ctx, "nats://"+addresses[0])
	if err != nil {
		return err
	}
	defer conn.Close()
	m.client = events.NewClient(conn)
	if err := errors.Join(m.each(ctx, "Loaded", m.load), m.each(ctx, "Sent an event to", m.sender(2))); err != nil {
		return err
	}
	share, err := idleShare(ctx, daemon.running.Process.Pid)
	if err != nil {
		return err
	}
	fmt.Printf("Idle, the daemon uses %.1f%% of a core.\n", 100*share)
	daemon.kill()
	if m.Failover {
		daemon = l.daemon("second", flags...)
	}
	ready, err := m.takeUp(ctx, daemon, addresses[1])
	if err != nil {
		return err
	}
	if err := m.each(ctx, "Sent another event to", m.sender(3)); err != nil {
		return err
	}
	if share > idleTarget || ready > readyTarget {
		return fmt.Errorf("the targets are %v%% of a core, and %v", 100*idleTarget, readyTarget)
	}
	return nil
}

// takeUp starts a daemon, and returns how long it took to be ready and to list every schedule.
func (m *manyTrial) takeUp(ctx context.Context, daemon *process, address string) (time.Duration, error) {
	began := time.Now()
	ready, err := startUntilReady(ctx, daemon, address)
	if err != nil {
		return 0, err
	}
	err = await(ctx, "every schedule is listed", func() bool {
		statuses, _ := m.client.List(ctx)
		sound := 0
		for _, status := range statuses {
			if status.Revision >= 2 && status.Trouble == "" {
				sound++
			}
		}
		return sound == m.Schedules
	})
	fmt.Printf("After kill -9, ready in %.1f s, with all listed after %.1f s.\n", ready.Seconds(), time.Since(began).Seconds())
	return time.Since(began), err
}

func (m *manyTrial) each(outer context.Context, did string, do func(context.Context, string) error) error {
	began := time.Now()
	group, ctx := errgroup.WithContext(outer)
	group.SetLimit(16)
	for i := 0; i < m.Schedules && ctx.Err() == nil; i++ {
		group.Go(func() error {
			ctx, cancel := context.WithTimeout(ctx, patience)
			defer cancel()
			return do(ctx, fmt.Sprint("s", i))
		})
	}
	if err := errors.Join(group.Wait(), outer.Err()); err != nil {
		return err
	}
	fmt.Printf("%s %d schedules in %.0f s.\n", did, m.Schedules, time.Since(began).Seconds())
	return nil
}

func (m *manyTrial) load(ctx context.Context, name string) error {
	p := &schedule.Problem{Start: schedule.Date(time.Now().Add(24 * time.Hour)), Resources: []schedule.Resource{{ID: "a"}, {ID: "b"}}}
	for i := range 5 {
		mode := schedule.Mode{Duration: new(schedule.Duration(600)), Needs: []schedule.Need{{Any: []string{"a", "b"}}}}
		p.Jobs = append(p.Jobs, schedule.Job{ID: fmt.Sprint("j", i), Mode: mode})
	}
	_, err := m.client.Load(ctx, name, p)
	return err
}

// sender returns what sends an event that must be applied in the given revision.
func (m *manyTrial) sender(revision uint64) func(context.Context, string) error {
	return func(ctx context.Context, name string) error {
		receipts, err := m.client.Send(ctx, name, schedule.Event{Type: schedule.JobCancelled, Job: fmt.Sprint("j", revision)})
		if err == nil && (receipts[0].Status != schedule.Applied || receipts[0].Revision != revision) {
			err = fmt.Errorf("%s answered %+v", name, receipts[0])
		}
		return err
	}
}

func startUntilReady(ctx context.Context, daemon *process, address string) (time.Duration, error) {
	began := time.Now()
	if err := daemon.start(); err != nil {
		return 0, err
	}
	err := await(ctx, "the daemon is ready", func() bool {
		time.Sleep(20 * time.Millisecond)
		response, err := http.Get("http://" + address + "/readyz")
		if err != nil {
			return false
		}
		defer response.Body.Close()
		return response.StatusCode == http.StatusOK
	})
	return time.Since(began), err
}

// idleShare returns the share of a core that a process uses over 20 s, once its idle schedules have been closed.
func idleShare(ctx context.Context, pid int) (float64, error) {
	const settling, span, ticksPerSecond = 25 * time.Second, 20 * time.Second, 100
	var ticks [2]float64
	for i, wait := range []time.Duration{settling, span} {
		if err := wire.Sleep(ctx, wait); err != nil {
			return 0, err
		}
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		if err != nil {
			return 0, err
		}
		for _, field := range strings.Fields(string(stat))[13:15] { // user and system time
			n, _ := strconv.ParseFloat(field, 64)
			ticks[i] += n
		}
	}
	return (ticks[1] - ticks[0]) / ticksPerSecond / span.Seconds(), nil
}
