// Command reslot keeps schedules valid through disruptions, moving as little as it can.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
	_ "time/tzdata" // a scratch image has no time zones

	"reslot/cmd/reslot/internal/screen"

	"reslot/cmd/reslot/internal/command"
)

// The linker sets these where a build has no Git history: -X main.release=v1.2.3 -X main.commit=f260685.
var release, commit string

func main() {
	os.Exit(command.Run(untilSignal(), command.Version(release, commit), os.Args[1:]))
}

// untilSignal returns a context that the first signal cancels. A second signal ends the process.
func untilSignal() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		time.AfterFunc(time.Second, func() { screen.Notify("stopping; a second signal ends it at once") })
		// timeout(1) and many wrappers send one request twice: to the process, and to its group.
		const echo = 500 * time.Millisecond
		for first := time.Now(); time.Since(first) < echo; {
			<-signals
		}
		screen.Notify("stopped by a second signal")
		os.Exit(command.ExitFailure)
	}()
	return ctx
}
