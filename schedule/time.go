package schedule

import (
	"strconv"
	"time"
)

// Instant is a moment in whole seconds. It remembers whether it is written as a date or as an
// integer. The zero Instant is no moment at all: a field left out.
//
// In an event it may also be "+2h", or a time with no zone. Event.Resolve turns those into moments.
type Instant struct {
	packed int64 // seconds, then the form; schedules hold millions
}

const (
	tickForm = iota + 1
	dateForm
	relativeForm // seconds after an event's time
	localForm    // what the clocks of the schedule's zone show

	formBits = 3
)

const localLayout = "2006-01-02T15:04:05"

func newInstant(seconds, form int64) Instant { return Instant{seconds<<formBits | form} }

func (t Instant) form() int64 { return t.packed & (1<<formBits - 1) }

// pending reports whether t is not a moment until Event.Resolve has made it one.
func (t Instant) pending() bool { return t.form() >= relativeForm }

// comparableTo reports whether both are given, and count their seconds from the same origin.
func (t Instant) comparableTo(other Instant) bool {
	return !t.IsZero() && !other.IsZero() && (t.form() == other.form() || !t.pending() && !other.pending())
}

// misreadBeside reports whether t is a number that cannot be meant as Unix seconds, in a schedule that
// starts on a later date: 20270108, a Julian day, or seconds from the start. 0 stands for "long ago".
func (t Instant) misreadBeside(start Instant) bool {
	const march1973 = 100_000_000
	return t.form() == tickForm && 0 < t.Unix() && t.Unix() < march1973 && start.IsDate() && start.Unix() > 2*march1973
}

// Tick returns an instant that is written as an integer.
func Tick(seconds int64) Instant { return newInstant(seconds, tickForm) }

// Date returns an instant that is written in RFC 3339, in UTC. It drops fractions of a second.
func Date(t time.Time) Instant { return newInstant(t.Unix(), dateForm) }

// At returns the given moment, written in the same form as t.
func (t Instant) At(seconds int64) Instant {
	if t.IsDate() {
		return newInstant(seconds, dateForm)
	}
	return Tick(seconds)
}

// IsZero reports whether t was left out.
func (t Instant) IsZero() bool { return t.packed == 0 }

// IsDate reports whether t is written as a date.
func (t Instant) IsDate() bool { return t.form() == dateForm }

// Unix returns t in Unix seconds, or in the ticks of an abstract problem.
func (t Instant) Unix() int64 { return t.packed >> formBits }

// Or returns t in seconds, or fallback if t was left out.
func (t Instant) Or(fallback int64) int64 {
	if t.IsZero() {
		return fallback
	}
	return t.Unix()
}

// String returns t as it is written in files, without quotes.
func (t Instant) String() string {
	switch {
	case t.IsZero():
		return ""
	case t.IsDate():
		return time.Unix(t.Unix(), 0).UTC().Format(time.RFC3339)
	case t.form() == localForm:
		return time.Unix(t.Unix(), 0).UTC().Format(localLayout)
	case t.form() == relativeForm:
		return "+" + strconv.FormatInt(t.Unix(), 10) + "s"
	}
	return strconv.FormatInt(t.Unix(), 10)
}

// Duration is a length of time in whole seconds.
type Duration int64
