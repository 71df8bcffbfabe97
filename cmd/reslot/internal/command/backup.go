package command

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"reslot/cmd/reslot/internal/screen"
	"reslot/cmd/reslot/internal/usage"
	"reslot/events"
)

// backupExtension follows a schedule's name in the archive.
const backupExtension = ".json"

type backupCommand struct {
	File  string   `arg:"" help:"The zip archive to write, or - for standard output."`
	Names []string `arg:"" optional:"" name:"name" complete:"schedule" help:"The schedules. Default: all."`
	natsFlags
}

func (*backupCommand) Help() string {
	return `A backup holds each schedule as of one revision, with the ids of its applied events. It holds no history, and no event that is still waiting.

Examples:

	reslot backup all.zip
	reslot backup night.zip night`
}

func (c *backupCommand) Run(ctx context.Context) error {
	if c.File == "-" && screen.IsTerminal(os.Stdout) {
		return usage.Errorf("a backup is not text; name a file, or redirect the output")
	}
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		if len(c.Names) == 0 {
			statuses, err := client.List(ctx)
			if err != nil {
				return err
			}
			for _, status := range statuses {
				c.Names = append(c.Names, status.Name)
			}
		}
		if len(c.Names) == 0 {
			return errors.New("no schedule is loaded, so there is nothing to back up")
		}
		write := func(to io.Writer) error { return c.write(ctx, client, to) }
		if c.File == "-" {
			return write(os.Stdout)
		}
		if err := replaceFile(c.File, write); err != nil {
			return err
		}
		_, err := fmt.Printf("saved %s to %s\n", screen.Counted(len(c.Names), "schedule"), screen.Printable(c.File))
		return err
	})
}

func (c *backupCommand) write(ctx context.Context, client *events.Client, to io.Writer) error {
	archive := zip.NewWriter(to)
	for _, name := range c.Names {
		data, err := client.Backup(ctx, name)
		if err != nil {
			return fmt.Errorf("backing %s up: %w", name, err)
		}
		member, err := archive.CreateHeader(&zip.FileHeader{Name: name + backupExtension, Method: zip.Deflate, Modified: time.Now()})
		if err != nil {
			return err
		}
		if _, err := member.Write(data); err != nil {
			return err
		}
	}
	return archive.Close()
}

// replaceFile leaves an earlier backup as it is until the new one is whole and on disk.
func replaceFile(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not an ordinary file; to write to a pipe or a device, use - and redirect it", path)
	}
	draft, err := os.CreateTemp(filepath.Dir(path), filepath.Base(path)+".*")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	if err := errors.Join(write(draft), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
