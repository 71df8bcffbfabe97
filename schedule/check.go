package schedule

import (
	"fmt"
	"maps"
	"slices"
)

// Violation is one way in which a placement breaks a rule.
type Violation struct {
	Job string `json:"job"`
	// Resource is set if the rule is a resource's.
	Resource string `json:"resource,omitzero"`
	Rule     Rule   `json:"rule"`
	// Message says what is wrong in a sentence that names the job.
	Message string `json:"message"`
}

// String returns the message.
func (v Violation) String() string { return v.Message }

// Rule is a kind of rule that a schedule keeps.
type Rule string

// The rules.
const (
	RuleMode     Rule = "mode"     // the job and its mode exist, and the length and resources suit them
	RuleHorizon  Rule = "horizon"  // the hold lies between the problem's start and end
	RuleWindow   Rule = "window"   // the work lies in a window of the job, and the hold in the windows and hours of its resources
	RuleSky      Rule = "sky"      // the target can be observed throughout the work
	RulePin      Rule = "pin"      // the job is where it is pinned
	RuleLink     Rule = "link"     // the jobs that it follows are placed, within the gaps
	RuleGroup    Rule = "group"    // a group is placed whole, or not at all
	RuleCapacity Rule = "capacity" // no more of a resource is held than it has
	RuleOutage   Rule = "outage"   // no more of a resource is held than its outages leave
	RuleGap      Rule = "gap"      // neighbours leave time for the changeover and the slew
	RulePieces   Rule = "pieces"   // the job pauses or is split only as it may
	RuleStock    Rule = "stock"    // a stock stays from 0 to its max
	RuleQuota    Rule = "quota"    // an owner has no more work than its quota
)

type checker struct {
	*ledger
	placed     map[string]*booking
	calendars  map[*Resource]*calendar
	violations []Violation
}

// Check lists the rules that p.Placements break as of p.Now, in a fixed order. It shares no code with
// the engine, and takes O(n log n) time. An unscheduled job breaks no rule, and Notice binds none.
//
// A placement with a State is a fact, and is not judged. A job whose hold began before now is only
// presumed to have started. It is judged, except that its group no longer binds, and its links only
// towards a fact. It must give way to a fact, unless it could have been done whole since that ended.
// Other clashes among these two kinds are excused, but a job that has not begun must give way to both.
func Check(p *Problem) []Violation {
	c := checker{ledger: newLedger(p), placed: make(map[string]*booking, len(p.Placements)), calendars: map[*Resource]*calendar{}}
	for _, b := range c.bookings {
		c.placed[b.job.ID] = b
	}
	c.unknownJobs()
	for _, b := range c.bookings {
		if b.standing != reported && b.stints[0].hasMode() {
			c.lengths(b)
		}
		for i := range b.stints {
			if s := &b.stints[i]; s.standing != reported {
				c.stint(b, s)
			}
		}
		if b.standing != reported {
			c.links(b)
		}
	}
	c.groups()
	c.resourceUse()
	c.stocks()
	c.quotas()
	return c.violations
}

func (c *checker) report(rule Rule, job, resource, format string, args ...any) {
	message := fmt.Sprintf("job %q ", job) + fmt.Sprintf(format, args...)
	c.violations = append(c.violations, Violation{Job: job, Resource: resource, Rule: rule, Message: message})
}

func (c *checker) unknownJobs() {
	if len(c.bookings) == len(c.Placements) {
		return
	}
	unknown := maps.Clone(c.Placements)
	for _, b := range c.bookings {
		delete(unknown, b.job.ID)
	}
	for _, id := range slices.Sorted(maps.Keys(unknown)) {
		c.report(RuleMode, id, "", "is placed, but there is no such job")
	}
}

// lengths checks the length of the work, and how it is divided.
func (c *checker) lengths(b *booking) {
	id := b.job.ID
	switch least, full := b.lengths(); {
	case b.work() > full:
		c.report(RuleMode, id, "", "runs for %d s, but its duration is %d s", b.work(), full)
	case b.work() < least:
		c.report(RuleMode, id, "", "runs for %d s, but needs at least %d s", b.work(), least)
	}
	for i, piece := range b.Pieces {
		if (i == 0 || b.job.Pause) && (piece.Mode != b.Mode || !slices.Equal(piece.Resources, b.Resources)) {
			c.report(RulePieces, id, "", "has another mode or other resources than its pieces[%d]", i)
			return
		}
	}
	switch split := b.job.Split; {
	case len(b.stints) == 1:
	case split == nil:
		c.report(RulePieces, id, "", "is in %d pieces, but may neither pause nor be split", len(b.Pieces))
	case len(b.Pieces) > split.MaxPieces():
		c.report(RulePieces, id, "", "is in %d pieces, but may have only %d", len(b.Pieces), split.MaxPieces())
	}
}

// stint checks all that a job, or one piece of it, can break by itself.
func (c *checker) stint(b *booking, s *stint) {
	id := s.job.ID
	if !s.hasMode() {
		c.report(RuleMode, id, "", "has no mode %d", s.at.Mode)
		return
	}
	if split := s.job.Split; split != nil && len(b.stints) > 1 && s.standing == waiting && s.work() < int64(split.Min) {
		c.report(RulePieces, id, "", "has a piece of %d s at %v, but each must have %d s", s.work(), s.at.Start, split.Min)
	}
	c.needs(s)
	c.times(s)
	shares := c.shares(s)
	for _, share := range shares {
		c.opening(s, share.resource)
	}
	for _, resource := range c.sited(s) {
		if _, inside := s.leastPenalty(c.skyWindows(s, resource)); !inside {
			c.report(RuleSky, id, resource.ID, "cannot observe from %q for all of %v to %v", resource.ID, s.at.Start, s.at.End)
		}
	}
	c.pauses(s, shares)
	c.pin(b, s)
}

func (c *checker) needs(s *stint) {
	id, held := s.job.ID, s.at.Resources
	if len(held) != len(s.mode.Needs) {
		c.report(RuleMode, id, "", "must list one resource for each need: it has %d for %d", len(held), len(s.mode.Needs))
		return
	}
	for i, resource := range held {
		if !slices.Contains(s.mode.Needs[i].Any, resource) || c.resources[resource] == nil {
			c.report(RuleMode, id, resource, "cannot meet needs[%d] with %q", i, resource)
		}
	}
}

func (c *checker) times(s *stint) {
	id := s.job.ID
	if s.from < c.Start.Unix() {
		c.report(RuleHorizon, id, "", "begins at %v, before the horizon starts at %v", c.Start.At(s.from), c.Start)
	}
	if s.to > c.End.Or(s.to) {
		c.report(RuleHorizon, id, "", "lasts until %v, after the horizon ends at %v", c.Start.At(s.to), c.End)
	}
	if _, inside := s.leastPenalty(s.mode.Windows); !inside {
		c.report(RuleWindow, id, "", "runs from %v to %v, inside none of its windows", s.at.Start, s.at.End)
	}
}

func (c *checker) pin(b *booking, s *stint) {
	pin := or(b.job.Pin, Pin{})
	if s == &b.stints[0] && pin.Start.Or(b.start) != b.start {
		c.report(RulePin, b.job.ID, "", "starts at %v, but is pinned to %v", b.Start, pin.Start)
	}
	for _, resource := range pin.Resources {
		if !slices.Contains(s.at.Resources, resource) {
			c.report(RulePin, b.job.ID, resource, "is pinned to %q, but does not hold it", resource)
		}
	}
}
