package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/formula"
)

// source is where a field's values come from.
type source struct {
	*field
	// columns are joined, unless there is a formula of them.
	columns []*input
	formula formula.Formula
	// date is the column that has the day of a time of day.
	date *column
	// mapped says that --map names the field, and fallback is the value of --set, for rows that give none.
	mapped   bool
	fallback string
}

func (s *source) use(columns ...*column) {
	for _, c := range columns {
		s.columns, c.used = append(s.columns, &input{column: c}), true
	}
}

// candidate is a column whose header means a field.
type candidate struct {
	*column
	meaning
}

// bind gives each field its source. A column that --map names is not also read by its header.
func (t *table) bind() error {
	for i := range t.schema.fields {
		f := &t.schema.fields[i]
		text, mapped := t.Map[t.schema.prefix+f.name]
		s := &source{field: f, mapped: mapped, fallback: t.Set[t.schema.prefix+f.name]}
		t.sources[f.name] = s
		if text != "" {
			if err := t.bindMapped(s, text); err != nil {
				return fmt.Errorf("--map %s%s=%s: %w", t.schema.prefix, f.name, text, err)
			}
		}
	}
	if t.schema == jobSchema {
		t.bindParts()
	}
	candidates := map[*field][]candidate{}
	for _, c := range t.columns {
		if m := t.meaning(c); m.field != nil && !c.used {
			candidates[m.field] = append(candidates[m.field], candidate{c, m})
		}
	}
	for i := range t.schema.fields {
		f := &t.schema.fields[i]
		if s := t.sources[f.name]; !s.mapped && len(s.columns) == 0 {
			if err := t.choose(s, candidates[f]); err != nil {
				return err
			}
		}
	}
	if t.schema == jobSchema {
		t.bindDates()
	}
	return nil
}

// meaning is that of a column's header, except that "Time" beside "Date" is when a job begins, not its length.
func (t *table) meaning(c *column) meaning {
	if t.schema == jobSchema && c.isNamed("time", cell.Instant) && t.holdsClocks(c) && t.dateColumn() != nil {
		return t.schema.meanings["from"]
	}
	return t.schema.meaning(c.heading)
}

func (t *table) holdsClocks(c *column) bool { return cell.IsTimeOfDay(t.sample(c)) }

func (t *table) dateColumn() *column {
	for _, c := range t.columns {
		isDate := func(name string) bool { return c.isNamed(name, cell.Instant) }
		if slices.ContainsFunc([]string{"date", "workdate", "obsdate"}, isDate) && !t.isEmpty(c) || isDate("day") && cell.IsDateAlone(cell.DayOf(t.sample(c))) {
			return c
		}
	}
	return nil
}

// choose gives a field the best of the columns that could be it.
func (t *table) choose(s *source, candidates []candidate) error {
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return c.guess && !t.isPlausible(s, c.column) })
	isEmpty := func(c candidate) bool { return t.isEmpty(c.column) }
	if s.name == "id" && t.schema == jobSchema || slices.ContainsFunc(candidates, func(c candidate) bool { return !isEmpty(c) }) {
		candidates = slices.DeleteFunc(candidates, isEmpty)
	}
	if len(candidates) == 0 || s.name == "position" && t.has("ra") {
		return nil
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	best := candidates[0]
	clock := slices.IndexFunc(candidates, func(c candidate) bool { return s.kind == cell.Instant && t.holdsClocks(c.column) })
	date := slices.IndexFunc(candidates, func(c candidate) bool { return clock >= 0 && cell.IsDateAlone(cell.DayOf(t.sample(c.column))) })
	switch {
	case date >= 0 && (date == 0 || clock == 0):
		s.use(candidates[date].column, candidates[clock].column)
	case s.name == "needs":
		for _, c := range candidates {
			if c.rank == best.rank {
				s.use(c.column)
			}
		}
	case len(candidates) > 1 && candidates[1].rank == best.rank && s.kind != cell.RA && s.kind != cell.Dec:
		// Catalogues often give one position in several ways, so there any will do.
		return fmt.Errorf("both %q and %q could be the %s; say which with --map %s%[3]s=COLUMN", best.header, candidates[1].header, s.name, t.schema.prefix)
	default:
		s.use(best.column)
	}
	return nil
}

// isPlausible reports whether a guess from a header should stand. None does against --set.
func (t *table) isPlausible(s *source, c *column) bool {
	style := c.qualify(cell.Style{}, s.kind)
	switch {
	case s.fallback != "" || style.Unknown != "" && s.kind != cell.Position:
		return false
	case s.kind == cell.Dec:
		return t.has("ra")
	case s.kind == cell.Position:
		_, _, err := style.Position(t.sample(c))
		return err == nil
	case s.name == "asap" || s.name == "pause":
		_, err := cell.Bool(t.sample(c))
		return err == nil
	case s.name == "split" || s.name == "takes": // "Split: yes" and "Takes: 2 hours" mean something else
		_, _, err := cell.Style{Decimal: '.'}.Seconds(t.sample(c))
		return (err == nil) == (s.name == "split")
	}
	return true
}

var (
	raParts  = regexp.MustCompile(`^rah ram( ras)?`)
	decParts = regexp.MustCompile(`^(dec?(sign)? )?dec?d dec?m( dec?s)?`)
)

// bindParts joins the columns of a coordinate that has one for each of its numbers, as in RAh, RAm, RAs.
func (t *table) bindParts() {
	var keys []string
	for _, c := range t.columns {
		keys = append(keys, c.name(len(c.words)))
	}
	for name, pattern := range map[string]*regexp.Regexp{"ra": raParts, "dec": decParts} {
		s := t.sources[name]
		for i := 0; i < len(keys) && !s.mapped && len(s.columns) == 0; i++ {
			parts := strings.Fields(pattern.FindString(strings.Join(keys[i:min(i+4, len(keys))], " ")))
			for _, c := range t.columns[i : i+len(parts)] {
				c.heading = heading{} // the units are those of the parts, not of the whole
				s.use(c)
			}
		}
	}
}

// bindDates finds the day for the times that have none: in a column of dates, or else that of the start.
func (t *table) bindDates() {
	date := t.dateColumn()
	if start := t.sources["release"].columns; date == nil && len(start) == 2 {
		date = start[0].column
	}
	for _, s := range t.sources {
		if date != nil && s.kind == cell.Instant && len(s.columns) == 1 && t.holdsClocks(s.columns[0].column) {
			s.date, date.used = date, true
		}
	}
}

// bindMapped reads the right side of a --map: a column, a formula for a quantity, or else columns to join.
func (t *table) bindMapped(s *source, text string) (err error) {
	use := func(name string) (int, error) {
		c, err := t.column(name, s.kind)
		if err != nil {
			return 0, err
		}
		s.use(c)
		return len(s.columns) - 1, nil
	}
	if c, err := t.column(text, s.kind); err == nil && (strings.EqualFold(c.header, text) || !strings.ContainsAny(text, "+-*/")) {
		s.use(c)
		return nil
	}
	if s.kind != cell.Text && s.kind != cell.Instant && s.kind != cell.Position {
		s.formula, err = formula.Parse(text, use)
		return err
	}
	for name := range strings.SplitSeq(text, "+") {
		if _, err := use(name); err != nil {
			return fmt.Errorf("%w\n  to give every row one value, use --set", err)
		}
	}
	return nil
}

// column finds a column by its header, with or without its unit.
func (t *table) column(name string, kind cell.Kind) (*column, error) {
	if len(t.columns) == 0 {
		return nil, errors.New("there is no such table to take a column from")
	}
	for _, matches := range []func(*column) bool{
		func(c *column) bool { return c.header == name },
		func(c *column) bool { return key(c.label) == key(name) },
		func(c *column) bool { return c.isNamed(key(name), kind) || c.isNamed(key(name), cell.Length) },
	} {
		if i := slices.IndexFunc(t.columns, matches); i >= 0 {
			return t.columns[i], nil
		}
	}
	return nil, fmt.Errorf("no column is named %s%s", notation.Quote(name), suggest.Hint(name, slices.Values(t.header.Cells)))
}
