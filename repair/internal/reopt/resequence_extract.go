package reopt

import (
	"cmp"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/shop"
	"reslot/schedule"
)

// An extract is a board as the shop search sees it.
type extract struct {
	board   *board.Board
	problem shop.Problem
	jobOf   []model.JobID // by task
	taskOf  []int         // by job; -1 for one that stays
	choices [][]choice    // by task and option
	// kinds holds, for each kind of job that changeovers tell apart, the first such job.
	kinds map[jobKind]model.JobID
	// partial is set if the problem leaves out some schedules, so that no proof about it counts.
	partial bool
}

type jobKind struct {
	family string
	target *schedule.Target
}

type choice struct {
	mode       int32
	assignment *model.Assignment
}

func (sub *Subproblem) extract() *extract {
	x := &extract{board: sub.Board, taskOf: make([]int, len(sub.Board.Jobs)), kinds: map[jobKind]model.JobID{}}
	for j := range sub.Board.Jobs {
		jb := &sub.Board.Jobs[j]
		x.taskOf[j] = -1
		if resequenceable(sub.Board, jb) {
			x.taskOf[j], x.jobOf = len(x.jobOf), append(x.jobOf, model.JobID(j))
		} else if jb.At.Placed() && !sub.Board.Locked(jb) {
			x.partial = true
		}
	}
	x.describe()
	return x
}

// describe fills in the problem. With the tasks lifted, the timelines show what they have to avoid.
func (x *extract) describe() {
	p := &x.problem
	current := make([]model.Placement, len(x.jobOf))
	for task, j := range x.jobOf {
		current[task] = x.board.Jobs[j].At
		x.board.Lift(j)
	}
	p.LastFixedEnd = x.board.LastEnd()
	p.Resources = make([]shop.Resource, len(x.board.Resources))
	for id := range x.board.Resources {
		p.Resources[id] = x.describeResource(&x.board.Resources[id])
	}
	for task, j := range x.jobOf {
		x.addTask(j, &current[task])
	}
	x.board.Undo(0)
	x.weigh()
}

func (x *extract) describeResource(r *board.Resource) shop.Resource {
	described := shop.Resource{Capacity: int(r.Def.Capacity)}
	for step := range r.Steps(x.board.LockLine, model.Forever) {
		if taken := r.Def.Capacity - max(0, step.Open-step.Used); taken > 0 {
			described.Blocks = append(described.Blocks, shop.Block{Start: step.Begin, End: step.End, Amount: int(taken)})
		}
	}
	if !r.Def.Sequenced {
		return described
	}
	gap := func(first, second model.JobID) int64 {
		return r.Def.LeastGap(x.board.Jobs[first].Def.Spec, x.board.Jobs[second].Def.Spec)
	}
	described.Changeover = &shop.Changeover{Gap: gap}
	for i := max(0, r.From(x.board.LockLine)-1); i < r.Len(); i++ {
		h := r.At(i)
		described.Changeover.Fixed = append(described.Changeover.Fixed, shop.Hold{Start: h.Begin, End: h.End, Kind: x.kindOf(h.Job)})
		x.partial = true
	}
	return described
}

// kindOf returns the job that stands for all with the same changeovers as j.
func (x *extract) kindOf(j model.JobID) model.JobID {
	kind := jobKind{x.board.Jobs[j].Def.Spec.Family, x.board.Jobs[j].Def.Spec.Target}
	if _, ok := x.kinds[kind]; !ok {
		x.kinds[kind] = j
	}
	return x.kinds[kind]
}

func (x *extract) addTask(j model.JobID, at *model.Placement) {
	jb := &x.board.Jobs[j]
	task := shop.Task{Kind: x.kindOf(j), Due: jb.Def.Due, Baseline: shop.Choice{Option: -1, Start: jb.Baseline.Start}, HasBaseline: jb.Baseline.Placed()}
	for _, l := range jb.Leaders {
		if leader := x.taskOf[l.Job]; leader >= 0 {
			task.After = append(task.After, shop.Link{Task: leader, Gap: l.MinGap, FromStart: l.FromStart})
		}
	}
	limits := x.board.LinkBounds(jb, board.EveryLink)
	choices := x.choicesOf(jb, at)
	for i, w := range choices {
		full := jb.Def.Placement(w.mode, w.assignment, at.Start, at.Start+jb.Def.Modes[w.mode].Length)
		if full.Same(at) {
			task.Current = shop.Choice{Option: i, Start: at.Start}
		}
		if baseline := jb.Def.Placement(w.mode, w.assignment, jb.Baseline.Start, jb.Baseline.Start+jb.Def.Modes[w.mode].Length); baseline.Same(&jb.Baseline) {
			task.Baseline.Option, task.BaselineAllowed = i, jb.MayRevert() && limits.Admits(&baseline)
		}
		task.Options = append(task.Options, x.option(jb, w, &limits))
	}
	x.problem.Tasks, x.choices = append(x.problem.Tasks, task), append(x.choices, choices)
}

func (x *extract) choicesOf(jb *board.Job, at *model.Placement) []choice {
	choices := []choice{{at.Mode, at.Assignment}}
	for i := range jb.Def.Modes {
		x.partial = x.partial || jb.Def.Modes[i].Needs.Assignments == nil || jb.Def.InPieces()
		for _, assignment := range jb.Def.Modes[i].Needs.Assignments {
			usable := jb.Def.PinAllows(assignment) && !slices.ContainsFunc(assignment.Uses, func(u model.Use) bool {
				return int64(u.Amount) > x.board.Resources[u.Resource].Def.Capacity
			})
			if usable && (int32(i) != at.Mode || !slices.Equal(assignment.Resources, at.Assignment.Resources)) {
				choices = append(choices, choice{int32(i), assignment})
			}
		}
	}
	return choices
}

func (x *extract) option(jb *board.Job, w choice, limits *model.Bounds) shop.Option {
	m := &jb.Def.Modes[w.mode]
	option := shop.Option{Length: m.Length, Setup: m.Setup, Teardown: m.Teardown}
	for _, u := range w.assignment.Uses[:len(w.assignment.Uses)*basic.Btoi(m.Length > 0)] {
		option.Uses = append(option.Uses, shop.Use{Resource: int(u.Resource), Amount: int(u.Amount)})
	}
	from, to := x.board.Span(jb, m, limits)
	var starts []model.Window
	for _, win := range m.Windows {
		if first, last := max(win.Start, from), min(win.End, to)-m.Length; first <= last {
			starts = append(starts, model.Window{Start: first, End: last})
		}
	}
	slices.SortFunc(starts, func(a, b model.Window) int { return cmp.Compare(a.Start, b.Start) })
	for _, span := range model.Union(starts) {
		option.Windows = append(option.Windows, shop.Window{First: span.Start, Last: span.End})
	}
	return option
}

// apply makes the choices if the board finds them valid and better. It reports whether the board is
// then as good as they promised.
func (x *extract) apply(choices []shop.Choice) bool {
	before, valid := x.board.Value(), true
	for task, j := range x.jobOf {
		jb, w, start := &x.board.Jobs[j], x.choices[task][choices[task].Option], choices[task].Start
		p := jb.Def.Placement(w.mode, w.assignment, start, start+jb.Def.Modes[w.mode].Length)
		valid = valid && (jb.MayRevert() && p.Same(&jb.Baseline) || p.Begin >= x.board.Earliest && x.board.Allowed(jb, &p))
		x.board.Move(j, p)
	}
	if !valid || slices.ContainsFunc(x.jobOf, func(j model.JobID) bool { return !x.board.Consistent(j) }) {
		x.board.Undo(0)
		return false
	}
	promised := x.board.Value()
	x.board.KeepIfBetter(before)
	return !promised.Less(x.board.Value())
}
