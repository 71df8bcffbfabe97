package table

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/schedule"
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

// follow links d to a job, or to each of the jobs that a summary stands for.
func (d *draft) follow(before *draft, link schedule.Link) {
	d.After = slices.Grow(d.After, len(before.parts))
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
