//go:build unix

// Command crash holds real reslot processes to their promises, under faults and over a long run.
//
//	go run ./bench/crash kills     # kill -9 under load, 200 times
//	go run ./bench/crash cluster   # three NATS servers and two daemons, killed and paused
//	go run ./bench/crash partition # the same in network namespaces, cut off from each other; needs root
//	go run ./bench/crash many      # 10,000 small schedules, idle and then killed
//	go run ./bench/crash soak      # two million events, with memory and disk measured
//	go run ./bench/crash limits    # an input past each limit, with 1 GB of memory
//
// It exits 1 if a promise is broken or a target is missed, and then keeps its folder, with the logs.
package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/alecthomas/kong"
	"github.com/nats-io/nats-server/v2/server"
)

func main() {
	if len(os.Args) > 1 && os.Args[1] == asServer {
		serveNATS(os.Args[2:])
		return
	}
	var call struct {
		Binary    string         `type:"existingfile" help:"The reslot to try. Default: a fresh build."`
		Kills     killsTrial     `cmd:"" help:"Kill a daemon and its embedded server under load, again and again."`
		Cluster   clusterTrial   `cmd:"" help:"Kill and pause the leader, and kill each server, of a cluster."`
		Partition partitionTrial `cmd:"" help:"Cut the leader off from NATS, and each server from its peers, in network namespaces."`
		Many      manyTrial      `cmd:"" help:"Serve many small schedules, let them idle, and kill the daemon."`
		Soak      soakTrial      `cmd:"" help:"Send many events to a steady number of jobs."`
		Limits    limitsTrial    `cmd:"" help:"Time the refusal of an input past each limit, with 1 GB of memory."`
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	parsed := kong.Parse(&call, kong.Name("crash"), kong.BindTo(ctx, (*context.Context)(nil)))
	l, err := newLab(ctx, call.Binary)
	parsed.FatalIfErrorf(err)
	err = parsed.Run(l)
	l.killAll()
	if err != nil {
		parsed.Fatalf("%v\nThe logs are in %s", err, l.folder)
	}
	parsed.FatalIfErrorf(os.RemoveAll(l.folder))
}

func newLab(ctx context.Context, binary string) (*lab, error) {
	folder, err := os.MkdirTemp("", "reslot-crash-")
	if err != nil || binary != "" {
		return &lab{folder: folder, binary: binary}, err
	}
	binary = filepath.Join(folder, "reslot")
	if output, err := exec.CommandContext(ctx, "go", "build", "-o", binary, "reslot/cmd/reslot").CombinedOutput(); err != nil {
		return nil, fmt.Errorf("build reslot: %s (%w)", output, err)
	}
	return &lab{folder: folder, binary: binary}, nil
}

// asServer makes this program a NATS server, of the version that reslot embeds, with the usual flags.
const asServer = "nats-server"

func serveNATS(args []string) {
	options, err := server.ConfigureOptions(flag.NewFlagSet(asServer, flag.ExitOnError), args, nil, nil, nil)
	if err != nil {
		server.PrintAndDie(err.Error())
	}
	s, err := server.NewServer(options)
	if err != nil {
		server.PrintAndDie(err.Error())
	}
	s.ConfigureLogger()
	s.Start()
	s.WaitForShutdown()
}
