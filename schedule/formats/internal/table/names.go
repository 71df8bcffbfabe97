package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"reslot/schedule/formats/internal/cell"
)

func wordsOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) })
}

// label spells a header in lower case, with its words joined by underscores.
func label(header string) string {
	return strings.Join(wordsOf(strings.ToLower(norm.NFC.String(header))), "_")
}

// key spells a header so that "Due date", "due_date" and "DueDate" are the same.
func key(header string) string { return strings.ReplaceAll(label(header), "_", "") }

// folded spells a resource or a family so that "Lathe" in one row and "lathe." in the next are the same.
func folded(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) { // folding is slow, even of nothing
		name = width.Fold.String(name)
	}
	return strings.TrimSuffix(strings.ToLower(name), ".")
}

var (
	brackets = regexp.MustCompile(`[(\[]([^()\[\]]*)[)\]]|\b((?:UTC|GMT) ?[-+][\d:]+)`)
	// gluedWords finds where the words of "durationMin", "RAJ2000" and "DEdeg" meet.
	gluedWords = regexp.MustCompile(`(\p{Ll})(\p{Lu})|(?i:^(_?(?:ra|dec?))([jb]?\d{4}|deg|rad|hms|dms|icrs))`)
	timeScales = []string{"mjd", "jd", "utc", "ut"}
)

// heading is a header taken apart.
type heading struct {
	words []string
	// bracketed is what it says in brackets, all of which is about the values.
	bracketed []string
}

func parseHeading(header string) heading {
	var h heading
	for _, match := range brackets.FindAllStringSubmatch(header, -1) {
		h.bracketed = append(h.bracketed, match[1]+match[2])
	}
	h.words = wordsOf(gluedWords.ReplaceAllString(brackets.ReplaceAllString(header, " "), "$1$3 $2$4"))
	return h
}

// name returns the key of the first n words.
func (h heading) name(n int) string { return key(strings.Join(h.words[:n], "")) }

// nameLength counts the words before those that say how values of a kind are written, as "in min" does.
func (h heading) nameLength(kind cell.Kind) int {
	n := len(h.words)
	for n > 0 && cell.Qualifies(h.words[n-1], kind) && (n > 1 || len(h.words[0]) > 1) {
		if n--; n > 1 && strings.EqualFold(h.words[n-1], "in") {
			n--
		}
	}
	return n
}

// qualifiers returns all that the header says of values of a kind.
func (h heading) qualifiers(kind cell.Kind) []string {
	said := slices.Concat(h.bracketed, h.words[h.nameLength(kind):])
	if kind == cell.Instant && len(h.words) > 0 && slices.Contains(timeScales, key(h.words[0])) {
		said = append(said, h.words[0])
	}
	return said
}

// isNamed reports whether the header is name, with or without what it says of values of a kind.
func (h heading) isNamed(name string, kind cell.Kind) bool {
	return name != "" && (h.name(len(h.words)) == name || h.name(h.nameLength(kind)) == name)
}

// mostQualifiers is how many words at the end of a header may be about its values.
const mostQualifiers = 4

// meaning returns what a header usually means. Its field is nil if there is no such thing.
func (s *schema) meaning(h heading) meaning {
	for n := len(h.words); n > max(0, len(h.words)-1-mostQualifiers); n-- {
		if m := s.meanings[h.name(n)]; m.field != nil && h.nameLength(m.field.kind) <= n {
			return m
		}
	}
	return meaning{}
}
