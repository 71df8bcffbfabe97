package fact

import (
	"fmt"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// A Report is a job.started, job.delayed or job.finished, with all that may fill in what it leaves out.
type Report struct {
	*schedule.Event
	// Time is the event's, and On its resources, if it names any.
	Time int64
	On   []model.ResourceID
	// Attempt is where the job last stood when it had started and lost its place.
	Attempt model.Placement
}

// Read returns the placement that a report states.
func Read(b *board.View, jb *board.Job, r *Report) (model.Placement, error) {
	known := jb.At
	// Work cannot end in a place where it has yet to begin.
	if ends := r.Type != schedule.JobStarted; r.Attempt.Placed() && (!known.Placed() || ends && !known.BegunBy(r.End.Or(r.Time))) {
		known = r.Attempt
	}
	mode, err := r.mode(jb.Def, &known)
	if err != nil {
		return known, err
	}
	m := &jb.Def.Modes[mode]
	assignment, err := r.assignment(m, mode, &known)
	if err != nil {
		return known, err
	}
	start, end := r.Start.Or(known.Start), r.End.Or(r.Time)
	switch {
	case r.Type == schedule.JobStarted && known.Placed() && known.Mode == mode:
		start = r.Start.Or(r.Time)
		end = start + known.Work()
	case r.Type == schedule.JobStarted:
		start = r.Start.Or(r.Time)
		end = start + m.Length
	case !known.Placed() && r.Start.IsZero():
		return known, fmt.Errorf("start: job %q has no place and has never started; %s", r.Job, r.howToStart())
	case end < start:
		return known, fmt.Errorf("end: job %q cannot end at %s, before its start at %s; %s", r.Job, b.Instant(end), b.Instant(start), r.howToStart())
	}
	if end > model.EndOfTime {
		return known, fmt.Errorf("start: job %q would end after %s", r.Job, b.Instant(model.EndOfTime))
	}
	p := jb.Def.Placement(mode, assignment, start, end)
	p.Report = model.ReportedStarted
	if r.Type == schedule.JobFinished {
		p.Report = model.ReportedFinished
	}
	return b.Reported(jb.Def, known, p, r.Type != schedule.JobStarted), nil
}

func (r *Report) howToStart() string {
	if r.Type == schedule.JobFinished {
		return `give its "start"`
	}
	return "report job.started first"
}

// mode is the one reported, or else the known one, unless the reported resources suit only another.
func (r *Report) mode(def *model.Job, known *model.Placement) (int32, error) {
	if r.Mode != nil && *r.Mode >= len(def.Modes) {
		return 0, fmt.Errorf("mode: job %q has no mode %d; it has %d, counted from 0", r.Job, *r.Mode, len(def.Modes))
	}
	if r.Mode != nil || len(def.Modes) == 1 {
		return int32(basic.ValueOr(r.Mode, 0)), nil
	}
	var suited []int32
	for i := range int32(len(def.Modes)) {
		if r.On == nil || def.Modes[i].Needs.Suits(&model.Assignment{Resources: r.On}) {
			suited = append(suited, i)
		}
	}
	switch {
	case len(suited) == 1:
		return suited[0], nil
	case known.Placed() && (len(suited) == 0 || r.On == nil || def.Modes[known.Mode].Needs.Suits(&model.Assignment{Resources: r.On})):
		return known.Mode, nil
	}
	return 0, fmt.Errorf("mode: job %q has %d modes, and nothing says which this was; give one", r.Job, len(def.Modes))
}

// assignment is the one reported, or else the known one, or the only one.
func (r *Report) assignment(m *model.Mode, mode int32, known *model.Placement) (*model.Assignment, error) {
	switch {
	case r.On != nil && len(r.On) != len(m.Needs.List):
		return nil, fmt.Errorf("resources: give one for each need of job %q, in their order: it has %d, and the event names %d", r.Job, len(m.Needs.List), len(r.On))
	case r.On != nil:
		return m.Needs.AssignmentOf(r.On), nil
	case known.Placed() && (known.Mode == mode || m.Needs.Suits(known.Assignment)):
		return m.Needs.AssignmentOf(known.Assignment.Resources), nil
	case len(m.Needs.Assignments) == 1:
		return m.Needs.Assignments[0], nil
	}
	return nil, fmt.Errorf("resources: job %q has a choice of them, and nothing says which it used; give one for each need", r.Job)
}
