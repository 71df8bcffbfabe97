package command

import (
	"context"
	"fmt"
	"os"
	"sync"
	"time"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
	"reslot/internal/wire"
)

// reportTrouble says why a schedule keeps a command waiting, as it does while a disk is full, until stop
// is called. Quick work asks nothing.
func reportTrouble(ctx context.Context, client *events.Client, name string) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var asking sync.WaitGroup
	asking.Go(func() {
		for said := ""; wire.Sleep(ctx, time.Second) == nil; {
			status, err := client.Status(ctx, name)
			if err != nil || status.Trouble == "" || status.Trouble == said {
				continue
			}
			if said = status.Trouble; screen.IsTerminal(os.Stderr) {
				fmt.Fprint(os.Stderr, "\r\x1b[K") // over the progress bar
			}
			screen.Notify("waiting for %s: %s", name, said)
		}
	})
	return func() {
		cancel()
		asking.Wait()
	}
}
