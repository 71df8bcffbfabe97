package schedule

import (
	"math"

	"reslot/internal/sky"
)

// gaps checks the changeover between neighbours: a job in between stands in for it, however short it is.
// A slew lies between one job with a target and the next, whatever runs meanwhile.
func (c *checker) gaps(resource *Resource, holds []*hold) {
	if resource.Changeover == nil && resource.Slew == nil {
		return
	}
	var aimed *hold
	for i, second := range holds {
		var changeover, slew Duration
		if i > 0 {
			changeover = resource.Changeover.between(holds[i-1].job.Family, second.job.Family)
		}
		if aimed != nil && second.job.Target != nil {
			slew = resource.Slew.between(aimed.job, second.job, aimed.to)
		}
		if slew > changeover {
			c.gap(resource, aimed, second, "slew", slew)
		}
		if changeover > 0 && (changeover >= slew || aimed != holds[i-1]) {
			c.gap(resource, holds[i-1], second, "changeover", changeover)
		}
		if second.job.Target != nil {
			aimed = second
		}
	}
}

func (c *checker) gap(resource *Resource, first, second *hold, cause string, least Duration) {
	switch gap := second.from - first.to; {
	case gap >= int64(least) || gap < 0: // an overlap is reported as such
	case second.standing == waiting:
		c.report(RuleGap, second.job.ID, resource.ID, "takes %q %d s after %q leaves it; the %s needs %d s",
			resource.ID, gap, first.job.ID, cause, least)
	case first.standing == waiting:
		c.report(RuleGap, first.job.ID, resource.ID, "leaves %q %d s before %q takes it; the %s needs %d s",
			resource.ID, gap, second.job.ID, cause, least)
	}
}

func (c *Changeover) between(from, to string) Duration {
	if c == nil {
		return 0
	}
	if listed, ok := c.Matrix[from][to]; ok || from == to {
		return listed
	}
	return c.Default
}

// between is the slew from one job's target to another's, where they are as it begins.
func (s *Slew) between(from, to *Job, begins int64) Duration {
	if s == nil {
		return 0
	}
	// The allowance keeps an exact quotient, such as 90° at 1° a second, from rounding up on float noise.
	const allowance = 1e-6
	return s.Settle + Duration(math.Ceil(sky.Slew(from.skyRequest(), to.skyRequest(), begins)/s.Rate-allowance))
}
