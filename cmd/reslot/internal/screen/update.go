package screen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"reslot/schedule"
)

// Update shows one revision: a headline, the answers to its events, and its changes with their reasons.
func (s Screen) Update(u schedule.Update, mostChanges int) {
	s.Line(Bold.On(fmt.Sprintf("revision %d", u.Revision)), Plain("  "+Moment(u.Now)+"  "),
		Magenta.On(fmt.Sprintf("%s in %s", u.Cause, took(u.TookMicros))), Faint.On("  "+ScoreInWords(u.Score)))
	s.Effects(u, mostChanges)
}

func (s Screen) Effects(u schedule.Update, mostChanges int) {
	var rows [][]Span
	for _, answer := range u.Events {
		rows = append(rows, AnswerRow(answer))
	}
	s.Table(2, rows)

	changes := slices.Clone(u.Changes)
	slices.SortStableFunc(changes, func(a, b schedule.Change) int { return cmp.Compare(firstStart(a), firstStart(b)) })
	rows = nil
	for _, change := range changes[:min(len(changes), mostChanges)] {
		rows = append(rows, changeRow(change, u.Now))
	}
	s.Table(2, rows)
	if more := len(changes) - mostChanges; more > 0 {
		s.Line(Faint.On("  … and " + Counted(more, "more change")))
	}
}

func firstStart(c schedule.Change) int64 {
	if at := cmp.Or(c.From, c.To); at != nil {
		return at.Start.Unix()
	}
	return 0
}

func AnswerRow(answer schedule.Answer) []Span {
	event := cmp.Or(answer.ID, "event")
	switch answer.Status {
	case schedule.Applied:
		return []Span{Green.On("applied  "), Plain(event)}
	case schedule.Duplicate:
		return []Span{Yellow.On("duplicate"), Plain(event)}
	}
	return []Span{Red.On("rejected "), Plain(event + ": " + answer.Error)}
}

func changeRow(c schedule.Change, now schedule.Instant) []Span {
	resized := c.From != nil && c.To != nil && length(*c.From) != length(*c.To)
	place := func(at *schedule.Placement) string {
		if at == nil {
			return ""
		}
		text := MomentNear(at.Start, now) + " " + resourcesOf(*at)
		if resized {
			text += " for " + length(*at)
		}
		return strings.TrimSpace(text)
	}
	var arrow string
	if c.To != nil {
		arrow = "→ "
	}
	return []Span{changeKind(c), Bold.On(c.Job), Faint.On(place(c.From)), Plain(arrow + place(c.To)), prose(c.Reason)}
}

// changeKind pads its words to the width of an answer's, so that the two tables line up.
func changeKind(c schedule.Change) Span {
	kind := Cyan.On("moved")
	switch {
	case c.Removed:
		kind = Faint.On("removed")
	case c.From == nil && c.To == nil:
		kind = Yellow.On("waiting")
	case c.From == nil:
		kind = Green.On("placed")
	case c.To == nil:
		kind = Red.On("dropped")
	case c.To.State != "":
		kind = Cyan.On(string(c.To.State))
	}
	kind.text = fmt.Sprintf("%-*s", len(schedule.Duplicate), kind.text)
	return kind
}
