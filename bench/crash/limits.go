//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"reslot/bench/internal/loopback"
)

const refusalTarget = time.Second

// capped runs a command that can have at most 1 GB of memory.
var capped = []string{"sh", "-c", `ulimit -d 976562 && exec "$@"`, "sh"}

type limitsTrial struct {
	Only *regexp.Regexp `help:"Try only the cases whose names match."`
}

// Run gives the command, and a daemon, an input past each limit, and times the refusals.
func (t *limitsTrial) Run(ctx context.Context, l *lab) (missed error) {
	url, err := startCappedDaemon(ctx, l)
	if err != nil {
		return err
	}
	fmt.Printf("| Past the limit on | Input | Refused in |\n|---|---|---|\n")
	for _, e := range excesses() {
		if t.Only != nil && !t.Only.MatchString(e.name) {
			continue
		}
		input := filepath.Join(l.folder, e.file)
		size, err := e.content.save(input)
		if err != nil {
			return err
		}
		began := time.Now()
		output := l.runCapped(ctx, url, append(strings.Fields(e.command), input)...)
		took := time.Since(began)
		verdict := fmt.Sprintf("%.2f s", took.Seconds())
		switch {
		case !bytes.Contains(output, []byte(e.refusal)):
			verdict = "not refused"
			missed = errors.Join(missed, fmt.Errorf("%s: want %q, and got %.200q", e.name, e.refusal, output))
		case took > refusalTarget:
			missed = errors.Join(missed, fmt.Errorf("%s: the refusal took over %v", e.name, refusalTarget))
		}
		fmt.Printf("| %s | %.1f MB | %s |\n", e.name, float64(size)/1e6, verdict)
		if err := os.Remove(input); err != nil {
			return err
		}
	}
	return missed
}

// startCappedDaemon returns the address of a daemon that has the schedule "s".
func startCappedDaemon(ctx context.Context, l *lab) (url string, err error) {
	addresses, err := loopback.FreeAddresses(1)
	if err != nil {
		return "", err
	}
	daemon := l.daemon("daemon", "--listen", addresses[0], "--http", "off")
	daemon.args, url = slices.Concat(capped, daemon.args), "nats://"+addresses[0]
	problem := filepath.Join(l.folder, "s.json")
	if _, err := text(`{"start":0,"clock":"manual"}`).save(problem); err != nil {
		return "", err
	}
	if err := daemon.start(); err != nil {
		return "", err
	}
	return url, await(ctx, "the daemon takes a load", func() bool {
		return exec.CommandContext(ctx, l.binary, "load", "--nats", url, problem).Run() == nil
	})
}

// runCapped returns all that reslot prints. How it exits is no sign, for a what-if may refuse an event and succeed.
func (l *lab) runCapped(ctx context.Context, url string, args ...string) []byte {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	command := exec.CommandContext(ctx, capped[0], slices.Concat(capped[1:], []string{l.binary}, args)...)
	command.Env = append(os.Environ(), "NATS_URL="+url)
	output, _ := command.CombinedOutput()
	return output
}
