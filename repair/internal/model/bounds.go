package model

// Bounds limit the start and the end of a job's work. All four limits are included.
type Bounds struct{ FirstStart, LastStart, FirstEnd, LastEnd int64 }

// Unbounded admits every placement.
var Unbounded = Bounds{-Forever, Forever, -Forever, Forever}

// Admits reports whether a placement lies within the bounds.
func (b *Bounds) Admits(p *Placement) bool {
	return b.FirstStart <= p.Start && p.Start <= b.LastStart && b.FirstEnd <= p.End && p.End <= b.LastEnd
}

// StartWithin narrows the start.
func (b *Bounds) StartWithin(first, last int64) {
	b.FirstStart, b.LastStart = max(b.FirstStart, first), min(b.LastStart, last)
}

// EndWithin narrows the end.
func (b *Bounds) EndWithin(first, last int64) {
	b.FirstEnd, b.LastEnd = max(b.FirstEnd, first), min(b.LastEnd, last)
}

// LeadTo narrows the bounds so that a follower that starts between first and last can keep the link.
func (b *Bounds) LeadTo(l *Link, first, last int64) {
	if l.FromStart {
		b.StartWithin(first-l.MaxGap, last-l.MinGap)
	} else {
		b.EndWithin(first-l.MaxGap, last-l.MinGap)
	}
}

// Within returns what both bounds admit.
func (b Bounds) Within(other Bounds) Bounds {
	b.StartWithin(other.FirstStart, other.LastStart)
	b.EndWithin(other.FirstEnd, other.LastEnd)
	return b
}
