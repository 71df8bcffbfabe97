package screen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reslot/schedule"
)

// Since tells the screen a revision's score, so that it can say how the next one differs. Update does so itself.
func (s *Screen) Since(revision uint64, score schedule.Score) {
	s.lastRevision, s.lastScore = revision, score
}

// Update shows one revision: a headline, the answers to its events, and its effects.
func (s *Screen) Update(u schedule.Update, mostChanges int) {
	switch {
	case u.Cause == schedule.CauseDelete:
		s.Line(Bold.On(u.Schedule), Red.On(" was deleted"))
		return
	case u.Revision == 0:
		s.Line(Bold.On(u.Schedule), Plain(" is not loaded"))
	default:
		s.Line(Bold.On(fmt.Sprintf("revision %d", u.Revision)), Plain("  "+s.Stamp(u.Now)+"  "),
			Magenta.On(causeOf(u)+" in "+took(u.TookMicros)), Faint.On(fmt.Sprintf("  %d unscheduled", u.Score.Unscheduled)))
	}
	s.answers(u)
	s.Effects(u, mostChanges)
}

// Preview shows an update that has not been made.
func (s *Screen) Preview(u schedule.Update, mostChanges int) {
	s.Line(Bold.On("what if"), Plain(fmt.Sprintf("  %s  %s, none of them made", s.Stamp(u.Now), Counted(len(u.Changes), "change"))),
		Faint.On(fmt.Sprintf("  %d unscheduled", u.Score.Unscheduled)))
	s.answers(u)
	s.Effects(u, mostChanges)
}

func causeOf(u schedule.Update) string {
	if u.Restored {
		return "restore"
	}
	return string(u.Cause)
}

func (s *Screen) answers(u schedule.Update) {
	var rows [][]Span
	for _, answer := range u.Events {
		rows = append(rows, s.answerRow(answer, u.Now))
	}
	s.Table(2, rows)
}

// Effects shows an update's changes with their reasons, and says what got worse and what better.
func (s *Screen) Effects(u schedule.Update, mostChanges int) {
	changes := slices.Clone(u.Changes)
	slices.SortStableFunc(changes, func(a, b schedule.Change) int { return cmp.Compare(firstStart(a), firstStart(b)) })
	var rows [][]Span
	for _, change := range changes[:min(len(changes), mostChanges)] {
		rows = append(rows, s.changeRow(change, u.Now))
	}
	s.Table(2, rows)
	if more := len(changes) - mostChanges; more > 0 {
		s.Line(Faint.On("  … and " + Counted(more, "more change")))
	}
	s.Outcome(u)
}

func firstStart(c schedule.Change) int64 {
	if at := cmp.Or(c.From, c.To); at != nil {
		return at.Start.Unix()
	}
	return 0
}

// label pads the word that begins a row, so that answers, changes and outcomes line up.
func label(ink Ink, word string) Span {
	return ink.On(fmt.Sprintf("%-*s", len(schedule.Duplicate), word))
}

// Receipt shows one answer on its own, and where its event came from.
func (s *Screen) Receipt(answer schedule.Answer, now schedule.Instant, where string) {
	row := s.answerRow(answer, now)
	if now.IsDate() {
		where += ", " + s.Stamp(now)
	}
	row[1].text += "  " + bracketed(where)
	s.Table(0, [][]Span{row})
}

// answerRow is an event's status, and what it was or why it was rejected.
func (c Clock) answerRow(answer schedule.Answer, now schedule.Instant) []Span {
	ink := Red
	switch answer.Status {
	case schedule.Applied:
		ink = Green
	case schedule.Duplicate:
		ink = Yellow
	}
	return []Span{label(ink, string(answer.Status)), Plain(c.answerInWords(answer, now))}
}

func (c Clock) answerInWords(answer schedule.Answer, now schedule.Instant) string {
	told := c.Sentence(cmp.Or(answer.Error, answer.Summary), now)
	return cmp.Or(joined(": ", answer.ID, joined(" ", told, bracketed(answer.Note))), "event")
}

// changeRow names resources and lengths after the arrow only if they differ from those before it.
func (s *Screen) changeRow(c schedule.Change, now schedule.Instant) []Span {
	var from, to []string
	if c.From != nil {
		from = []string{s.Near(c.From.Start, now), resourcesOf(*c.From)}
	}
	if c.To != nil {
		to = []string{"→", s.Near(c.To.Start, now)}
		if c.From == nil || resourcesOf(*c.From) != resourcesOf(*c.To) {
			to = append(to, resourcesOf(*c.To))
		}
		if c.From != nil && length(*c.From) != length(*c.To) {
			from, to = append(from, "for", length(*c.From)), append(to, "for", length(*c.To))
		}
		if len(c.To.Pieces) > 0 {
			to = append(to, fmt.Sprintf("to %s in %d pieces", s.Near(c.To.End, now), len(c.To.Pieces)))
		}
	}
	kind := changeKind(c)
	return []Span{
		label(kind.ink, kind.text), Bold.On(c.Job), Faint.On(joined(" ", from...)), Plain(joined(" ", to...)),
		Faint.On(strings.TrimSpace(s.Sentence(c.Reason, now))),
	}
}

func changeKind(c schedule.Change) Span {
	switch {
	case c.Removed:
		return Faint.On("removed")
	case c.From == nil && c.To == nil:
		return Yellow.On("waiting")
	case c.To == nil:
		return Red.On("dropped")
	case c.To.State != "":
		return Cyan.On(string(c.To.State))
	case c.From == nil:
		return Green.On("placed")
	}
	return Cyan.On("moved")
}
