package board

import (
	"iter"
	"slices"

	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// A calendar has no end, so it is laid over a resource's profile, which knows only windows and outages.

// Least returns the fewest units open, and the fewest free, at any time in [begin, end).
func (r *Resource) Least(begin, end int64) (open, free int64) {
	open, free = r.Profile.Least(begin, end)
	if c := r.Def.Calendar; c != nil && begin < end && !c.Covers(begin, end) {
		return 0, min(free, -1)
	}
	return open, free
}

// Steps yields the steps over [begin, end), clipped to it. A calendar is shown as closed from
// CalendarReach after the last hold, so that the steps to an open end are finite.
func (r *Resource) Steps(begin, end int64) iter.Seq[timeline.Step] {
	return func(yield func(timeline.Step) bool) {
		if r.Def.Calendar == nil {
			r.Profile.Steps(begin, end)(yield)
		} else {
			r.stepsByShift(begin, end, yield)
		}
	}
}

func (r *Resource) stepsByShift(begin, end int64, yield func(timeline.Step) bool) {
	reach := model.Forever
	for step := range r.Profile.Steps(begin, end) {
		if step.Open > 0 && reach == model.Forever {
			reach = step.Begin + CalendarReach
			if r.Len() > 0 {
				reach = max(reach, r.At(r.Len()-1).End+CalendarReach)
			}
		}
		for part := step; part.Begin < step.End; part.Begin = part.End {
			part.Open, part.End = 0, step.End
			if step.Open > 0 && part.Begin < reach {
				opens, closes := r.Def.Calendar.Next(part.Begin)
				if part.End = min(step.End, opens); opens == part.Begin {
					part.Open, part.End = step.Open, min(step.End, closes)
				}
			}
			if !yield(part) {
				return
			}
		}
	}
}

// nextShift returns the first span from a time on, of at least the given length, in which the
// calendars of all the used resources are open. It begins at Forever if there is none.
func (b *View) nextShift(uses []model.Use, from, least int64) (opens, closes int64) {
	opens, closes = from, model.Forever
	for i, tried := 0, 0; i < len(uses); i++ {
		c := b.Resources[uses[i].Resource].Def.Calendar
		if c == nil {
			continue
		}
		first, last := c.Next(opens)
		if first == opens && last-opens >= least {
			closes = min(closes, last)
			continue
		}
		tried++
		b.Steps += int64(tried & 1)
		if c.Longest < least || tried > mostShifts || first == model.Forever {
			return model.Forever, model.Forever
		}
		if last-first < least {
			first = last
		}
		opens, closes, i = first, model.Forever, -1
	}
	return opens, closes
}

// InShift is the first span that room finds within [from, to) and that lies in the calendars.
func (b *View) InShift(uses []model.Use, from, to, least int64, room func(from int64) (begin, end int64)) (begin, end int64) {
	for from+least <= to {
		begin, end = room(from)
		if begin == end {
			break
		}
		opens, closes := b.nextShift(uses, begin, least)
		if opens == begin {
			return begin, min(end, closes)
		}
		from = opens
	}
	return to, to
}

// KeepsHours reports whether any of an assignment's resources has a calendar.
func (b *View) KeepsHours(assignment *model.Assignment) bool {
	return b.anyCalendar && slices.ContainsFunc(assignment.Uses, func(u model.Use) bool { return b.Resources[u.Resource].Def.Calendar != nil })
}

// OpenSpan returns the first span within [from, to) in which all the uses are open, whoever else holds
// them. It is from least to most long. There is none if end equals begin.
func (b *View) OpenSpan(uses []model.Use, from, to, least, most int64) (begin, end int64) {
	b.Steps++
	begin, end = from, to
	for i := 0; begin+least <= to; i++ {
		var first, last int64
		switch {
		case i < len(uses):
			first, last = b.Resources[uses[i].Resource].Opening(begin, to, timeline.Want{Amount: int64(uses[i].Amount), Least: least, Full: most})
		case i == len(uses):
			first, last = b.nextShift(uses, begin, least)
		default:
			return begin, min(end, begin+most)
		}
		if end = min(end, last); first > begin {
			begin, end, i = first, to, -1
		}
	}
	return to, to
}
