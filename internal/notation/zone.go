package notation

import (
	"fmt"
	"sync"
	"time"
	_ "time/tzdata" // a schedule's zone must load on any machine that takes the schedule over
)

var zones sync.Map // by name; loading one reads a file

// Zone finds a time zone by its IANA name. It refuses "Local", which differs from one machine to the next.
func Zone(name string) (*time.Location, error) {
	known, _ := zones.Load(name)
	if zone, ok := known.(*time.Location); ok {
		return zone, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "" || name == "Local" || name == "localtime" {
		return nil, fmt.Errorf(`unknown time zone %s; write an IANA name, such as "Europe/Berlin" or "UTC"`, Quote(name))
	}
	zones.Store(name, zone)
	return zone, nil
}
