package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// An option is one way to do a job, with the windows that are long enough for it.
type option struct {
	mode       int32
	assignment *model.Assignment
	windows    []model.Window
}

// nameClosure says why a job's resources are not there in its windows, for each way to do it. A resource
// is named only if it alone rules that way out, and an outage only if the way would be open without outages.
func (e *Explainer) nameClosure(jb *board.Job, d *diagnosis) {
	d.obstacle, d.text = schedule.ResourceClosed, "its resources are never open together for long enough"
	options := e.options(jb)
	var causes []string
	for i := range options {
		cause, cleared := e.whyClosed(jb, &options[i])
		if cleared.Placed() && d.obstacle != schedule.ResourceOutage {
			d.obstacle, d.feasibility.At = schedule.ResourceOutage, cleared
		}
		causes = basic.AppendNew(causes, cause)
	}
	switch {
	case len(causes) > mostCauses && d.obstacle == schedule.ResourceOutage:
		d.text = "no choice of its resources is up and open for long enough"
	case len(causes) > 0 && len(causes) <= mostCauses:
		d.text = strings.Join(causes, ", and ")
	}
}

// options lists the ways to do a job that have a window, or none if there are too many.
func (e *Explainer) options(jb *board.Job) (options []option) {
	limits := jb.Def.PinBounds()
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		if m.Needs.Assignments == nil || len(options)+len(m.Needs.Assignments) > mostOptions {
			return nil
		}
		from, to := e.board.Span(jb, m, &limits)
		for _, assignment := range m.Needs.Assignments {
			if to-from < m.Least || !jb.Def.PinAllows(assignment) {
				continue
			}
			o := option{mode: int32(i), assignment: assignment}
			for _, w := range e.board.Windows(jb, m, assignment, from, to) {
				if first, last := max(w.Start, from), min(w.End, to); last-first >= m.Least && first <= limits.LastStart {
					o.windows = append(o.windows, model.Window{Start: first, End: min(last, limits.LastStart+m.Least)})
				}
			}
			if len(o.windows) > 0 {
				options = append(options, o)
			}
		}
	}
	return options
}

// whyClosed words what rules out one way to do a job. If that is outages, it also returns the first place
// that the job would have without them.
func (e *Explainer) whyClosed(jb *board.Job, o *option) (cause string, cleared model.Placement) {
	uses, m := o.assignment.Uses, &jb.Def.Modes[o.mode]
	for _, u := range uses {
		if def := e.board.Resources[u.Resource].Def; int64(u.Amount) > def.Capacity {
			return fmt.Sprintf("it needs %d of %s, which has %d", u.Amount, def.Spec.ID, def.Capacity), cleared
		}
	}
	view, own := e.withoutOutages(uses, o.windows[0].Start-m.Setup, slices.MaxFunc(o.windows, byEnd).End+m.Teardown)
	start, onlyOutages := firstOpen(view, m, own, o.windows)
	if onlyOutages {
		view, own, cleared = &e.board, uses, jb.Def.Placement(o.mode, o.assignment, start, start+m.Least)
	}
	var names []string
	for i, u := range uses {
		def := e.board.Resources[u.Resource].Def
		_, open := firstOpen(view, m, own[i:i+1], o.windows)
		switch {
		case !open && onlyOutages:
			return e.describeOutages(def, u, m, o.windows), cleared
		case !open:
			return def.Spec.ID + " is not open for long enough in its windows", cleared
		}
		names = append(names, def.Spec.ID)
	}
	if onlyOutages {
		return "outages leave " + strings.Join(names, " and ") + " too little time together", cleared
	}
	return strings.Join(names, " and ") + " are never open together for long enough", cleared
}

func firstOpen(b *board.View, m *model.Mode, uses []model.Use, windows []model.Window) (start int64, ok bool) {
	for _, w := range windows {
		if start, ok = b.FirstOpen(m, &model.Assignment{Uses: uses}, w.Start, w.End); ok {
			break
		}
	}
	return start, ok
}

func byEnd(a, b model.Window) int { return cmp.Compare(a.End, b.End) }

// withoutOutages returns a board that has only the resources used, open over [from, to) as if they had no
// outages, and the same uses on that board.
func (e *Explainer) withoutOutages(uses []model.Use, from, to int64) (*board.View, []model.Use) {
	view, own := e.board.Copy(), slices.Clone(uses)
	view.Resources = make([]board.Resource, len(uses))
	for i, u := range uses {
		r := &view.Resources[i]
		r.Def, own[i].Resource = e.board.Resources[u.Resource].Def.WithOutages(nil), model.ResourceID(i)
		r.Reset()
		r.Reopen(from, to)
	}
	return &view, own
}

// describeOutages words the outages of a resource that lie over a job's windows.
func (e *Explainer) describeOutages(def *model.Resource, u model.Use, m *model.Mode, windows []model.Window) string {
	var over []schedule.Outage
	for _, o := range def.Spec.Outages {
		if slices.ContainsFunc(windows, func(w model.Window) bool { return o.Start.Unix() < w.End+m.Teardown && outage.End(o) > w.Start-m.Setup }) {
			over = append(over, o)
		}
	}
	slices.SortFunc(over, func(a, b schedule.Outage) int { return cmp.Compare(a.Start.Unix(), b.Start.Unix()) })
	several := "outages of " + def.Spec.ID + " leave it too little time"
	if len(over) == 0 {
		return several
	}
	state, last := "is down", over[0]
	for _, o := range over {
		left := def.Capacity - int64(basic.ValueOr(o.Amount, int(def.Capacity)))
		if o.Start.Unix() > outage.End(last) || left > 0 && len(over) > 1 {
			return several
		}
		if left > 0 {
			state = fmt.Sprintf("is down to %d of the %d that it needs", left, u.Amount)
		}
		if outage.End(o) > outage.End(last) {
			last = o
		}
	}
	if over[0].Start.Unix() > e.board.Earliest {
		state += " from " + over[0].Start.String()
	}
	if last.Expected > 0 {
		return fmt.Sprintf("%s %s, and is expected back at %s", def.Spec.ID, state, last.End)
	}
	return fmt.Sprintf("%s %s until %s", def.Spec.ID, state, cmp.Or(last.End.String(), "it is restored"))
}
