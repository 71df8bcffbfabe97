package shop

// graph is a plan as an order of work on each machine, for problems in which no task holds more
// than one resource and no resource serves two tasks at once.
type graph struct {
	*search
	// nodes holds the tasks, then one node for each machine, which closes the ring of its tasks,
	// and last the node that tasks on no machine have on both sides.
	nodes []node
	// order lists each task after all that come before it, by link or on its machine.
	order []int32
	// marked and held are scratch space for reordering.
	marked []bool
	held   []int32
}

type node struct {
	start int64
	// length is that of the work, and span that of the work and its teardown.
	length, span, setup int64
	// lead is the setup and the changeover from prev.
	lead         int64
	prev, next   int32
	rank, option int32
	// ready and due are the first and last start that the links alone allow; latest is the last
	// start that the machine allows too.
	ready, due, latest int64
	// open is the first of the option's windows, which is often the only one.
	open          Window
	after, before []arc
	windows       []Window
}

// free is when the node's machine can begin the next hold.
func (n *node) free() int64 { return n.start + n.span }

// firstStart is the first start in the node's windows that is not before from, or Forever.
func (n *node) firstStart(from int64) int64 {
	if from <= n.open.Last {
		return max(from, n.open.First)
	}
	return firstStart(n.windows, from)
}

// lastStart is the last start in the node's windows that is not after limit, or else limit.
func (n *node) lastStart(limit int64) int64 {
	if limit <= n.open.Last {
		return limit
	}
	return lastStart(n.windows, limit)
}

// isDisjunctive reports whether a graph can stand for the problem's plans.
func (m *model) isDisjunctive() bool {
	for i := range m.tasks {
		for _, o := range m.tasks[i].options {
			if len(o.uses) > 1 || len(o.uses) == 1 && m.fitsTwice(o.uses[0]) {
				return false
			}
		}
	}
	return true
}

func newGraph(s *search) *graph {
	size := len(s.tasks) + len(s.Resources) + 1
	g := &graph{search: s, nodes: make([]node, size), marked: make([]bool, size)}
	for i := range s.tasks {
		g.nodes[i].after, g.nodes[i].before = s.tasks[i].after, s.tasks[i].before
	}
	return g
}

func (g *graph) isTask(v int32) bool { return int(v) < len(g.tasks) }

// nowhere is the neighbour of the tasks that are on no machine.
func (g *graph) nowhere() int32 { return int32(len(g.nodes) - 1) }

// machine returns the node that closes the ring in which an option puts a task.
func (g *graph) machine(v int32, option int) int32 {
	if uses := g.tasks[v].options[option].uses; len(uses) > 0 {
		return int32(len(g.tasks) + uses[0].Resource)
	}
	return g.nowhere()
}

// load takes the options and the order of starts from a plan, which need not be valid.
func (g *graph) load(plan []Choice) {
	for v := int32(len(g.tasks)); int(v) < len(g.nodes); v++ {
		g.nodes[v] = node{start: -2 * Forever, latest: 2 * Forever, prev: v, next: v, rank: none}
	}
	g.order = g.sorter.byStart(g.order, plan)
	for rank, v := range g.order {
		g.nodes[v].rank = int32(rank)
		g.setOption(v, plan[v].Option)
		g.link(v, g.nodes[g.machine(v, plan[v].Option)].prev)
	}
	g.spend(100 * len(plan))
}

func (g *graph) save(plan []Choice) {
	for v := range plan {
		plan[v] = g.nodes[v].choice()
	}
}

func (n *node) choice() Choice { return Choice{int(n.option), n.start} }

func (g *graph) setOption(v int32, option int) {
	n, o := &g.nodes[v], &g.tasks[v].options[option]
	n.option, n.length, n.span, n.setup = int32(option), o.length, o.length+o.teardown, o.setup
	n.windows, n.open = o.windows, Window{Forever, Forever}
	if len(o.windows) > 0 {
		n.open = o.windows[0]
	}
}

// unlink takes a task off its machine.
func (g *graph) unlink(v int32) {
	n := &g.nodes[v]
	g.nodes[n.prev].next, g.nodes[n.next].prev = n.next, n.prev
	g.updateLead(n.next)
	n.prev, n.next = g.nowhere(), g.nowhere()
}

// link puts a task behind prev on that node's machine. It leaves the order to reorder.
func (g *graph) link(v, prev int32) {
	n := &g.nodes[v]
	n.prev, n.next = prev, g.nodes[prev].next
	if prev != g.nowhere() {
		g.nodes[prev].next, g.nodes[n.next].prev = v, v
	}
	n.lead = n.setup
	g.updateLead(v)
	g.updateLead(n.next)
}

func (g *graph) updateLead(v int32) {
	if g.hasChangeovers() && g.isTask(v) {
		n := &g.nodes[v]
		n.lead = n.setup + g.between(g.optionOf(v), n.prev, v)
	}
}

func (g *graph) optionOf(v int32) *option { return &g.tasks[v].options[g.nodes[v].option] }

// between is the changeover from one node to the next on an option's machine.
func (g *graph) between(o *option, first, second int32) int64 {
	if o.lanes == nil {
		return 0
	}
	return g.changeover(o.lanes[0], first, second)
}

// changeover is apart from between so that the common case is inlined.
func (g *graph) changeover(resource, first, second int32) int64 {
	if !g.isTask(first) || !g.isTask(second) {
		return 0
	}
	g.spend(5)
	return g.gap(resource, g.tasks[first].kind, g.tasks[second].kind)
}
