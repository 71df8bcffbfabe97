package sheet

import (
	"bytes"
	"testing"
)

func FuzzPlainWidth(f *testing.F) {
	for _, line := range []string{``, `a,b,`, `"a,b",c,"d"` + "\r", `"a""b",c`, `5",6"`, ` "a,b"`, `"a" ,b`, `"a`, `"a"b,"c,d"`} {
		f.Add([]byte(line))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		line, _, _ := bytes.Cut(data, []byte("\n"))
		quick, cells := plainWidth(line, ','), 0
		if quick == 0 {
			return
		}
		in := splitter{data: data, delimiter: ','}
		for more := true; more; more = in.pass() {
			if _, _, err := in.cell(); err != nil {
				t.Fatal(err)
			}
			cells++
		}
		if cells != quick || in.at != min(len(line)+1, len(data)) {
			t.Errorf("%q has %d cells up to byte %d, and was counted as %d", data, cells, in.at, quick)
		}
	})
}
