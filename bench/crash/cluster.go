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

const healingRevisions = 400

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
	// election is how long NATS took to replace a killed server as the streams' leader. Other faults have none.
	election time.Duration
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
	if c.traffic, err = l.startTraffic(ctx, conn, c.Jobs, 20_000+1000*c.Kills, fiftyASecond); err != nil {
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
		f := &fault{name: fmt.Sprint("kill -9 NATS server ", i)}
		f.strike = func(ctx context.Context) (_ func() error, err error) {
			c.servers[i].kill()
			f.election, err = c.awaitElections(ctx, fmt.Sprint("nats", i))
			return c.servers[i].start, err
		}
		faults = append(faults, f)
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

// awaitElections returns how long it takes until another server than the dead one leads each stream that an update
// waits for. The streams hold their elections side by side, and that of the events need not be the last to end.
func (c *clusterTrial) awaitElections(ctx context.Context, dead string) (time.Duration, error) {
	began := time.Now()
	for _, name := range []string{wire.EventStream, wire.JournalStream, wire.UpdateStream, wire.LeaseStream} {
		err := await(ctx, name+" has a leader", func() bool {
			time.Sleep(20 * time.Millisecond)
			stream, err := wire.OpenSubject(ctx, c.traffic.js, name, "")
			return err == nil && !slices.Contains([]string{"", dead}, stream.Info().Cluster.Leader)
		})
		if err != nil {
			return 0, err
		}
	}
	return time.Since(began), nil
}
