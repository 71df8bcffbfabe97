package shop

// none stands for a missing task, option or machine.
const none = -1

// model is a Problem laid out for search.
type model struct {
	*Problem
	gapCache
	tasks []task
	// origin is the time from which the makespan is priced, so that costs stay small.
	origin int64
	// hasBaselines tells that some task costs more away from its baseline.
	hasBaselines bool
	// hasDues tells that some task pays for lateness.
	hasDues bool
}

type task struct {
	options       []option
	after, before []arc
	due, late     int64
	baseline      Choice
	kind          int32
	hasBaseline   bool
	// canStay tells that its baseline is possible if the other tasks give way.
	canStay bool
}

type option struct {
	length, setup, teardown, cost int64
	// windows are the starts that the option's Windows allow and the Blocks leave room for.
	windows []Window
	uses    []Use
	// lanes are the resources among uses that have a Changeover.
	lanes []int32
}

// arc is a Link seen from one of its ends.
type arc struct {
	task      int32
	fromStart bool
	gap       int64
}

// lag is the least distance between the two starts, given the length of the earlier task.
func (a arc) lag(length int64) int64 {
	if a.fromStart {
		return a.gap
	}
	return a.gap + length
}

func newModel(p *Problem) *model {
	m := &model{Problem: p, gapCache: newGapCache(p.Resources), tasks: make([]task, len(p.Tasks)), origin: p.LastFixedEnd}
	for i := range p.Tasks {
		m.addTask(int32(i))
	}
	return m
}

func (m *model) addTask(i int32) {
	from, t := &m.Tasks[i], &m.tasks[i]
	t.kind, t.options = from.Kind, make([]option, len(from.Options))
	for k := range from.Options {
		t.options[k] = m.newOption(from, k)
	}
	if from.Due < Forever {
		t.due, t.late = from.Due, from.LateWeight
		m.hasDues = m.hasDues || t.late > 0
	}
	if from.HasBaseline && m.MoveWeight+m.ShiftWeight > 0 {
		t.baseline, t.hasBaseline, m.hasBaselines = from.Baseline, true, true
		t.canStay = t.baseline.Option != none && allows(t.options[t.baseline.Option].windows, t.baseline.Start)
	}
	for _, link := range from.After {
		t.after = append(t.after, arc{int32(link.Task), link.FromStart, link.Gap})
		earlier := &m.tasks[link.Task]
		earlier.before = append(earlier.before, arc{i, link.FromStart, link.Gap})
	}
	m.origin = max(m.origin, from.Current.Start)
}

func (m *model) newOption(t *Task, k int) option {
	from := &t.Options[k]
	o := option{length: from.Length, setup: from.Setup, teardown: from.Teardown, cost: from.Cost, uses: from.Uses}
	o.windows = m.openStarts(from, t.allowedStarts(k))
	for _, use := range from.Uses {
		if changeover := m.Resources[use.Resource].Changeover; changeover != nil {
			o.windows, o.lanes = changeover.keepClear(o.windows, from, t.Kind), append(o.lanes, int32(use.Resource))
		}
	}
	return o
}

// price is what a task costs in a place, the makespan aside.
func (m *model) price(t *task, at Choice) int64 {
	o := &t.options[at.Option]
	cost := o.cost + t.late*max(0, at.Start+o.length-t.due)
	if t.hasBaseline && at != t.baseline {
		cost += m.MoveWeight + m.ShiftWeight*max(at.Start-t.baseline.Start, t.baseline.Start-at.Start)
	}
	return cost
}

// priceEnd is what the makespan costs if the last task ends then.
func (m *model) priceEnd(end int64) int64 {
	return m.MakespanWeight * (max(end, m.LastFixedEnd) - m.origin)
}

func (m *model) cost(plan []Choice) int64 {
	cost := m.priceEnd(m.lastEnd(plan))
	for i, at := range plan {
		cost += m.price(&m.tasks[i], at)
	}
	return cost
}

func (m *model) lastEnd(plan []Choice) int64 {
	end := m.LastFixedEnd
	for i, at := range plan {
		end = max(end, at.Start+m.tasks[i].options[at.Option].length)
	}
	return end
}

// wait is the time before which a task should not start, if it is wanted at a place. Starting
// sooner than its baseline only pays when that makes room for others.
func (m *model) wait(t *task, at Choice) int64 {
	switch {
	case t.hasBaseline && m.ShiftWeight > 0:
		return min(at.Start, t.baseline.Start)
	case t.canStay && at.Option == t.baseline.Option && at.Start >= t.baseline.Start:
		return t.baseline.Start
	}
	return -Forever
}

// fitsTwice reports whether a use leaves room on its resource for another as large.
func (m *model) fitsTwice(use Use) bool { return 2*use.Amount <= m.Resources[use.Resource].Capacity }
