package document

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestLongListReadsAsListDoes(t *testing.T) {
	const count = 2*elementsAtOnce + 1
	readPair := func(r *Reader, pair *string) {
		*pair = strings.Join(List(r, 2, func(r *Reader, s *string) { *s = r.Text() }), "+")
	}
	for _, last := range []string{`["],[\"", ","]`, `[1]`, `["a", "b", "c"]`, `["a"] ["b"]`, ``, `["a"}`, `["a"`, "[]\u00a0", `[]}`, `[], []`} {
		var text strings.Builder
		for i := range count - 1 {
			fmt.Fprintf(&text, "[\"%d\"],\n", i)
		}
		doc := JSON([]byte(`{"[": [` + text.String() + last + ` ], "after": []}`))
		var lists [2][]string
		var errs [2]error
		for i, list := range []func(*Reader, int, func(*Reader, *string)) []string{List[string], LongList[string]} {
			errs[i] = doc.Read("file", func(r *Reader) {
				r.Members(func([]byte) { lists[i] = append(lists[i], list(r, count, readPair)...) })
			})
		}
		if !slices.Equal(lists[0], lists[1]) || fmt.Sprint(errs[0]) != fmt.Sprint(errs[1]) || (errs[1] == nil) != strings.Contains(last, `\`) {
			t.Errorf("ending in %s: %d elements and %v, where List has %d and %v", last, len(lists[1]), errs[1], len(lists[0]), errs[0])
		}
	}
}
