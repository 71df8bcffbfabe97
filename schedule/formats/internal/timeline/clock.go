package timeline

import (
	"time"

	"reslot/schedule"
)

// Clock tells the time in a zone.
type Clock struct{ Zone *time.Location }

func (c Clock) at(t int64) time.Time { return time.Unix(t, 0).In(c.Zone) }

// Format writes a date in RFC 3339 with the zone's offset, and ticks as they are.
func (c Clock) Format(t schedule.Instant) string {
	if !t.IsDate() {
		return t.String()
	}
	return c.at(t.Unix()).Format(time.RFC3339)
}

// Name returns the zone's name, or its offset at t if the name would tell a reader nothing.
func (c Clock) Name(t int64) string {
	if name := c.Zone.String(); name != "" && name != "Local" && name[0] != '+' && name[0] != '-' {
		return name
	}
	return "UTC" + c.at(t).Format("-07:00")
}

// wall returns the moment at which a clock in UTC shows what this one shows at t.
func (c Clock) wall(t int64) int64 {
	_, offset := c.at(t).Zone()
	return t + int64(offset)
}

// instant undoes wall. For a time that the clocks skip or repeat, it gives one nearby.
func (c Clock) instant(wall int64) int64 {
	guess := wall - (c.wall(wall) - wall)
	return wall - (c.wall(guess) - guess)
}
