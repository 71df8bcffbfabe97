package encode

import (
	"slices"

	"github.com/go-json-experiment/json"

	"reslot/internal/parallel"
	"reslot/schedule"
)

// Problem returns a problem's JSON in pieces, to be joined. Its jobs come last, and are written on every core.
func Problem(p *schedule.Problem) (pieces [][]byte, err error) {
	const jobsAtOnce = 1024
	frame, err := json.Marshal(struct {
		*schedule.Problem
		Jobs struct{} `json:"jobs,omitzero"`
	}{Problem: p})
	if err != nil {
		return nil, err
	}
	jobs, err := parallel.Shares(len(p.Jobs), jobsAtOnce, func(from, to int) ([]byte, error) {
		var w Writer
		for i := from; i < to; i++ {
			if i > 0 {
				w.raw(",")
			}
			w.Job(&p.Jobs[i])
			if i == from {
				w.Bytes = slices.Grow(w.Bytes, min(len(w.Bytes), 1024)*(to-from)) // the others are likely much the same
			}
		}
		return w.Bytes, w.Err
	})
	return slices.Concat([][]byte{frame[:len(frame)-1], []byte(`,"jobs":[`)}, jobs, [][]byte{[]byte("]}")}), err
}

// Job writes a job.
func (w *Writer) Job(j *schedule.Job) {
	w.raw("{")
	w.member("id").text(j.ID)
	optionalNumber(w, "priority", j.Priority)
	w.modeMembers(&j.Mode)
	optionalList(w, "modes", j.Modes, (*Writer).mode)
	w.optionalInstant("due", j.Due)
	optionalList(w, "after", j.After, (*Writer).link)
	w.optionalText("group", j.Group)
	optionalValue(w, "pin", j.Pin)
	w.flag("preempts", j.Preempts)
	w.flag("asap", j.ASAP)
	w.flag("pause", j.Pause)
	optionalValue(w, "split", j.Split)
	optionalMap(w, "takes", j.Takes)
	optionalMap(w, "gives", j.Gives)
	w.optionalText("owner", j.Owner)
	w.optionalText("family", j.Family)
	optionalValue(w, "target", j.Target)
	optionalValue(w, "sky", j.Sky)
	optionalMap(w, "labels", j.Labels)
	optionalValue(w, "cadence", j.Cadence)
	w.raw("}")
}

func (w *Writer) mode(m *schedule.Mode) {
	w.raw("{")
	w.modeMembers(m)
	w.raw("}")
}

func (w *Writer) modeMembers(m *schedule.Mode) {
	optionalNumber(w, "duration", m.Duration)
	optionalNumber(w, "min_duration", m.MinDuration)
	optionalNumber(w, "setup", m.Setup)
	optionalNumber(w, "teardown", m.Teardown)
	optionalList(w, "needs", m.Needs, (*Writer).need)
	optionalList(w, "windows", m.Windows, (*Writer).window)
	optionalNumber(w, "penalty", m.Penalty)
}

func (w *Writer) need(n *schedule.Need) {
	one := n.Amount == 0 || n.Amount == 1
	switch {
	case len(n.Any) == 1 && one:
		w.text(n.Any[0])
		return
	case len(n.Any) == 1:
		w.raw("{")
		w.optionalText("resource", n.Any[0])
	default:
		w.raw("{")
		if n.Any != nil {
			w.member("any").texts(n.Any)
		}
	}
	if !one {
		w.member("amount").number(int64(n.Amount))
	}
	w.raw("}")
}

func (w *Writer) window(window *schedule.Window) {
	if window.Start.IsZero() || window.End.IsZero() || window.Penalty != 0 {
		w.raw("{")
		w.optionalInstant("start", window.Start)
		w.optionalInstant("end", window.End)
		if window.Penalty != 0 {
			w.member("penalty").number(window.Penalty)
		}
		w.raw("}")
		return
	}
	w.raw("[")
	w.instant(window.Start)
	w.raw(",")
	w.instant(window.End)
	w.raw("]")
}

func (w *Writer) link(l *schedule.Link) {
	if *l == (schedule.Link{Job: l.Job}) {
		w.text(l.Job)
	} else {
		w.Value(l)
	}
}

// Standing writes a job's place and reason.
func (w *Writer) Standing(s *schedule.Standing) {
	w.raw("{")
	w.member("job").text(s.Job)
	if s.Placement != nil {
		w.member("placement").placement(s.Placement)
	}
	w.optionalText("reason", s.Reason)
	w.raw("}")
}

// Change writes one change of an update.
func (w *Writer) Change(c *schedule.Change) {
	w.raw("{")
	w.member("job").text(c.Job)
	w.member("reason").text(c.Reason)
	w.member("from").placement(c.From)
	w.member("to").placement(c.To)
	w.optionalInstant("due", c.Due)
	w.flag("removed", c.Removed)
	w.raw("}")
}

func (w *Writer) placement(p *schedule.Placement) {
	if p == nil {
		w.raw("null")
		return
	}
	w.raw("{")
	w.member("start").instant(p.Start)
	w.member("end").instant(p.End)
	w.member("resources").texts(p.Resources)
	if p.Mode != 0 {
		w.member("mode").number(int64(p.Mode))
	}
	w.optionalText("state", string(p.State))
	if len(p.Pieces) > 0 {
		list(w.member("pieces"), p.Pieces, (*Writer).placement)
	}
	w.raw("}")
}
