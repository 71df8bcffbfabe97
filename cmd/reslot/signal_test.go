package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"reslot/cmd/reslot/internal/command"
	"reslot/schedule"
)

// child is a running reslot, with standard output and standard error together.
type child struct {
	*exec.Cmd
	t      *testing.T
	input  io.WriteCloser
	output *bufio.Reader
}

func startChild(t *testing.T, args ...string) child {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	t.Cleanup(cancel)
	c := child{Cmd: exec.CommandContext(ctx, "reslot", args...), t: t}
	output, err := c.StdoutPipe()
	c.must(err)
	c.Stderr, c.output = c.Stdout, bufio.NewReader(output)
	c.input, err = c.StdinPipe()
	c.must(err)
	c.must(c.Start())
	return c
}

func (c child) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

// awaitReading returns once the child reads its input, and so has its signal handler.
func (c child) awaitReading() {
	_, err := c.input.Write(bytes.Repeat([]byte("\n"), 1<<18)) // more than a pipe holds
	c.must(err)
}

// await returns the first match of the pattern in the output to come.
func (c child) await(pattern string) string {
	c.t.Helper()
	wanted := regexp.MustCompile(pattern)
	for {
		line, err := c.output.ReadString('\n')
		if err != nil {
			c.t.Fatalf("no line matched %s: %v", pattern, err)
		}
		if match := wanted.FindString(line); match != "" {
			return match
		}
	}
}

func (c child) interrupt() { c.must(c.Process.Signal(os.Interrupt)) }

func (c child) finish(wantCode int) []byte {
	c.t.Helper()
	rest, err := io.ReadAll(c.output)
	c.must(err)
	if err := c.Wait(); c.ProcessState.ExitCode() != wantCode {
		c.t.Fatalf("got %v, want exit status %d; it said %s", err, wantCode, rest)
	}
	return rest
}

func TestInterruptedSolvePrintsItsBest(t *testing.T) {
	problem, err := os.ReadFile("../../configs/examples/observatory.yaml")
	if err != nil {
		t.Fatal(err)
	}
	solve := startChild(t, "solve", "-", "--budget", "1h")
	solve.awaitReading()
	_, err = solve.input.Write(problem)
	solve.must(err)
	solve.must(solve.input.Close())
	solve.interrupt()
	output := solve.finish(command.ExitSuccess)
	output = output[bytes.IndexByte(output, '{') : bytes.LastIndexByte(output, '}')+1] // a slow stop is remarked on, before or after
	solved, err := schedule.Parse(output, "solved")
	solve.must(err)
	if broken := schedule.Check(solved); len(broken) > 0 || solved.Score == nil {
		t.Errorf("the score is %v, and these are broken: %v", solved.Score, broken)
	}
}

func TestSecondSignalEndsAStuckCommand(t *testing.T) {
	t.Parallel()
	check := startChild(t, "check", "-")
	check.awaitReading()
	check.interrupt()
	check.await("a second signal ends it")
	check.interrupt()
	check.finish(command.ExitFailure)
}

func TestDemoShowsAUsersEventAndCleansUp(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	demo := startChild(t, "demo", "workshop", "--pace", "0", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0")
	demo.await("Your turn")
	url := demo.await(`nats://\S+`)
	watch := startChild(t, "watch", "workshop", "--nats", url)
	watch.await("waiting for the next")

	send := startChild(t, "send", "workshop", "-", "--nats", url)
	_, err := io.Copy(send.input, strings.NewReader(`{"id": "mine", "type": "resource.failed", "resource": "saw"}`+"\n"))
	send.must(err)
	for _, c := range []child{send, watch, demo} {
		c.await("applied +mine")
	}
	send.must(send.input.Close())
	send.finish(command.ExitSuccess)
	for _, c := range []child{watch, demo} {
		c.interrupt()
		c.finish(command.ExitSuccess)
	}
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
