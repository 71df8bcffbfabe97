package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

// projectLink is a link as MS Project and Primavera write it, "2FS+1 day", or as GanttProject does, "2-FS=P1D".
var projectLink = regexp.MustCompile(`^(.+?)[ -]*([FS][FS]|[fs][fs])(?: *[=>]? *([-+]?) *(P?-?\d.*))?$|^(.+?) *([-+]) *(\d[^-+]*\pL\??)$`)

// parseLink returns the job that a link names, its kind and its lag. The job is nil if there is none.
func parseLink(text string, known map[string]*draft) (before *draft, kind, lag string) {
	// pandas saves a column of whole numbers as 1.0 if it has gaps.
	if before = cmp.Or(known[text], known[strings.TrimSuffix(text, ".0")]); before != nil {
		return before, "", ""
	}
	match := projectLink.FindStringSubmatch(text)
	if match == nil {
		return nil, "", ""
	}
	lag = strings.TrimPrefix(match[3]+match[6], "+") + match[4] + match[7]
	return known[match[1]+match[5]], cmp.Or(strings.ToUpper(match[2]), "FS"), strings.Replace(lag, "P-", "-P", 1)
}

func (d *draft) followAsWritten(text string, known map[string]*draft) error {
	before, kind, lagText := parseLink(text, known)
	switch {
	case d.full():
		return nil
	case before == nil:
		return fmt.Errorf("no job %s%s", notation.Quote(text), suggest.Hint(text, maps.Keys(known)))
	case kind == "":
		d.follow(before, d.gaps)
		return nil
	case before.summary && kind != "FS":
		return fmt.Errorf("%s leads to a summary, which only a link from finish to start can; name one of its rows", notation.Quote(text))
	}
	lag, err := d.lag(lagText, before)
	if err != nil {
		return fmt.Errorf("the lag of %s: %w", notation.Quote(text), err)
	}
	// A link binds this job's start, and by no negative gap, so other kinds are counted from the earlier job's start.
	link := schedule.Link{MinGap: lag, FromStart: kind[0] == 'S'}
	if kind[1] == 'F' {
		link.MinGap -= orZero(d.Duration)
	}
	if link.MinGap < 0 && !link.FromStart && !before.summary {
		link.MinGap, link.FromStart = link.MinGap+orZero(before.Duration), true
	}
	if link.MinGap < 0 {
		link.MinGap = 0
		d.guessf("lead", "%s%s would let the job start before the one that it follows, and is read with no such lead, as are any others", d.at(d.row.Line), notation.Quote(text))
	}
	d.follow(before, link)
	return nil
}

// lag reads a length, or a share of the earlier job's. A bare number has the unit of the durations.
func (d *draft) lag(text string, before *draft) (schedule.Duration, error) {
	if text == "" {
		return 0, nil
	}
	style := cell.Style{Decimal: '.'}
	if columns := d.sources["duration"].columns; len(columns) == 1 {
		style.Unit = columns[0].style.Unit
	}
	unsigned, negative := strings.CutPrefix(text, "-")
	if negative { // a lead is taken from work, while a lag passes by the clock
		style.Workday = d.workday
	}
	seconds, bare, err := style.Seconds(unsigned)
	if strings.HasSuffix(text, "%") {
		seconds, err = style.Quantity(unsigned)
		seconds *= float64(orZero(before.Duration))
	}
	switch {
	case err != nil:
		return 0, err
	case bare && seconds != 0 && style.Unit.Size == 0:
		return 0, errors.New("it has no unit")
	case seconds > limits.Duration:
		return 0, errors.New("it is out of range")
	case negative:
		seconds = -seconds
	}
	return schedule.Duration(math.Round(seconds)), nil
}
