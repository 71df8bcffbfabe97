package sheet

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
)

const (
	threeFields = `\d\d?(?:[ \t]+|:)\d\d?(?:[ \t]+|:)\d\d?(?:\.\d*)?`
	equinox     = `((?i:[jb]?(?:18|19|20)\d\d(?:\.\d*)?|app(?:arent)?|icrs))`
)

var (
	// A name may end in a number, as in "M 31 00 42 44 +41 16 09". The position is then found by
	// the equinox that follows it, or else by the declination's sign.
	starLines = []*regexp.Regexp{
		regexp.MustCompile(`^(\S.*?)\s+(` + threeFields + `)\s+([-+−]? ?` + threeFields + `)\s+` + equinox + `(?:\s+(.*))?$`),
		regexp.MustCompile(`^(\S.*?)\s+(` + threeFields + `)\s+([-+−] ?` + threeFields + `|\d\d?:\d\d:[\d.]+)()(?:\s+(.*))?$`),
		regexp.MustCompile(`^(\S.*?)\s+(\d{1,3}\.\d+)\s+([-+−]?\d\d?\.\d+)\s+` + equinox + `(?:\s+(.*))?$`),
	}
	starKeyword = regexp.MustCompile(`([A-Za-z]\w*) ?= ?(\S+)`)
)

// longestStarLine bounds the work of matching one line.
const longestStarLine = 4096

func starLine(line string) []string {
	if len(line) > longestStarLine {
		return nil
	}
	for _, pattern := range starLines {
		if match := pattern.FindStringSubmatch(line); match != nil {
			return match[1:]
		}
	}
	return nil
}

func isStarComment(line string) bool {
	return line == "" || line[0] == '#' || line[0] == '!' || line == "\x1a"
}

// IsStarlist reports whether the first line that is no comment has a name and a position.
func IsStarlist(text string) bool {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); !isStarComment(line) {
			return starLine(line) != nil
		}
	}
	return false
}

// Starlist reads the lists that Keck, Lick and Palomar take: on each line a name, a position, an equinox,
// and keywords such as vmag=5. Each keyword becomes a column, and any other text a comment.
func Starlist(data []byte) (Sheet, error) {
	s := Sheet{Delimiter: '\t', Rows: []Row{{}}}
	header := []string{"name", "ra", "dec", "equinox", "comment"}
	number, total := 0, 0
	for line := range strings.Lines(string(data)) {
		number++
		if line = clean(line); isStarComment(line) {
			continue
		}
		cells := starLine(line)
		if cells == nil {
			return s, fmt.Errorf(`line %d: %s is no line of a starlist; write it as in "M42 05 35 17.3 -05 23 28 2000"`, number, notation.Quote(line))
		}
		keywords, comment, _ := strings.Cut(cells[4], "#")
		cells[4] = strings.Join(strings.Fields(starKeyword.ReplaceAllString(keywords, "")+" "+comment), " ")
		for _, keyword := range starKeyword.FindAllStringSubmatch(keywords, -1) {
			name := strings.ToLower(keyword[1])
			at := slices.Index(header, name)
			if at < 0 {
				at, header = len(header), append(header, name)
			}
			cells = append(cells, make([]string, max(0, at+1-len(cells)))...)
			cells[at] = keyword[2]
		}
		s.add(Row{Line: number, Cells: cells})
		total += len(cells)
		if err := checkSize(number, len(cells), total, len(s.Rows)); err != nil {
			return s, err
		}
		if len(header) > limits.Labels {
			return s, fmt.Errorf("line %d: the list has more than %d keywords, which is the limit", number, limits.Labels)
		}
	}
	s.Rows[0], s.Declared = Row{Line: 1, Cells: header}, make([]string, len(header))
	return s, nil
}
