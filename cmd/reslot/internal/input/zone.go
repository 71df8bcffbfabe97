package input

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Zone is the value of --timezone.
type Zone struct{ Location *time.Location }

var zoneOffset = regexp.MustCompile(`^(?:UTC|GMT)?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?$`)

// UnmarshalText reads a name, an offset or "Local".
func (z *Zone) UnmarshalText(text []byte) (err error) {
	name := string(text)
	upper := strings.ToUpper(name)
	switch offset := zoneOffset.FindStringSubmatch(upper); {
	case offset != nil:
		hours, _ := strconv.Atoi(offset[1] + offset[2])
		minutes, _ := strconv.Atoi(offset[1] + "0" + offset[3])
		z.Location = time.FixedZone(name, hours*3600+minutes*60)
	case upper == "UTC" || upper == "Z":
		z.Location = time.UTC
	case upper == "LOCAL":
		z.Location = time.Local
	default:
		if z.Location, err = time.LoadLocation(name); err != nil {
			return fmt.Errorf("unknown time zone %q; write UTC, a name such as Europe/Berlin, or an offset such as +01:00", name)
		}
	}
	return nil
}
