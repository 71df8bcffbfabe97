package command

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"reslot/events"
	"reslot/internal/limits"
	"reslot/internal/suggest"
)

type restoreCommand struct {
	File    string   `arg:"" help:"An archive that \"reslot backup\" wrote."`
	Names   []string `arg:"" optional:"" name:"name" help:"The schedules. Default: all in it."`
	Replace bool     `help:"Also restore over schedules that are loaded, undoing all since the backup."`
	natsFlags
}

func (*restoreCommand) Help() string {
	return `Each schedule becomes exactly what it was, in a new revision whose cause is "load". Events applied since the backup are forgotten, and may be sent again.

Examples:

	reslot restore all.zip
	reslot restore all.zip night --replace`
}

func (c *restoreCommand) Run(ctx context.Context) error {
	archive, err := zip.OpenReader(c.File)
	if _, ofPath := errors.AsType[*fs.PathError](err); ofPath {
		return err
	} else if err != nil {
		return fmt.Errorf("%s is no backup, or is cut short: %w", c.File, err)
	}
	defer archive.Close()
	members, err := c.choose(archive.File)
	if err != nil {
		return err
	}
	return c.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		if err := c.checkNoneLoaded(ctx, client); err != nil {
			return err
		}
		for _, name := range c.Names {
			data, err := unpack(members[name])
			if err != nil {
				return fmt.Errorf("%s: the backup of %s is damaged: %w", c.File, name, err)
			}
			stop := reportTrouble(ctx, client, name)
			revision, err := client.Restore(ctx, name, data)
			stop()
			if err != nil {
				return fmt.Errorf("restoring %s: %w", name, err)
			}
			fmt.Printf("%s is restored, as revision %d\n", name, revision.Revision)
		}
		return nil
	})
}

// choose returns the archive's schedules by name, and settles which to restore.
func (c *restoreCommand) choose(files []*zip.File) (map[string]*zip.File, error) {
	members := map[string]*zip.File{}
	for _, file := range files {
		if name, ok := strings.CutSuffix(file.Name, backupExtension); ok {
			members[name] = file
		}
	}
	if len(members) == 0 {
		return nil, fmt.Errorf("%s is no backup: it holds no schedule", c.File)
	}
	for _, name := range c.Names {
		if members[name] == nil {
			return nil, fmt.Errorf("%s holds no schedule %q%s", c.File, name, suggest.Hint(name, maps.Keys(members)))
		}
	}
	if len(c.Names) == 0 {
		c.Names = slices.Sorted(maps.Keys(members))
	}
	return members, nil
}

func (c *restoreCommand) checkNoneLoaded(ctx context.Context, client *events.Client) error {
	for _, name := range c.Names {
		status, err := client.Status(ctx, name)
		switch {
		case errors.Is(err, events.ErrNoSchedule):
		case err != nil:
			return err
		case !c.Replace && status.Trouble == "":
			return fmt.Errorf("%s is loaded, at revision %d; pass --replace to undo all since the backup. Nothing was restored", name, status.Revision)
		}
	}
	return nil
}

func unpack(member *zip.File) ([]byte, error) {
	if member.UncompressedSize64 > limits.FileBytes {
		return nil, fmt.Errorf("it has %d bytes, and the limit is %d", member.UncompressedSize64, limits.FileBytes)
	}
	reader, err := member.Open()
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	return io.ReadAll(reader) // which checks the size and the checksum
}
