package screen

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/term"
)

// Printable spells out the characters with which users' text could steer or rearrange a terminal.
func Printable(text string) string {
	if !strings.ContainsFunc(text, steersTerminal) {
		return strings.ToValidUTF8(text, string(unicode.ReplacementChar))
	}
	var safe strings.Builder
	for _, r := range text {
		if steersTerminal(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

func steersTerminal(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// IsTerminal reports whether a person is at the other end of f.
func IsTerminal(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}

// Notify tells the user something on standard error.
func Notify(format string, args ...any) {
	lines := strings.Split(strings.TrimRight(fmt.Sprintf(format, args...), "\n"), "\n")
	for i, line := range lines {
		lines[i] = Printable(line)
	}
	fmt.Fprintln(os.Stderr, "reslot:", strings.Join(lines, "\n"))
}
