package timeline

import "iter"

// Profile is a step function over all time: how many units are open, and how many are in use.
// Neighbouring steps always differ, so a packed run of holds is one step.
type Profile struct {
	steps list[Level]
}

// Level is a profile's value at some time.
type Level struct{ Open, Used int64 }

// Step is a span over which a profile keeps one level.
type Step struct {
	Begin, End int64
	Level
}

// Reset makes the profile closed and unused for all time.
func (p *Profile) Reset() {
	p.steps = list[Level]{}
	p.steps.insert(0, -2*Forever, Level{})
	p.steps.insert(1, 2*Forever, Level{})
}

// Use adds amount, which may be negative, to the use over [begin, end).
func (p *Profile) Use(begin, end, amount int64) {
	first := p.splitAt(p.steps.after(begin)-1, begin)
	last := first
	for p.steps.at(last+1).time <= end {
		last++
	}
	last = p.splitAt(last, end)
	for i := first; i < last; i++ {
		p.steps.at(i).value.Used += amount
	}
	p.mergeAt(last)
	p.mergeAt(first)
}

// SetOpen sets the units open over [begin, end).
func (p *Profile) SetOpen(begin, end, open int64) {
	if begin >= end {
		return
	}
	first := p.splitAt(p.steps.after(begin)-1, begin)
	last := p.splitAt(p.steps.after(end)-1, end)
	for i := first; i < last; i++ {
		p.steps.at(i).value.Open = open
	}
	for i := last; i >= first; i-- {
		p.mergeAt(i)
	}
}

// splitAt makes a step begin at t, which lies in step i, and returns its index.
func (p *Profile) splitAt(i int, t int64) int {
	step := p.steps.at(i)
	if step.time == t {
		return i
	}
	p.steps.insert(i+1, t, step.value)
	return i + 1
}

func (p *Profile) mergeAt(i int) {
	if p.steps.at(i).value == p.steps.at(i-1).value {
		p.steps.remove(i)
	}
}

// Want describes the room that a hold needs.
type Want struct {
	Amount int64
	// Least is the shortest room of any use, and Full the length past which more is only a choice.
	Least, Full int64
	// Through, if set, lets the hold last through closed time. It is the resource's capacity.
	Through int64
}

// Keeps returns the most units that may be in use at this level, with a hold that can pause among them.
// Where too few are open for it, it shares them only with others that are paused.
func (l Level) Keeps(amount, capacity int64) int64 {
	if l.Open == 0 {
		return capacity
	}
	return max(l.Open, min(amount, capacity))
}

// lookPastFull bounds how many steps Room follows a span that is already long enough.
const lookPastFull = 8

// Room returns the first span within [from, to) that has the wanted room; there is none if end
// equals begin. A span that is longer than want.Full may be cut short. It also returns the steps walked.
func (p *Profile) Room(from, to int64, want Want) (begin, end int64, walked int) {
	i := p.steps.after(from) - 1
	first := i
	for begin = from; begin+want.Least <= to; begin = p.steps.at(i).time {
		spare := lookPastFull
		for end = begin; end < to && spare > 0; {
			level := p.steps.at(i).value
			i++
			if level.Open-level.Used < want.Amount && (want.Through == 0 || level.Keeps(want.Amount, want.Through)-level.Used < want.Amount) {
				break
			}
			if end = p.steps.at(i).time; end-begin >= want.Full {
				spare--
			}
		}
		end = min(end, to)
		if end-begin >= want.Least {
			return begin, end, i - first
		}
	}
	return to, to, i - first
}

// Opening is Room for a hold that has the resource to itself. The span is cut short once it is want.Full long.
func (p *Profile) Opening(from, to int64, want Want) (begin, end int64) {
	begin = from
	for i := p.steps.after(from) - 1; begin+want.Least <= to; i++ {
		next := p.steps.at(i + 1).time
		switch {
		case p.steps.at(i).value.Open >= want.Amount:
			if end = min(next, to); end == to || end-begin >= want.Full {
				return begin, end
			}
		case p.steps.at(i).time-begin >= want.Least:
			return begin, end
		default:
			begin = next
		}
	}
	return to, to
}

// Least returns the fewest units open, and the fewest free, at any time in [begin, end).
func (p *Profile) Least(begin, end int64) (open, free int64) {
	open, free = Forever, Forever
	for i := p.steps.after(begin) - 1; p.steps.at(i).time < end; i++ {
		level := p.steps.at(i).value
		open, free = min(open, level.Open), min(free, level.Open-level.Used)
	}
	return open, free
}

// Steps yields the steps over [begin, end), clipped to it.
func (p *Profile) Steps(begin, end int64) iter.Seq[Step] {
	return func(yield func(Step) bool) {
		for i := p.steps.after(begin) - 1; p.steps.at(i).time < end; i++ {
			step := p.steps.at(i)
			if !yield(Step{max(begin, step.time), min(end, p.steps.at(i+1).time), step.value}) {
				return
			}
		}
	}
}

// Ahead returns the time that lies a number of steps after another, or Forever if the profile ends before.
func (p *Profile) Ahead(from int64, steps int) int64 {
	if steps >= p.steps.len() {
		return Forever
	}
	return min(Forever, p.steps.at(min(p.steps.after(from)+steps, p.steps.len()-1)).time)
}
