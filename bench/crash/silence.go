//go:build unix

package main

import (
	"errors"
	"fmt"
	"time"

	"reslot/internal/wire"
)

const (
	// resumeTarget bounds a silence that no election explains.
	resumeTarget = 5 * time.Second
	// afterElection lets a call that went to the dead server run out. A second election, of 4 s at least, does not fit.
	afterElection = wire.Patience + time.Second
)

// reportSilences sets each silence beside the time for which NATS took no event or had no leader, which no daemon
// can shorten. It returns an error for each that is too long.
func reportSilences(faults []*fault, stored []wire.Message, acknowledged []time.Time) (missed error) {
	published := make([]time.Time, len(stored))
	for i, m := range stored {
		published[i] = time.Unix(0, m.Cursor.Time)
	}
	fmt.Printf("| Fault | No update for | No event taken for | Election | No update, while it heals |\n|---|---|---|---|---|\n")
	for _, f := range faults {
		silence, healing := longestGap(published, f.struck, f.mended), longestGap(published, f.mended, f.healed)
		refusing := longestGap(acknowledged, f.struck, f.mended)
		fmt.Printf("| %s | %.1f s | %.1f s | %.1f s | %.1f s |\n", f.name, silence.Seconds(), refusing.Seconds(), f.election.Seconds(), healing.Seconds())
		allowed := resumeTarget
		if f.election > 0 {
			allowed = max(refusing, f.election) + afterElection
		}
		if silence > allowed || healing > resumeTarget {
			missed = errors.Join(missed, fmt.Errorf("%s: updates must resume within %.1f s, and within %v while it heals", f.name, allowed.Seconds(), resumeTarget))
		}
	}
	fmt.Println()
	return missed
}

// longestGap returns the longest wait for any of the times that lie between from and to.
func longestGap(times []time.Time, from, to time.Time) (longest time.Duration) {
	for i := 1; i < len(times); i++ {
		if times[i].After(from) && times[i].Before(to) {
			longest = max(longest, times[i].Sub(times[i-1]))
		}
	}
	return longest
}
