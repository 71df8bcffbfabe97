package board

import "reslot/repair/internal/model"

// A Vacancy is room on a resource that has come free, and the event that freed it.
type Vacancy struct {
	Resource   model.ResourceID
	Begin, End int64
	Why        string
}

// RoomOf appends the room that a placement takes, with the changeovers and slews beside it.
func (b *View) RoomOf(into []Vacancy, p *model.Placement, why string) []Vacancy {
	for _, u := range p.Uses() {
		gap := b.Resources[u.Resource].Def.LongestGap
		into = append(into, Vacancy{u.Resource, p.Begin - gap, p.Finish + gap, why})
	}
	return into
}

// LongestRoom bounds the longest hold that could still use some of a vacancy.
func (b *Board) LongestRoom(v Vacancy) (longest int64) {
	const mostSteps = 256
	steps, begin := 0, v.Begin-b.Waiting.longest
	for step := range b.Resources[v.Resource].Profile.Steps(begin, v.End+b.Waiting.longest) {
		steps++
		switch {
		case steps > mostSteps:
			return model.Forever
		case step.Used >= step.Open:
			begin = step.End
		case begin < v.End && step.End > v.Begin:
			longest = max(longest, min(step.End, b.Latest)-max(begin, b.Earliest))
		}
	}
	return longest
}
