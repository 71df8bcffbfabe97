package board

import (
	"slices"

	"reslot/internal/sky"
	"reslot/repair/internal/model"
	"reslot/repair/internal/timeline"
)

// A night is what a site's resource had to offer in one span of darkness. A job that can go on any of a
// year's nights asks them all, and most have not changed since the last job asked.
type night struct {
	twilight sky.Twilight
	// from is the dawn before it. No work of tooLong, or longer, has room between that and dawn.
	from, dawn, tooLong int64
}

// NextDarkRoom skips the nights on which an assignment's first site has no room for a job, without
// working out where the job's own target is. It returns a time before which its work cannot start.
func (b *View) NextDarkRoom(jb *Job, m *model.Mode, assignment *model.Assignment, from, to int64) int64 {
	i := slices.IndexFunc(assignment.Uses, func(u model.Use) bool { return b.Resources[u.Resource].Def.Observer != nil })
	if i < 0 || m.Length == 0 || jb.Def.InPieces() {
		return from
	}
	r := &b.Resources[assignment.Uses[i].Resource]
	track := jb.track(r.Def.Observer)
	for next, nights := from, int64(0); next < to; nights++ {
		// The count must not depend on what is remembered, or a what-if would differ from the event.
		b.Steps += 1 - min(1, nights%nightsPerStep)
		known := r.nightAt(next)
		if known.twilight == track.Twilight() && known.from == next && known.tooLong <= m.Least && known.dawn > next {
			next = known.dawn
			continue
		}
		dusk, dawn := track.NextDark(next, to)
		begin, end, _ := r.Room(dusk, dawn, timeline.Want{Amount: 1, Least: m.Least, Full: m.Least})
		// Under a Sun that does not rise, work can begin in one night and end in the next.
		again, _ := track.NextDark(dawn, min(to, dawn+1))
		if begin < end || again == dawn && dawn < to {
			return dusk
		}
		if dawn < to && dawn-next < nightReach {
			*known = night{track.Twilight(), next, dawn, m.Least}
		}
		next = dawn
	}
	return to
}

// nightReach bounds how long after its from a night that is remembered ends.
const nightReach = 2 * model.Day

// nightAt returns the entry for a time, which other times share.
func (r *Resource) nightAt(time int64) *night {
	if r.nights == nil {
		r.nights = make([]night, rememberedNights)
	}
	return &r.nights[uint64(time/model.Day)%rememberedNights]
}

// forgetNights is for a span that may have gained room.
func (r *Resource) forgetNights(begin, end int64) {
	for t, n := begin-nightReach, 0; r.nights != nil && t < end+model.Day && n < 2*rememberedNights; t, n = t+model.Day, n+1 {
		*r.nightAt(t) = night{}
	}
}
