package reopt

import (
	"slices"
	"sort"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/model"
	"reslot/repair/internal/pack"
	"reslot/repair/internal/search"
)

// shareForPacking is the part of a budget that packing deserves: most of it, if priority is being
// lost and it can move most jobs.
func (sub *Subproblem) shareForPacking() float64 {
	tasks, lost := 0, int64(0)
	for j := range sub.Members {
		if jb := &sub.Board.Jobs[j]; packable(sub.Board, jb) {
			// Work on several resources at once gets only a few fixed times, so it counts for nothing here.
			tasks, lost = tasks+basic.Btoi(!jb.At.Placed() || len(jb.At.Uses()) == len(jb.At.Parts())), lost+jb.Tally.Lost
		}
	}
	if 2*tasks < sub.Members || lost == 0 || sub.Board.Weights.Makespan > 0 {
		return 0
	}
	return packingShare * float64(tasks) / float64(sub.Members)
}

// A packing is a board as the pack search sees it.
type packing struct {
	board   *board.Board
	problem pack.Problem
	jobOf   []model.JobID // by task
	choices [][]choice    // by task and option
	lanes   map[model.ResourceID][]packLane
	owners  map[*board.Owner]int
}

type packLane struct {
	id         int
	begin, end int64
}

// repack hands the packable jobs to the pack search, and keeps its answer if that is better.
func (sub *Subproblem) repack(e *search.Effort) {
	x := &packing{board: sub.Board, lanes: map[model.ResourceID][]packLane{}, owners: map[*board.Owner]int{}}
	before := sub.Board.Value()
	var was []board.Entry
	for j := range model.JobID(sub.Members) {
		if jb := &sub.Board.Jobs[j]; packable(sub.Board, jb) {
			was = append(was, board.Entry{Job: j, Was: jb.At})
			sub.Board.Lift(j)
		}
	}
	var worth, seconds float64
	for _, lifted := range was {
		if jb := &sub.Board.Jobs[lifted.Job]; x.addTask(lifted.Job, &lifted.Was) && jb.Def.Shortenable {
			_, longest := jb.Def.Lengths()
			worth, seconds = worth+float64(jb.Def.Priority), seconds+float64(longest)
		}
	}
	if len(x.jobOf) == 0 {
		sub.Board.Undo(0)
		return
	}
	x.problem.Rate = worth / max(1, seconds)
	choices := pack.Improve(&x.problem, pack.Effort{Seed: sub.search.Rand.Uint64(), Spend: func(steps int64) float64 {
		sub.Board.Steps += steps
		return e.Spent()
	}})
	for task, j := range x.jobOf {
		def := sub.Board.Jobs[j].Def
		var pieces []model.Placement
		for c := &choices[task]; c != nil && c.Option >= 0; c = c.Second {
			w := x.choices[task][c.Option]
			pieces = append(pieces, def.Placement(w.mode, w.assignment, c.Begin+def.Modes[w.mode].Setup, c.End-def.Modes[w.mode].Teardown))
		}
		if pieces != nil {
			sub.Board.Move(j, def.Join(pieces))
		}
	}
	// A job that was given a place inside the notice has no option there, and may now be out.
	sub.Board.KeepIfBetter(before)
}

func (x *packing) addTask(j model.JobID, at *model.Placement) bool {
	jb := &x.board.Jobs[j]
	task := pack.Task{Worth: float64(jb.Def.Priority), Current: pack.Choice{Option: -1, Begin: at.Begin, End: at.Finish}, Owner: x.ownerOf(jb)}
	var choices []choice
	for i := range jb.Def.Modes {
		m := &jb.Def.Modes[i]
		for _, assignment := range m.Needs.Assignments {
			if m.Length == 0 || !simple(x.board, assignment) {
				continue
			}
			p := jb.Def.Placement(int32(i), assignment, at.Start, at.End)
			add := func(option pack.Option) {
				option.Setup, option.Teardown = m.Setup, m.Teardown
				current := task.Current.Option < 0 && p.Same(at) && option.Release <= at.Begin && at.Finish <= option.Deadline
				if current {
					task.Current.Option = len(choices)
				}
				if current || len(choices) < mostOptions {
					task.Options, choices = append(task.Options, option), append(choices, choice{int32(i), assignment})
				}
			}
			if len(assignment.Uses) == 1 {
				x.eachOption(jb, m, assignment, add)
				continue
			}
			if p.Same(at) {
				x.fixedOption(m, assignment, at.Begin, at.Finish, add)
			}
			x.eachOption(jb, m, assignment, func(window pack.Option) { x.fixedOptions(m, assignment, &window, add) })
		}
	}
	if jb.Def.Split.Most > 0 {
		choices = x.addPieces(jb, at, &task, choices)
	}
	if len(choices) > 0 {
		x.problem.Tasks, x.jobOf, x.choices = append(x.problem.Tasks, task), append(x.jobOf, j), append(x.choices, choices)
	}
	return len(choices) > 0
}

// addPieces adds the options for a piece of a job that may be split.
func (x *packing) addPieces(jb *board.Job, at *model.Placement, task *pack.Task, choices []choice) []choice {
	task.Split = pack.Split{Piece: max(1, jb.Def.Split.Least), Least: jb.Def.Modes[0].Least, Full: jb.Def.Modes[0].Length}
	var current []model.Placement
	if at.Split() {
		current = at.Parts()
	}
	held, most := [2]pack.Choice{{Option: -1}, {Option: -1}}, len(choices)+mostOptions
	for i, m := range jb.Def.Modes {
		m.Least = task.Split.Piece
		for _, assignment := range m.Needs.Assignments {
			if !halvable(x.board, jb.Def, &jb.Def.Modes[i], assignment) {
				continue
			}
			x.eachOption(jb, &m, assignment, func(option pack.Option) {
				wanted := len(choices) < most
				for k, piece := range current {
					if p := jb.Def.Placement(int32(i), assignment, piece.Start, piece.End); p.Same(&piece) && option.Release <= p.Begin && p.Finish <= option.Deadline {
						held[k], wanted = pack.Choice{Option: len(choices), Begin: p.Begin, End: p.Finish}, true
					}
				}
				if wanted {
					option.Piece, option.Setup, option.Teardown = true, m.Setup, m.Teardown
					task.Options, choices = append(task.Options, option), append(choices, choice{int32(i), assignment})
				}
			})
		}
	}
	if held[0].Option >= 0 && held[1].Option >= 0 {
		task.Current = held[0]
		task.Current.Second = &held[1]
	}
	return choices
}

// ownerOf lists a lifted job's owner, with what the jobs that stand still leave of its floor and quota.
func (x *packing) ownerOf(jb *board.Job) int {
	o := x.board.OwnerOf(jb.Def)
	if o != nil && x.owners[o] == 0 {
		x.problem.Owners = append(x.problem.Owners, pack.Owner{Floor: o.Short(), Quota: max(0, o.Quota-o.Work)})
		x.owners[o] = len(x.problem.Owners)
	}
	return x.owners[o]
}

// eachOption visits each overlap of a window and a lane that is long enough.
func (x *packing) eachOption(jb *board.Job, m *model.Mode, assignment *model.Assignment, visit func(pack.Option)) {
	lanes := x.lanesOf(assignment.Uses[0].Resource)
	from, to := x.board.Span(jb, m, &model.Unbounded)
	least := m.Setup + m.Least + m.Teardown
	for _, w := range x.board.Windows(jb, m, assignment, from, to) {
		begin, end := max(w.Start, from)-m.Setup, min(w.End, to, model.EndOfTime-m.Teardown)+m.Teardown
		for i := sort.Search(len(lanes), func(i int) bool { return lanes[i].end > begin }); i < len(lanes) && lanes[i].begin < end; i++ {
			if release, deadline := max(begin, lanes[i].begin), min(end, lanes[i].end); deadline-release >= least {
				visit(pack.Option{Lane: lanes[i].id, Release: release, Deadline: deadline, Least: least, Full: m.Hold()})
			}
		}
	}
}

// fixedOptions visits a few times spread over a window of an assignment's first resource, at both lengths.
func (x *packing) fixedOptions(m *model.Mode, assignment *model.Assignment, window *pack.Option, visit func(pack.Option)) {
	room := min(window.Deadline-window.Release, fixedTimes*fixedTimes*window.Full)
	for _, length := range slices.Compact([]int64{window.Least, min(window.Full, room)}) {
		stride := max(1, (room-length)/(fixedTimes-1))
		for begin := window.Release; begin+length <= window.Release+room; begin += stride {
			x.fixedOption(m, assignment, begin, begin+length, visit)
		}
	}
}

func (x *packing) fixedOption(m *model.Mode, assignment *model.Assignment, begin, end int64, visit func(pack.Option)) {
	var held []int
	for _, u := range assignment.Uses {
		lanes := x.lanesOf(u.Resource)
		i := sort.Search(len(lanes), func(i int) bool { return lanes[i].end >= end })
		if i == len(lanes) || lanes[i].begin > begin {
			return
		}
		held = append(held, lanes[i].id)
	}
	visit(pack.Option{Lane: held[0], Also: held[1:], Release: begin, Deadline: end, Least: end - begin, Full: end - begin, Cut: m.Hold() - (end - begin)})
}

func (x *packing) lanesOf(r model.ResourceID) []packLane {
	lanes, known := x.lanes[r]
	if known {
		return lanes
	}
	for step := range x.board.Resources[r].Steps(x.board.Earliest, x.board.Latest) {
		if step.Open > step.Used {
			lanes = append(lanes, packLane{x.problem.Lanes, step.Begin, step.End})
			x.problem.Lanes++
		}
	}
	x.lanes[r] = lanes
	return lanes
}
