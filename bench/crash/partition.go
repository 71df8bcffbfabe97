//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/nats-io/nats.go"
)

// isolatedVariable is set once the trial runs in a network namespace of its own, which has no way out.
const isolatedVariable = "CRASH_ISOLATED"

type partitionTrial struct {
	Jobs int `default:"3000" help:"The size of the workload."`

	clusterTrial `kong:"-"`
	conn         *nats.Conn
}

// The hosts are on one bridge, each in a network namespace of its name.
var (
	serverHosts = []string{"nats0", "nats1", "nats2"}
	addressOf   = map[string]string{"nats0": "10.77.0.10", "nats1": "10.77.0.11", "nats2": "10.77.0.12", "east": "10.77.0.20", "west": "10.77.0.21"}
)

// Run cuts the leader off from NATS, twice, and each NATS server from its peers, under 50 events a second.
func (p *partitionTrial) Run(ctx context.Context, l *lab) error {
	if os.Getenv(isolatedVariable) == "" {
		inner := exec.CommandContext(ctx, "unshare", "--net", "--mount", os.Args[0], "--binary", l.binary, "partition", "--jobs", fmt.Sprint(p.Jobs))
		inner.Env, inner.Stdout, inner.Stderr = append(os.Environ(), isolatedVariable+"=1"), os.Stdout, os.Stderr
		inner.Cancel = func() error { return inner.Process.Signal(os.Interrupt) }
		return inner.Run()
	}
	urls, err := p.start(l)
	if err != nil {
		return err
	}
	if p.conn, err = dial(ctx, urls); err != nil {
		return err
	}
	defer p.conn.Close()
	if p.traffic, err = l.startTraffic(ctx, p.conn, p.Jobs, 30_000, fiftyASecond); err != nil {
		return err
	}
	faults := []*fault{{name: "cut the leader off from NATS", strike: p.cutLeader}, {name: "cut its successor off", strike: p.cutLeader}}
	for _, host := range serverHosts {
		faults = append(faults, &fault{name: "cut " + host + " off from its peers", strike: func(ctx context.Context) (func() error, error) {
			return p.cutServer(ctx, host)
		}})
	}
	if err := p.traffic.awaitRevisions(ctx, healingRevisions); err != nil {
		return err
	}
	for _, f := range faults {
		if err := p.endure(ctx, f); err != nil {
			return fmt.Errorf("%s: %w", f.name, err)
		}
	}
	stored, err := p.traffic.finish(ctx)
	if err != nil {
		return err
	}
	_ = reportSilences(faults, stored, p.traffic.acknowledged) // no time is promised
	return p.traffic.judge(ctx, stored)
}

func (p *partitionTrial) start(l *lab) (urls string, err error) {
	setUp := []string{"mount -t tmpfs none /run", "ip link set lo up", "ip link add bridge0 type bridge", "ip address add 10.77.0.1/24 dev bridge0", "ip link set bridge0 up"}
	for host, address := range addressOf {
		setUp = append(setUp, "ip netns add "+host, "ip link add "+host+" type veth peer name eth0 netns "+host, "ip link set "+host+" master bridge0 up",
			"ip -n "+host+" address add "+address+"/24 dev eth0", "ip -n "+host+" link set eth0 up", "ip -n "+host+" link set lo up")
	}
	if err := runAll(setUp); err != nil {
		return "", err
	}
	var clients, routes []string
	for _, host := range serverHosts {
		clients, routes = append(clients, "nats://"+addressOf[host]+":4222"), append(routes, "nats://"+addressOf[host]+":6222")
	}
	urls = strings.Join(clients, ",")
	for i, host := range serverHosts {
		l.add(host, "ip", "netns", "exec", host, os.Args[0], asServer, "-js", "-sd", filepath.Join(l.folder, host), "-name", host,
			"-a", addressOf[host], "-cluster_name", "crash", "-cluster", routes[i], "-routes", strings.Join(routes, ","))
	}
	for _, host := range []string{"east", "west"} {
		daemon := l.daemon(host, "--nats", urls, "--http", "off")
		daemon.args = append([]string{"ip", "netns", "exec", host}, daemon.args...)
	}
	for _, process := range l.processes {
		err = errors.Join(err, process.start())
	}
	return urls, err
}

func (p *partitionTrial) cutLeader(ctx context.Context) (func() error, error) {
	leader, err := p.leaderName(ctx)
	if err != nil {
		return nil, err
	}
	return cut(leader, serverHosts)
}

// cutServer leaves the daemons to find their own way to another server.
func (p *partitionTrial) cutServer(ctx context.Context, host string) (func() error, error) {
	err := await(ctx, "the sender is on another server", func() bool {
		if p.conn.ConnectedServerName() == host {
			_ = p.conn.ForceReconnect() // await tries again
		}
		return p.conn.IsConnected() && p.conn.ConnectedServerName() != host
	})
	if err != nil {
		return nil, err
	}
	return cut(host, serverHosts)
}

// cut drops the packets between a host and others, both ways and in silence, until mend is called.
func cut(host string, others []string) (mend func() error, err error) {
	routes := func(verb string) (commands []string) {
		for _, other := range others {
			if other != host {
				commands = append(commands, "ip -n "+host+" route "+verb+" blackhole "+addressOf[other], "ip -n "+other+" route "+verb+" blackhole "+addressOf[host])
			}
		}
		return commands
	}
	return func() error { return runAll(routes("del")) }, runAll(routes("add"))
}

func runAll(commands []string) error {
	for _, command := range commands {
		words := strings.Fields(command)
		if output, err := exec.Command(words[0], words[1:]...).CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %s (%w)", command, output, err)
		}
	}
	return nil
}
