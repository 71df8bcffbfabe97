package command

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"os"
	"runtime"
	"strings"
	"time"

	"reslot/cmd/reslot/internal/screen"

	"github.com/alecthomas/kong"
	"github.com/lmittmann/tint"

	"reslot/cmd/reslot/internal/usage"
	"reslot/configs"
	"reslot/daemon"
	"reslot/internal/heap"
)

type serveCommand struct {
	File  string         `name:"config" placeholder:"FILE" help:"Read settings from this YAML file. Default: $$RESLOT_CONFIG."`
	Flags configs.Config `embed:""`
}

func (*serveCommand) Help() string {
	return `Each flag is also a key of the config file (optimize_cron) and a variable (RESLOT_OPTIMIZE_CRON). Variables override the file, and flags override both. Give tokens in the file or a variable: flags show in the list of processes.

Examples:

	reslot serve
	reslot serve --data /var/lib/reslot --listen 127.0.0.1:5222 --http off
	reslot serve --nats nats://n1:4222,nats://n2:4222 --nats-creds daemon.creds`
}

func (c *serveCommand) Run(ctx context.Context, call *kong.Context) error {
	config, warnings, err := c.settings(call)
	if err != nil {
		return err
	}
	log := newLogger(os.Stderr, config.LogLevel, config.LogFormat)
	for _, warning := range warnings {
		log.Warn("ignoring a variable", "why", warning)
	}
	// Workers never block, and would hold every P for 10 ms at a time while events wait for one.
	runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + config.Workers)
	heap.Pace()
	running, err := daemon.Start(ctx, config, log)
	if err != nil {
		return err
	}
	<-ctx.Done()
	log.Info("stopping")
	return running.Close()
}

func (c *serveCommand) settings(call *kong.Context) (config configs.Config, warnings []string, err error) {
	config = configs.Default()
	if file := cmp.Or(c.File, os.Getenv("RESLOT_CONFIG")); file != "" {
		if err := config.ReadFile(file); err != nil {
			return config, nil, err
		}
	}
	if warnings, err = config.ReadEnvironment(os.Environ()); err != nil {
		return config, nil, err
	}
	withoutFlags := config.Check()
	var given []string
	for _, step := range call.Path {
		if step.Flag != nil {
			given = append(given, strings.ReplaceAll(step.Flag.Name, "-", "_"))
		}
	}
	config.Override(c.Flags, given...)
	if err = config.Check(); err != nil && withoutFlags == nil {
		err = usage.Errorf("%w", err)
	}
	return config, warnings, err
}

// newLogger takes a level and a format that configs.Config has checked.
func newLogger(to *os.File, level, format string) *slog.Logger {
	var least slog.Level
	_ = least.UnmarshalText([]byte(level))
	if strings.EqualFold(format, "json") {
		return slog.New(slog.NewJSONHandler(to, &slog.HandlerOptions{Level: least}))
	}
	options := &tint.Options{Level: least, NoColor: os.Getenv("NO_COLOR") != "", TimeFormat: time.TimeOnly, ReplaceAttr: cleanAttr}
	if !screen.IsTerminal(to) {
		options.NoColor, options.TimeFormat = true, time.RFC3339
	}
	return slog.New(tint.NewTextHandler(to, options))
}

// cleanAttr keeps users' text from steering the terminal, which tint would let it do.
func cleanAttr(_ []string, attr slog.Attr) slog.Attr {
	if kind := attr.Value.Kind(); attr.Key != slog.LevelKey && (kind == slog.KindString || kind == slog.KindAny) {
		attr.Value = slog.StringValue(screen.Printable(fmt.Sprint(attr.Value.Any())))
	}
	return attr
}
