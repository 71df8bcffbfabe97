// Command bench measures the reslot binary against its targets, and has every result refereed.
//
//	go run ./bench DATA_FOLDER [--rows latency,burst] [--short] [--cpsat]
//
// It prints a Markdown table, and exits 1 if a target is missed or a result is not valid.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alecthomas/kong"

	"reslot/bench/internal/cpsat"
)

type row struct {
	name    string
	measure func(*bench, context.Context) error
}

var rows = []row{
	{"repair", (*bench).repairWithBudget},
	{"repair-quick", (*bench).repairQuickly},
	{"repair-default", (*bench).repairByDefault},
	{"latency", (*bench).latency},
	{"scale", (*bench).scale},
	{"load", (*bench).coldLoad},
	{"million", (*bench).million},
	{"publish", (*bench).publish},
	{"burst", (*bench).burst},
	{"optimize", (*bench).optimize},
	{"dsn", (*bench).deepSpaceNetwork},
	{"dsn-split", (*bench).splitWeeks},
	{"dsn-floors", (*bench).fairWeeks},
	{"shifts", (*bench).shifts},
	{"jobshop", (*bench).jobShops},
	{"flexible", (*bench).flexibleShops},
	{"rcpsp", (*bench).projects},
	{"tardiness", (*bench).tardiness},
	{"passes", (*bench).passes},
	{"large", (*bench).largeShops},
	{"shapes", (*bench).shapes},
	{"recovery", (*bench).recovery},
	{"seed", (*bench).sameSeed},
	{"scratch", (*bench).fromScratch},
}

type bench struct {
	Data   string   `arg:"" type:"existingdir" help:"The data folder, laid out as bench/README.md says."`
	Rows   []string `enum:"${rows}" default:"${rows}" placeholder:"ROW" help:"The rows to run, of ${enum}. Default: all."`
	Short  bool     `help:"Run small sizes and short budgets, to try the benchmark itself. No target is judged."`
	CPSAT  bool     `name:"cpsat" help:"Also run CP-SAT on the same problems. It is installed with npm (about 550 MB)."`
	Binary string   `type:"existingfile" help:"The reslot to measure. Default: a fresh build."`
	Keep   string   `type:"existingdir" help:"Work in this folder, and keep the files. Default: a temporary one."`

	folder string
	peer   *cpsat.Peer
	row    string
	missed int
	// lastRun is how long the binary last ran, from its start to its exit.
	lastRun time.Duration
}

func main() {
	var b bench
	var names []string
	for _, r := range rows {
		names = append(names, r.name)
	}
	parsed := kong.Parse(&b, kong.Name("bench"), kong.Vars{"rows": strings.Join(names, ",")})
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := b.run(ctx)
	stop()
	parsed.FatalIfErrorf(err)
}

func (b *bench) run(ctx context.Context) (err error) {
	if b.folder, err = os.MkdirTemp(b.Keep, "reslot-bench-"); err != nil {
		return err
	}
	if b.Keep == "" {
		defer os.RemoveAll(b.folder)
	}
	if err := b.prepare(ctx); err != nil {
		return err
	}
	fmt.Printf("%s %s/%s, %d cores\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	fmt.Println("| Row | Figure | Measured | Target | |\n|---|---|---|---|---|")
	var failures []error
	for _, r := range rows {
		if !slices.Contains(b.Rows, r.name) || ctx.Err() != nil {
			continue
		}
		b.row = r.name
		if err := r.measure(b, ctx); err != nil {
			b.line("the run", "", "", "**failed**")
			failures = append(failures, fmt.Errorf("%s: %w", r.name, err))
		}
	}
	if b.missed > 0 {
		failures = append(failures, fmt.Errorf("targets missed: %d", b.missed))
	}
	return errors.Join(append(failures, ctx.Err())...)
}

func (b *bench) prepare(ctx context.Context) (err error) {
	if b.Binary == "" {
		b.Binary = filepath.Join(b.folder, "reslot")
		build := exec.CommandContext(ctx, "go", "build", "-o", b.Binary, "reslot/cmd/reslot")
		build.Env = append(os.Environ(), "CGO_ENABLED=0")
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("build reslot: %s (%w)", output, err)
		}
	}
	if b.CPSAT {
		b.peer, err = cpsat.Install(ctx, filepath.Join(b.folder, "cpsat"))
	}
	return err
}

// sized picks the size for a whole run, or that for a short one.
func sized[T any](b *bench, whole, short T) T {
	if b.Short {
		return short
	}
	return whole
}
