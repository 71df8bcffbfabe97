package input

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// zone is the value of --timezone.
type zone struct{ location *time.Location }

var zoneOffset = regexp.MustCompile(`^(?:UTC|GMT)?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?$`)

func (z *zone) UnmarshalText(text []byte) (err error) {
	name := string(text)
	upper := strings.ToUpper(name)
	switch offset := zoneOffset.FindStringSubmatch(upper); {
	case offset != nil:
		hours, _ := strconv.Atoi(offset[1] + offset[2])
		minutes, _ := strconv.Atoi(offset[1] + "0" + offset[3])
		z.location = time.FixedZone(name, hours*3600+minutes*60)
	case upper == "UTC" || upper == "Z":
		z.location = time.UTC
	case upper == "LOCAL":
		z.location = time.Local
	default:
		if z.location, err = time.LoadLocation(name); err != nil {
			return fmt.Errorf("unknown time zone %q; write UTC, a name such as Europe/Berlin, or an offset such as +01:00", name)
		}
	}
	return nil
}
