package main

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"reslot/configs"
	"reslot/daemon"
)

// TestMain puts this binary on the PATH as reslot.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"reslot": main})
}

func TestScripts(t *testing.T) {
	here, err := filepath.Abs(".")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"daemon": startDaemon, "daemon-on": startDaemonOn, "server": startServer,
			"certificate": makeCertificate, "user": makeUser, "exits": exits, "enlarge": enlarge,
		},
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHOP", filepath.Join(here, "testdata/shop.yaml"))
			env.Setenv("EXAMPLES", filepath.Join(here, "../../configs/examples"))
			env.Setenv("COLUMNS", "200") // so that a pattern sees a whole row
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

// startDaemon is "daemon [TOKEN]": it runs one until the script ends, and sets $NATS_URL.
func startDaemon(script *testscript.TestScript, _ bool, args []string) {
	config := configs.Default()
	config.Listen = "127.0.0.1:0"
	if len(args) > 0 {
		config.ListenToken = args[0]
	}
	runDaemon(script, config)
}

// startDaemonOn is "daemon-on URL": the same on an outside server, with the files that $RESLOT_NATS_* name.
func startDaemonOn(script *testscript.TestScript, _ bool, args []string) {
	config := configs.Default()
	config.NATS = args[0]
	config.FromEnvironment(func(variable string) string {
		if file := script.Getenv(variable); file != "" {
			return script.MkAbs(file)
		}
		return ""
	})
	runDaemon(script, config)
}

func runDaemon(script *testscript.TestScript, config configs.Config) {
	config.Data, config.HTTP = script.MkAbs("data"), configs.Off
	running, err := daemon.Start(context.Background(), config, slog.New(slog.DiscardHandler))
	script.Check(err)
	script.Defer(func() { script.Check(running.Close()) })
	script.Setenv("NATS_URL", running.URL())
}

// exits is "exits CODE PROGRAM ARGS...": an exec that must fail with that code.
func exits(script *testscript.TestScript, _ bool, args []string) {
	err := script.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
		script.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// enlarge is "enlarge FILE": it adds a megabyte of spaces.
func enlarge(script *testscript.TestScript, _ bool, args []string) {
	script.Check(os.WriteFile(script.MkAbs(args[0]), []byte(script.ReadFile(args[0])+strings.Repeat(" ", 1<<20)), 0o600))
}
