package command

import (
	"context"
	"time"

	"reslot/cmd/reslot/internal/input"
	"reslot/events"
	"reslot/internal/notation"
	"reslot/schedule"
)

// zoneFlag is for the commands that show or take times, and read no file.
type zoneFlag struct {
	Timezone input.Zone `placeholder:"ZONE" help:"The zone of times: UTC, Europe/Berlin, -10:00 or Local. Default: the schedule's, or else UTC."`
}

// zoneOf returns the zone that was asked for, or else the schedule's. It is nil if there is neither.
func zoneOf(asked input.Zone, status *events.Status) *time.Location {
	if asked.Location != nil || status == nil {
		return asked.Location
	}
	zone, _ := notation.Zone(status.Timezone) // the daemon has checked it
	return zone
}

// nowOf returns a schedule's now. A status has that of the last revision, which a wall clock has left behind.
func nowOf(status *events.Status) schedule.Instant {
	if status.Clock == schedule.WallClock {
		return status.Now.At(max(status.Now.Unix(), time.Now().Unix()))
	}
	return status.Now
}

// withSchedule connects, and does work on a schedule that is loaded.
func (f *natsFlags) withSchedule(ctx context.Context, name string, work func(context.Context, *events.Client, *events.Status) error) error {
	return f.withClient(ctx, func(ctx context.Context, client *events.Client) error {
		status, err := client.Status(ctx, name)
		if err != nil {
			return err
		}
		return work(ctx, client, status)
	})
}
