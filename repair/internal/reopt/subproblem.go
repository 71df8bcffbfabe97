package reopt

import (
	"slices"
	"sort"

	"reslot/repair/internal/board"
	"reslot/repair/internal/chance"
	"reslot/repair/internal/dispatch"
	"reslot/repair/internal/model"
	"reslot/repair/internal/search"
)

// A Subproblem is a part of a board, copied so that it can be searched apart. Its members may move;
// the jobs around them are there as they were, fixed.
type Subproblem struct {
	Board  *board.Board
	search *search.Search
	// origin is each job's index on the live board, and was its placement there. Members come first.
	origin  []model.JobID
	was     []model.Placement
	Members int
	before  board.Value
	// proved is set once no better result can exist.
	proved bool
	// rule, if set, is a dispatching rule that plans the members better than they were.
	rule *dispatch.Rule
}

// A copier copies a subproblem from the live board.
type copier struct {
	live       *board.Board
	rng        *chance.Source
	part       *board.Board
	index      map[model.JobID]model.JobID
	origin     []model.JobID
	begin, end int64
}

// Whole copies all that may still move.
func Whole(s *search.Search) *Subproblem {
	b := s.Board
	c := newCopier(s, b.LockLine, model.Forever)
	for j := range b.Jobs {
		c.enlist(model.JobID(j))
	}
	all := make([]model.ResourceID, len(b.Resources))
	for r := range all {
		all[r] = model.ResourceID(r)
	}
	return c.cut(all)
}

// Window copies the jobs that begin from a time on, on some resources, up to about a number of holds,
// with the waiting jobs that could go there. It also returns where the next subproblem would begin.
func Window(s *search.Search, begin int64, block []model.ResourceID, holds int) (_ *Subproblem, next int64) {
	b := s.Board
	next = windowEnd(b, block, begin, holds)
	c := newCopier(s, begin, next)
	for _, id := range block {
		r := &b.Resources[id]
		for i, end := r.From(begin), r.From(next); i < end; i++ {
			c.enlist(r.At(i).Job)
			c.end = max(c.end, r.At(i).End)
		}
	}
	c.enlistWaiting(block, holds/2)
	c.enlistLinked(2 * holds)
	return c.cut(c.resourcesInReach(block)), next
}

func holdsBetween(b *board.Board, block []model.ResourceID, begin, end int64) (n int) {
	for _, r := range block {
		n += b.Resources[r].From(end) - b.Resources[r].From(begin)
	}
	return n
}

func newCopier(s *search.Search, begin, end int64) *copier {
	part := &board.Board{View: board.View{Rules: s.Board.Rules, Resources: make([]board.Resource, len(s.Board.Resources)), FixedEnd: -model.Forever}}
	part.MayPreempt = false
	return &copier{live: s.Board, rng: &s.Rand, part: part, index: map[model.JobID]model.JobID{}, begin: begin, end: end}
}

// enlist makes a job a member, if it may move and lies within the subproblem.
func (c *copier) enlist(j model.JobID) {
	jb := &c.live.Jobs[j]
	if jb.Def == nil || c.live.Locked(jb) || jb.At.Placed() && jb.At.Begin < c.begin || slices.Contains(c.live.Interrupted, j) {
		return
	}
	if jb.At.Split() && jb.At.Finish > c.end {
		return
	}
	if _, closes := jb.Def.Hull(); jb.At.Placed() || closes > c.live.Earliest {
		c.include(j)
	}
}

func (c *copier) include(j model.JobID) {
	if _, ok := c.index[j]; !ok {
		c.index[j] = model.JobID(len(c.origin))
		c.origin = append(c.origin, j)
	}
}

func (c *copier) enlistWaiting(block []model.ResourceID, most int) {
	var found []model.JobID
	for _, r := range block {
		found = c.live.Waiting.Find(found, r, c.begin, c.end)
	}
	slices.Sort(found)
	found = slices.DeleteFunc(slices.Compact(found), func(j model.JobID) bool {
		return c.live.Jobs[j].At.Placed() || !c.live.LeadersPlaced(&c.live.Jobs[j]) // that one comes with its leader
	})
	chance.Shuffle(c.rng, found)
	for _, j := range found[:min(most, len(found))] {
		c.enlist(j)
	}
}

// enlistLinked adds the members' leaders, followers and groups where those are waiting or hold nothing.
func (c *copier) enlistLinked(most int) {
	seen := map[*board.Group]bool{}
	for i := 0; i < len(c.origin) && len(c.origin) < most; i++ {
		c.eachRelative(c.origin[i], seen, func(j model.JobID) {
			if at := &c.live.Jobs[j].At; !at.Placed() || len(at.Uses()) == 0 && at.Finish <= c.end {
				c.enlist(j)
			}
		})
	}
}

func (c *copier) eachRelative(j model.JobID, seen map[*board.Group]bool, visit func(model.JobID)) {
	jb := &c.live.Jobs[j]
	for _, l := range jb.Leaders {
		visit(l.Job)
	}
	for _, l := range jb.Followers {
		visit(l.Job)
	}
	if jb.Group != nil && !seen[jb.Group] {
		seen[jb.Group] = true
		for _, member := range jb.Group.Members {
			visit(member)
		}
	}
}

// resourcesInReach returns the block, all that members hold, and up to a limit what else they could use.
func (c *copier) resourcesInReach(block []model.ResourceID) []model.ResourceID {
	reach, listed := slices.Clone(block), make([]bool, len(c.live.Resources))
	for _, r := range block {
		listed[r] = true
	}
	add := func(list []model.ResourceID, most int) {
		for _, r := range list {
			if !listed[r] && len(reach) < most {
				reach, listed[r] = append(reach, r), true
			}
		}
	}
	for _, j := range c.origin {
		jb := &c.live.Jobs[j]
		for _, p := range [...]*model.Placement{&jb.At, &jb.Baseline} {
			for i := 0; p.Placed() && i < len(p.Parts()); i++ {
				add(p.Parts()[i].Assignment.Resources, len(listed))
			}
		}
		for i := range jb.Def.Modes {
			add(jb.Def.Modes[i].Needs.Resources, mostResources)
		}
	}
	return reach
}

// cut copies the members, what surrounds them, and the given resources. The others are closed.
func (c *copier) cut(open []model.ResourceID) *Subproblem {
	members := len(c.origin)
	seen := map[*board.Group]bool{}
	for _, j := range c.origin[:members] {
		c.eachRelative(j, seen, c.include)
	}
	for r := range c.part.Resources {
		c.part.Resources[r].Def, c.part.Resources[r].Traces = c.live.Resources[r].Def, c.live.Resources[r].Traces
		c.part.Resources[r].Reset()
	}
	for _, r := range open {
		c.copyResource(r)
	}
	c.part.Earliest, c.part.Latest = max(c.part.Earliest, c.begin), min(c.part.Latest, c.end)
	cut := &Subproblem{origin: c.origin, was: make([]model.Placement, len(c.origin)), Members: members}
	c.part.Jobs = make([]board.Job, len(c.origin))
	groups := map[*board.Group]*board.Group{}
	for i := range c.origin {
		cut.was[i] = c.copyJob(model.JobID(i), i < members, groups)
	}
	c.part.CopyLedgers(c.live, c.origin[:members], c.begin, c.end)
	if c.live.Ends.Time() > -model.Forever {
		if last, ok := c.index[c.live.Ends.ID()]; !ok || int(last) >= members {
			c.part.FixedEnd = c.live.LastEnd()
		}
	}
	cut.Board, cut.search, cut.before = c.part, search.New(c.part), c.part.Value()
	return cut
}

func (c *copier) copyResource(id model.ResourceID) {
	live, part := &c.live.Resources[id], &c.part.Resources[id]
	for step := range live.Profile.Steps(c.begin, c.end) {
		part.SetOpen(step.Begin, step.End, step.Open)
	}
	for _, h := range live.Neighbours(live.Overlapping(nil, c.begin, c.end), c.begin, c.end) {
		c.include(h.Job)
	}
}

func (c *copier) copyJob(j model.JobID, member bool, groups map[*board.Group]*board.Group) model.Placement {
	live, jb := &c.live.Jobs[c.origin[j]], &c.part.Jobs[j]
	*jb = board.Job{Def: live.Def, Baseline: live.Baseline, BaselineLost: live.BaselineLost, Fixed: !member}
	// A baseline outside the subproblem is out of its sight, so it cannot tell whether there is room.
	jb.BaselineLost = jb.BaselineLost || jb.Baseline.Placed() && (jb.Baseline.Begin < c.begin || jb.Baseline.Finish > c.end)
	jb.Leaders, jb.Followers = c.copyLinks(live.Leaders), c.copyLinks(live.Followers)
	if live.Group != nil {
		if groups[live.Group] == nil {
			groups[live.Group] = &board.Group{}
		}
		jb.Group = groups[live.Group]
		jb.Group.Members = append(jb.Group.Members, j)
	}
	if member {
		c.part.CountJob(jb.Def, 1)
	}
	c.part.Set(j, live.At)
	return live.At
}

func (c *copier) copyLinks(links []model.Link) []model.Link {
	var copied []model.Link
	for _, l := range links {
		if j, ok := c.index[l.Job]; ok {
			l.Job = j
			copied = append(copied, l)
		}
	}
	return copied
}

// Seed starts the subproblem's search afresh.
func (sub *Subproblem) Seed(seed uint64) { sub.search.Reset(seed, 0) }

// windowEnd returns the time by which a block has begun about a number of holds, or Forever if few are left then.
func windowEnd(b *board.Board, block []model.ResourceID, begin int64, holds int) (next int64) {
	last := b.LastEnd()
	next = begin + 1 + int64(sort.Search(int(max(0, last-begin)), func(width int) bool {
		return holdsBetween(b, block, begin, begin+1+int64(width)) >= holds
	}))
	if holdsBetween(b, block, next, model.Forever) < holds/4 {
		next = model.Forever
	}
	return next
}
