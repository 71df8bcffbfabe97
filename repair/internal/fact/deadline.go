package fact

import (
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// Deadline returns the first moment at which a job is missed or overdue, or forever. A grace of 0 is none.
func Deadline(jb *board.Job, grace int64) int64 {
	switch {
	case grace == 0 || !jb.At.Placed() || jb.At.Report == model.ReportedFinished || jb.At.Suspended() && jb.At.Report == model.ReportedStarted:
		return model.Forever
	case jb.At.Report == model.ReportedStarted:
		return jb.At.End + grace + 1
	}
	return jb.At.Start + grace + 1
}

// Timers keeps the earliest of many numbered times. It costs nothing until one is set.
type Timers struct {
	negated timeline.Latest
}

// Set gives an id its time, or with forever takes it out.
func (t *Timers) Set(id int32, time int64) {
	if time < model.Forever || t.Next() < model.Forever {
		t.negated.Set(id, -time)
	}
}

// Next returns the earliest time, or forever.
func (t *Timers) Next() int64 { return -t.negated.Time() }

// Due returns the ids whose time has come, earliest first, and leaves them set.
func (t *Timers) Due(now int64) (ids []int32) {
	var times []int64
	for t.Next() <= now {
		ids, times = append(ids, t.negated.ID()), append(times, t.Next())
		t.Set(t.negated.ID(), model.Forever)
	}
	for i, id := range ids {
		t.Set(id, times[i])
	}
	return ids
}
