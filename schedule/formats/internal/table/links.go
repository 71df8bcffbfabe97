package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
)

// link chains the steps of each order, checks that ids are unique, and resolves the after column. It
// returns the drafts that make jobs.
func link(drafts []draft) []draft {
	gather(drafts)
	lastSteps := chainSteps(drafts)
	byID := make(map[string]*draft, len(drafts))
	for i := range drafts {
		d := &drafts[i]
		if first, taken := byID[d.ID]; taken {
			d.faultf("line %d has the id %s too; if the rows are steps of one job, name their order with --map step=COLUMN, "+
				"or else make the id of two columns with --map id=COLUMN+COLUMN, or number the rows with --map id=", first.row.Line, notation.Quote(d.ID))
		}
		byID[d.ID] = d
	}
	for order, last := range lastSteps {
		byID[order] = cmp.Or(byID[order], last)
	}
	for i := 0; i < len(drafts) && !drafts[i].full(); i++ {
		d := &drafts[i]
		for from := d; from != nil && !d.summary; from = from.parent {
			for _, text := range predecessors(from.text("after"), byID) {
				from.check("after", d.followAsWritten(text, byID))
			}
		}
	}
	return slices.DeleteFunc(drafts, func(d draft) bool { return d.summary })
}

// projectLink is a link as MS Project and Primavera write it, "2FS+1 day", or as GanttProject does, "2-FS=P1D".
var projectLink = regexp.MustCompile(`^(.+?)[ -]*([FS][FS])(?: *[=>]? *([-+]?) *(P?-?\d.*))?$|^(.+?) *([-+]) *(\d[^-+]*\pL\??)$`)

// parseLink returns the job that a link names, its kind and its lag. The job is nil if there is none.
func parseLink(text string, known map[string]*draft) (before *draft, kind, lag string) {
	if before = known[text]; before != nil {
		return before, "", ""
	}
	match := projectLink.FindStringSubmatch(text)
	if match == nil {
		return nil, "", ""
	}
	lag = strings.TrimPrefix(match[3]+match[6], "+") + match[4] + match[7]
	return known[match[1]+match[5]], cmp.Or(match[2], "FS"), strings.Replace(lag, "P-", "-P", 1)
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

// follow links d to a job, or to each of the jobs that a summary stands for.
func (d *draft) follow(before *draft, link schedule.Link) {
	for _, part := range before.parts {
		d.follow(part, link)
	}
	if link.Job = before.ID; before.summary || len(d.After) > 0 && d.After[0] == link || d.full() {
		return
	}
	if d.links++; d.links > limits.Parts/10 { // summaries multiply them
		d.faultf("the table has more than %d links, which is the limit", limits.Parts/10)
	}
	d.After = append(d.After, link)
}

var (
	idSeparator = regexp.MustCompile(`\s*[,;|\n]\s*`)
	plusOrSpace = regexp.MustCompile(`[\s+]+`)
)

// predecessors splits a list of links, but not an id that itself holds a separator.
func predecessors(list string, known map[string]*draft) []string {
	if list == "" {
		return nil
	}
	if known[list] != nil {
		return []string{list}
	}
	isUnknown := func(text string) bool {
		before, _, _ := parseLink(text, known)
		return before == nil
	}
	var links []string
	for _, text := range idSeparator.Split(list, -1) {
		words := plusOrSpace.Split(text, -1)
		switch {
		case text == "":
		case known[text] == nil && !slices.ContainsFunc(words, func(word string) bool { return known[word] == nil }):
			links = append(links, words...)
		case isUnknown(text) && strings.Contains(text, "+") && !projectLink.MatchString(text):
			for name := range strings.SplitSeq(text, "+") {
				links = append(links, strings.TrimSpace(name))
			}
		default:
			links = append(links, text)
		}
	}
	return links
}
