package command

import (
	"context"
	"errors"
	"fmt"
	"os"

	"reslot/cmd/reslot/internal/screen"

	"github.com/alecthomas/kong"

	"reslot/cmd/reslot/internal/usage"
)

// The exit codes.
const (
	ExitSuccess   = 0
	ExitFailure   = 1
	ExitWrongCall = 2
)

const description = `Keeps schedules valid through disruptions, moving as little as it can.

Examples:

	reslot demo                          see it work
	reslot serve                         run the daemon
	reslot load night.yaml               give it a problem
	reslot down night north --for 2h     tell it what happened
	reslot show night                    see the plan
	reslot watch night                   follow the repairs
	reslot solve night.yaml --budget 5s  schedule a file, with no daemon`

// Run carries out one command line, and returns its exit code.
func Run(ctx context.Context, version string, args []string) int {
	parser := newParser(ctx, version)
	if len(args) > 0 && args[0] == "help" {
		args = append(args[1:], "--help")
	}
	if len(args) == 0 {
		parser.Stdout = os.Stderr
		parser.Exit = func(int) { os.Exit(ExitWrongCall) }
		args = []string{"--help"}
	}
	call, err := parser.Parse(args)
	if err != nil {
		if wrong, ok := errors.AsType[*kong.ParseError](err); ok {
			call = wrong.Context
		}
		return wrongCall(call, err)
	}
	err = call.Run()
	if _, ok := errors.AsType[usage.Error](err); ok {
		return wrongCall(call, err)
	}
	if err != nil {
		if ctx.Err() != nil && errors.Is(err, context.Canceled) {
			err = errors.New("interrupted")
		}
		screen.Notify("%v", err)
		return ExitFailure
	}
	return ExitSuccess
}

func newParser(ctx context.Context, version string) *kong.Kong {
	return kong.Must(&commandLine{},
		kong.Name("reslot"),
		kong.Description(description),
		kong.Vars{"version": version},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, NoExpandSubcommands: true, WrapUpperBound: 110}),
		kong.BindTo(ctx, (*context.Context)(nil)),
	)
}

func wrongCall(call *kong.Context, err error) int {
	screen.Notify("%v", err)
	command := "reslot"
	if call != nil && call.Selected() != nil {
		command = call.Selected().FullPath()
	}
	fmt.Fprintf(os.Stderr, "Run \"%s --help\" for usage.\n", command)
	return ExitWrongCall
}
