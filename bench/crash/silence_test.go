//go:build unix

package main

import (
	"testing"
	"time"

	"reslot/internal/wire"
)

func TestAKilledServerMayCostOneElectionAndNoMore(t *testing.T) {
	struck := time.Unix(1000, 0)
	seconds := func(n int) time.Duration { return time.Duration(n) * time.Second }
	for _, c := range []struct {
		name                        string
		silence, refusing, election int // in seconds
		passes                      bool
	}{
		{"one long election", 10, 9, 9, true},
		{"the journal's election ends after that of the events", 9, 4, 8, true},
		{"two short elections in a row", 8, 4, 4, false},
		{"an election though the server led nothing", 5, 0, 1, false},
		{"a daemon is replaced in time", 4, 0, 0, true},
		{"a daemon is replaced late, whatever NATS does", 6, 6, 0, false},
	} {
		f := &fault{name: c.name, struck: struck, mended: struck.Add(time.Minute), election: seconds(c.election)}
		stored := []wire.Message{{Cursor: wire.Cursor{Time: struck.UnixNano()}}, {Cursor: wire.Cursor{Time: struck.Add(seconds(c.silence)).UnixNano()}}}
		if err := reportSilences([]*fault{f}, stored, []time.Time{struck, struck.Add(seconds(c.refusing))}); (err == nil) != c.passes {
			t.Errorf("%s: the verdict is %v", c.name, err)
		}
	}
}
