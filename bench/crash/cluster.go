//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"reslot/bench/internal/loopback"
	"reslot/bench/internal/workload"
	"reslot/internal/wire"
)

const (
	resumeTarget     = 5 * time.Second
	healingRevisions = 400
)

type clusterTrial struct {
	Jobs   int    `default:"3000" help:"The size of the workload."`
	Kills  int    `default:"3" help:"How many times to kill a NATS server: each of the three in turn, and then any."`
	Server string `name:"nats-server" help:"The NATS server to run. Default: the version that reslot embeds."`

	servers []*process
	daemons map[string]*process
	traffic *traffic
}

// fault is one blow.
type fault struct {
	name   string
	strike func(context.Context) (mend func() error, err error)
	// It is mended once updates have resumed, and has healed when what was restarted has caught up.
	struck, mended, healed time.Time
}

// Run strikes each blow under 50 events a second, and measures the longest silence in the update stream.
func (c *clusterTrial) Run(ctx context.Context, l *lab) error {
	urls, err := c.start(l)
	if err != nil {
		return err
	}
	conn, err := dial(ctx, urls)
	if err != nil {
		return err
	}
	defer conn.Close()
	if c.traffic, err = l.startTraffic(ctx, conn, c.Jobs, 20_000+1000*c.Kills, 20*time.Millisecond); err != nil {
		return err
	}
	if err := c.traffic.awaitRevisions(ctx, healingRevisions); err != nil {
		return err
	}
	faults := []*fault{{name: "kill -9 the leader; its successor has an empty disk", strike: c.killLeader}, {name: "pause the leader past its lease", strike: c.pauseLeader}}
	random := rand.New(rand.NewPCG(1, 0))
	for i := range c.Kills {
		if i >= len(c.servers) {
			i = random.IntN(len(c.servers))
		}
		server := c.servers[i]
		faults = append(faults, &fault{name: fmt.Sprint("kill -9 NATS server ", i), strike: func(context.Context) (func() error, error) {
			server.kill()
			return server.start, nil
		}})
	}
	faults = append(faults, &fault{name: "stop NATS server 0 with SIGINT", strike: func(context.Context) (func() error, error) {
		return func() error { c.servers[0].kill(); return c.servers[0].start() }, c.servers[0].running.Process.Signal(os.Interrupt)
	}})
	for _, f := range faults {
		if err := c.endure(ctx, f); err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
	}
	stored, err := c.traffic.finish(ctx)
	if err != nil {
		return err
	}
	return errors.Join(reportSilences(faults, stored, c.traffic.acknowledged), c.traffic.judge(ctx, stored))
}

func (c *clusterTrial) start(l *lab) (urls string, err error) {
	addresses, err := loopback.FreeAddresses(6)
	if err != nil {
		return "", err
	}
	program := []string{c.Server}
	if c.Server == "" {
		program = []string{os.Args[0], asServer}
	}
	urls, routes := "nats://"+strings.Join(addresses[:3], ",nats://"), "nats://"+strings.Join(addresses[3:], ",nats://")
	for i := range 3 {
		name := fmt.Sprint("nats", i)
		host, port, _ := net.SplitHostPort(addresses[i])
		c.servers = append(c.servers, l.add(name, slices.Concat(program, []string{
			"-js", "-sd", filepath.Join(l.folder, name), "-name", name, "-a", host, "-p", port,
			"-cluster_name", "crash", "-cluster", "nats://" + addresses[3+i], "-routes", routes,
		})...))
	}
	c.daemons = map[string]*process{}
	for _, name := range []string{"east", "west"} {
		c.daemons[name] = l.daemon(name, "--nats", urls, "--http", "off")
	}
	for _, p := range l.processes {
		err = errors.Join(err, p.start())
	}
	return urls, err
}

func (c *clusterTrial) endure(ctx context.Context, f *fault) error {
	f.struck = time.Now()
	mend, err := f.strike(ctx)
	if err != nil {
		return err
	}
	if err := c.traffic.awaitRevisions(ctx, 100); err != nil {
		return err
	}
	f.mended = time.Now()
	if err := mend(); err != nil {
		return err
	}
	err = c.traffic.awaitRevisions(ctx, healingRevisions)
	f.healed = time.Now()
	return err
}

func (c *clusterTrial) leader(ctx context.Context) (*process, error) {
	name, err := c.leaderName(ctx)
	return c.daemons[name], err
}

func (c *clusterTrial) leaderName(ctx context.Context) (string, error) {
	status, err := c.traffic.Status(ctx, workload.Name)
	if err != nil {
		return "", err
	}
	return status.Leader, nil
}

func (c *clusterTrial) killLeader(ctx context.Context) (func() error, error) {
	leader, err := c.leader(ctx)
	if err != nil {
		return nil, err
	}
	leader.kill()
	return leader.start, nil
}

func (c *clusterTrial) pauseLeader(ctx context.Context) (func() error, error) {
	leader, err := c.leader(ctx)
	if err != nil {
		return nil, err
	}
	paused := leader.running.Process
	return func() error { return paused.Signal(syscall.SIGCONT) }, paused.Signal(syscall.SIGSTOP)
}

// reportSilences sets each silence beside the time for which NATS took no event, which no daemon can shorten.
func reportSilences(faults []*fault, stored []wire.Message, acknowledged []time.Time) (missed error) {
	published := make([]time.Time, len(stored))
	for i, m := range stored {
		published[i] = time.Unix(0, m.Cursor.Time)
	}
	fmt.Printf("| Fault | No update for | No event taken for | No update, while it heals |\n|---|---|---|---|\n")
	for _, f := range faults {
		silence, healing := longestGap(published, f.struck, f.mended), longestGap(published, f.mended, f.healed)
		fmt.Printf("| %s | %.1f s | %.1f s | %.1f s |\n", f.name, silence.Seconds(), longestGap(acknowledged, f.struck, f.mended).Seconds(), healing.Seconds())
		if max(silence, healing) > resumeTarget {
			missed = fmt.Errorf("updates did not always resume within %v", resumeTarget)
		}
	}
	fmt.Println()
	return missed
}

// longestGap returns the longest wait for any of the times that lie between from and to.
func longestGap(times []time.Time, from, to time.Time) (longest time.Duration) {
	for i := 1; i < len(times); i++ {
		if times[i].After(from) && times[i].Before(to) {
			longest = max(longest, times[i].Sub(times[i-1]))
		}
	}
	return longest
}
