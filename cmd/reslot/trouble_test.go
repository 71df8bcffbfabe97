package main

import (
	"os"
	"path/filepath"
	"testing"

	"reslot/cmd/reslot/internal/command"
)

func TestALoadSaysWhyItWaits(t *testing.T) {
	t.Parallel()
	data := t.TempDir()
	serve := startChild(t, "serve", "--data", data, "--listen", "127.0.0.1:0", "--http", "off")
	url := serve.await(`nats://\S+`)
	draft := filepath.Join(data, "schedules", "shop.db.draft")
	serve.must(os.MkdirAll(filepath.Join(draft, "obstacle"), 0o700))
	load := startChild(t, "load", "testdata/shop.yaml", "--nats", url)
	load.await("waiting for shop: .*make room")
	serve.must(os.Remove(filepath.Join(draft, "obstacle")))
	load.finish(command.ExitSuccess)
	serve.interrupt()
	serve.finish(command.ExitSuccess)
}
