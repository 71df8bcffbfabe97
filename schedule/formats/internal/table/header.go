package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/sheet"
)

// titleRows is how far a header may be from the top of a sheet, or from the end of its opening comments.
const titleRows = 30

// table is a sheet whose columns have been given their meanings.
type table struct {
	*reading
	schema  *schema
	file    string
	header  sheet.Row
	units   sheet.Row // straight below the header, if there is such a row
	rows    []sheet.Row
	columns []*column
	sources map[string]*source // by field
	spaced  bool               // so that a row cannot leave a cell empty
	skipped []skippedRows
}

// knownHeaders counts the cells of a row that name a field, or a column that --map mentions.
func (s *schema) knownHeaders(row sheet.Row, mapped map[string]string) int {
	var formulas []string
	for name, formula := range mapped {
		if strings.HasPrefix(name, resourceSchema.prefix) == (s == resourceSchema) {
			formulas = append(formulas, label(formula))
		}
	}
	mentions := "_" + strings.Join(formulas, "_") + "_"
	found := map[string]bool{}
	for _, header := range row.Cells[:min(len(row.Cells), limits.Labels)] {
		if header == "" || len(header) > limits.IDBytes {
			continue
		}
		h := parseHeading(header)
		isMentioned := func(name string) bool { return name != "" && name[0] > '9' && strings.Contains(mentions, "_"+name+"_") }
		if s.meaning(h).field != nil || isMentioned(label(brackets.ReplaceAllString(header, ""))) ||
			isMentioned(label(strings.Join(h.words[:h.nameLength(cell.Length)], " "))) {
			found[header] = true
		}
	}
	return len(found)
}

// findHeader returns the row that names the most columns of known meaning, and how many. A comment
// loses a tie. One known word makes a header only of the first row that is so wide, with no number in it.
func (s *schema) findHeader(from sheet.Sheet, mapped map[string]string) (at, known int) {
	rows := from.Rows
	if from.Declared != nil {
		return 0, s.knownHeaders(rows[0], mapped)
	}
	body := max(0, slices.IndexFunc(rows, func(row sheet.Row) bool { return !row.IsComment() }))
	widest := 0
	for i, row := range rows[:min(len(rows), body+titleRows)] {
		if i >= titleRows && i < body-titleRows {
			continue
		}
		count, cells := s.knownHeaders(row, mapped), filled(row)
		if count == 1 && (len(cells) <= widest || slices.ContainsFunc(cells, isNumber)) {
			count = 0
		}
		if count > known || count == known && count > 0 && rows[at].IsComment() && i <= body && len(cells) >= len(filled(rows[at])) {
			at, known = i, count
		}
		if !row.IsComment() {
			widest = max(widest, len(cells))
		}
	}
	return at, known
}

func isNumber(text string) bool {
	_, err := cell.Style{Decimal: '.'}.Number(text)
	return err == nil
}

// newTable binds the fields of a schema to the columns of a sheet, which may have no rows at all.
func (r *reading) newTable(s *schema, file string, from sheet.Sheet) (*table, error) {
	t := &table{reading: r, schema: s, file: file, spaced: from.Delimiter == ' ', sources: map[string]*source{}}
	if from.Name != "" {
		t.file += "[" + from.Name + "]"
	}
	if len(from.Rows) > 0 {
		at, known := s.findHeader(from, r.Map)
		if known == 0 {
			return nil, t.noHeader(from.Rows)
		}
		t.header = from.Rows[at]
		t.takeRows(from, at)
	}
	err := t.nameColumns(from)
	if err == nil {
		err = t.bind()
	}
	if err == nil {
		r.tables = append(r.tables, t)
		err = t.learnStyles(from.Delimiter)
	}
	if err != nil {
		return nil, fmt.Errorf("%s%w", t.at(t.header.Line), err)
	}
	return t, nil
}

func (t *table) noHeader(rows []sheet.Row) error {
	if t.schema == resourceSchema {
		return errors.New(t.file + ": no header names a resource's id, start, end or hours; name the columns, as in --map resource.id=COLUMN")
	}
	first := rows[max(0, slices.IndexFunc(rows, func(row sheet.Row) bool { return !row.IsComment() }))]
	return fmt.Errorf("%s: no header names a known column, such as id, duration, machine or ra; add a header, "+
		"or name its columns, as in --map id=COLUMN\n  line %d is %s", t.file, first.Line, notation.Quote(strings.Join(first.Cells, ", ")))
}

// at returns the beginning of a message about a line, or about the flags if line is 0.
func (t *table) at(line int) string {
	if line == 0 {
		return ""
	}
	return t.file + ":" + strconv.Itoa(line) + ": "
}
