package table

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/schedule"
)

var (
	allOf      = regexp.MustCompile(`\s*[+,;\n]\s*`)
	anyOf      = regexp.MustCompile(`\s*\|\s*|\s+(?i:or)\s+`)
	listed     = regexp.MustCompile(`\s*[,;|\n]\s*|\s+(?i:or)\s+`)
	withAmount = regexp.MustCompile(`^(.+?)\s*[*×]\s*(\d{1,10})$`)
	withShare  = regexp.MustCompile(`^(.+?)\s*\[(\d{1,10}) ?%\]$`) // MS Project's "Welder[200%]"
	// inclusiveHeaders are those under which a plain list means all of its resources.
	inclusiveHeaders = []string{"needs", "requires", "resources", "resource_names"}
)

// needs reads "saw|laser + crew*2". The amount and the alternatives of other columns go to the first need.
func (r record) needs(pool *pool) []schedule.Need {
	var needs []schedule.Need
	for _, part := range r.needParts(pool) {
		var need schedule.Need
		if match := withAmount.FindStringSubmatch(part); match != nil && !pool.declares(part) {
			part = match[1]
			if need.Amount, _ = strconv.Atoi(match[2]); need.Amount == 0 {
				continue
			}
		}
		if match := withShare.FindStringSubmatch(part); match != nil && !pool.declares(part) {
			percent, _ := strconv.Atoi(match[2])
			if part = match[1]; percent > 100 {
				need.Amount = (percent + 99) / 100
			}
			if percent%100 != 0 {
				r.guessf("share", "%s%s is rounded up to whole units of the resource, as are any others", r.at(r.row.Line), notation.Quote(match[0]))
			}
		}
		need.Any = r.choices(pool, "needs", nil, pool.split(part, anyOf))
		needs = append(needs, need)
	}
	if alternatives := pool.split(r.text("any"), listed); len(alternatives) > 0 {
		if needs == nil {
			needs = make([]schedule.Need, 1)
		}
		needs[0].Any = r.choices(pool, "any", needs[0].Any, alternatives)
	}
	if !r.has("needs") && !r.has("any") {
		needs = []schedule.Need{{Any: pool.all()}}
	}
	if amount := whole[int](r, "amount"); amount != nil && len(needs) > 0 {
		if needs[0].Amount = *amount; *amount == 0 {
			return needs[1:]
		}
	}
	return needs
}

func (r record) needParts(pool *pool) []string {
	text := r.text("needs")
	for _, c := range r.sources["needs"].columns {
		value := c.in(r.row)
		if strings.ContainsAny(value, ",;") && !pool.declares(value) && r.Map["needs"] == "" && !slices.Contains(inclusiveHeaders, c.label) {
			r.faultf("column %s: %s could mean all of these or any one; join them with + or |, or say which with --map needs=%s or --map any=%[3]s",
				notation.Quote(c.header), notation.Quote(value), c.label)
			return nil
		}
	}
	return pool.split(text, allOf)
}

func (r record) choices(pool *pool, field string, ids, names []string) []string {
	if len(names) > limits.Choices {
		r.check(field, errors.New("too many resources"))
		return ids
	}
	for _, name := range names {
		if id, err := pool.resolve(name); r.check(field, err) && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	return ids
}
