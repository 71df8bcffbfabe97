package wire

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/nats-io/nats.go"
)

const (
	revisionHeader = "Reslot-Revision"
	answersHeader  = "Reslot-Answers"
	positionHeader = "Reslot-Position"
	stateHeader    = "Reslot-State"
)

// Stamp is the headers of an update's message.
type Stamp struct {
	// Revision is the schedule's latest. Unlike the one in the body it is not 0 in a refusal, so it
	// never falls within a life, and a stream can be searched by it.
	Revision uint64
	// Answers holds the sequence in the event stream of each event that this message answers.
	Answers []uint64
	// Life tells a schedule from one of the same name that was deleted. Later lives are greater.
	Life uint64
	// Serial counts a life's updates, refusals included, and Answered the events answered up to this one.
	Serial, Answered uint64
	// Part counts from 1 to Parts.
	Part, Parts int
	// Cursor is the last event taken up.
	Cursor Cursor
	// Mark names the schedule's state after the update, and Deletions counts the schedules of its name that were
	// deleted before. The first release gave neither.
	Mark, Deletions uint64
}

const (
	positionFormat = "%d %d %d %d/%d %q %d %d"
	stateFormat    = "%d %d"
)

// Header returns the stamp as headers.
func (s Stamp) Header() nats.Header {
	h := nats.Header{}
	h.Set(revisionHeader, strconv.FormatUint(s.Revision, 10))
	h.Set(positionHeader, fmt.Sprintf(positionFormat, s.Life, s.Serial, s.Answered, s.Part, s.Parts, s.Cursor.Stream, s.Cursor.Sequence, s.Cursor.Time))
	if s.Mark != 0 || s.Deletions != 0 {
		h.Set(stateHeader, fmt.Sprintf(stateFormat, s.Mark, s.Deletions))
	}
	if len(s.Answers) > 0 {
		h.Set(answersHeader, formatRanges(s.Answers))
	}
	return h
}

// ReadStamp returns the stamp in h, and whether a daemon put one there.
func ReadStamp(h nats.Header) (s Stamp, ok bool) {
	_, err := fmt.Sscanf(h.Get(positionHeader), positionFormat, &s.Life, &s.Serial, &s.Answered, &s.Part, &s.Parts, &s.Cursor.Stream, &s.Cursor.Sequence, &s.Cursor.Time)
	if err != nil {
		return Stamp{}, false
	}
	if s.Revision, err = strconv.ParseUint(h.Get(revisionHeader), 10, 64); err != nil {
		return Stamp{}, false
	}
	_, _ = fmt.Sscanf(h.Get(stateHeader), stateFormat, &s.Mark, &s.Deletions) // both stay 0 without it
	s.Answers, ok = parseRanges(h.Get(answersHeader))
	return s, ok
}

// formatRanges writes 4, 5, 6, 9 as "4-6,9".
func formatRanges(numbers []uint64) string {
	var text []byte
	for i := 0; i < len(numbers); i++ {
		first := i
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		text = strconv.AppendUint(append(text, ','), numbers[first], 10)
		if i > first {
			text = strconv.AppendUint(append(text, '-'), numbers[i], 10)
		}
	}
	return string(text[1:])
}

func parseRanges(text string) (numbers []uint64, ok bool) {
	if text == "" {
		return nil, true
	}
	for item := range strings.SplitSeq(text, ",") {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, err := strconv.ParseUint(from, 10, 63)
		if err != nil {
			return nil, false
		}
		last, err := strconv.ParseUint(to, 10, 63)
		if err != nil || last < first || last-first+uint64(len(numbers)) >= BatchMessages {
			return nil, false
		}
		for n := first; n <= last; n++ {
			numbers = append(numbers, n)
		}
	}
	return numbers, true
}
