// Package encode writes the JSON of which a load has millions: jobs, standings and changes. It gives the bytes
// that json.Marshal does, several times as fast and without garbage. Rare fields are left to json.Marshal.
package encode

import (
	"cmp"
	"strconv"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/schedule"
)

// A Writer appends JSON to Bytes, and keeps the first error.
type Writer struct {
	Bytes []byte
	Err   error
	// Lenient replaces bytes that are not UTF-8, which are otherwise an error.
	Lenient bool
}

// Value writes any value, by reflection.
func (w *Writer) Value(value any) {
	data, err := json.Marshal(value, jsontext.AllowInvalidUTF8(w.Lenient))
	w.Bytes, w.Err = append(w.Bytes, data...), cmp.Or(w.Err, err)
}

func (w *Writer) raw(text string) { w.Bytes = append(w.Bytes, text...) }

// member begins a member of the object that is open.
func (w *Writer) member(name string) *Writer {
	if w.Bytes[len(w.Bytes)-1] != '{' {
		w.raw(",")
	}
	w.Bytes = append(append(append(w.Bytes, '"'), name...), '"', ':')
	return w
}

func (w *Writer) number(n int64) { w.Bytes = strconv.AppendInt(w.Bytes, n, 10) }

func (w *Writer) text(s string) {
	var err error
	if w.Bytes, err = jsontext.AppendQuote(w.Bytes, s); err != nil && !w.Lenient {
		w.Err = cmp.Or(w.Err, err)
	}
}

func (w *Writer) instant(t schedule.Instant) {
	switch {
	case t.IsDate():
		w.Bytes = append(time.Unix(t.Unix(), 0).UTC().AppendFormat(append(w.Bytes, '"'), time.RFC3339), '"')
	case t == schedule.Tick(t.Unix()):
		w.number(t.Unix())
	default:
		w.Value(t)
	}
}

func list[T any](w *Writer, items []T, write func(*Writer, *T)) {
	w.raw("[")
	for i := range items {
		if i > 0 {
			w.raw(",")
		}
		write(w, &items[i])
	}
	w.raw("]")
}

func (w *Writer) texts(items []string) { list(w, items, func(w *Writer, s *string) { w.text(*s) }) }

// These write a member unless it is zero.

func optionalList[T any](w *Writer, name string, items []T, write func(*Writer, *T)) {
	if items != nil {
		list(w.member(name), items, write)
	}
}

func optionalNumber[N ~int | ~int64](w *Writer, name string, n *N) {
	if n != nil {
		w.member(name).number(int64(*n))
	}
}

func optionalValue[T any](w *Writer, name string, value *T) {
	if value != nil {
		w.member(name).Value(value)
	}
}

func optionalMap[V any](w *Writer, name string, values map[string]V) {
	if values != nil {
		w.member(name).Value(values)
	}
}

func (w *Writer) optionalText(name, s string) {
	if s != "" {
		w.member(name).text(s)
	}
}

func (w *Writer) optionalInstant(name string, t schedule.Instant) {
	if !t.IsZero() {
		w.member(name).instant(t)
	}
}

func (w *Writer) flag(name string, set bool) {
	if set {
		w.member(name).raw("true")
	}
}
