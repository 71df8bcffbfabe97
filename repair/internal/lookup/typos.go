package lookup

import (
	"iter"
	"strings"

	"reslot/repair/internal/model"
)

// oneEditAway yields the known names that a single slip of the hand turns into the given one. It
// costs the length of the name, however many are known.
func oneEditAway(name string, known map[string]model.JobID) iter.Seq[string] {
	const alphabet, longestName = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_. ", 64
	return func(yield func(string) bool) {
		edits := []string{strings.ToLower(name), strings.ToUpper(name)}
		for i := 0; i <= len(name) && len(name) <= longestName; i++ {
			head, tail := name[:i], name[i:]
			rest := tail[min(1, len(tail)):]
			edits = append(edits, head+rest)
			if len(tail) > 1 {
				edits = append(edits, head+tail[1:2]+tail[:1]+tail[2:])
			}
			for k := range len(alphabet) {
				edits = append(edits, head+alphabet[k:k+1]+tail, head+alphabet[k:k+1]+rest)
			}
		}
		for _, edit := range edits {
			if _, ok := known[edit]; ok && !yield(edit) {
				return
			}
		}
	}
}
