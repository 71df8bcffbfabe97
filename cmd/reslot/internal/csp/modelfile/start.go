package modelfile

import (
	"slices"

	"reslot/internal/document"
	"reslot/repair/csp"
)

// ParseStart reads an assignment whose "values" map names to values. Those left out, or null, are unassigned.
func (m *Model) ParseStart(data []byte, name string) ([]int, error) {
	start := slices.Repeat([]int{csp.Unassigned}, len(m.Names))
	return start, readValues(data, name, func(r *document.Reader) {
		r.Members(func(member []byte) {
			v, err := m.variable(string(member))
			switch {
			case err != nil:
				r.Failf("%v", err)
				r.Raw()
			case r.Kind() == document.NullKind:
				r.Raw()
			default:
				var value Value
				readValue(r, &value)
				if start[v], err = m.code(v, value); err != nil {
					r.Failf("%v", err)
				}
			}
		})
	})
}

// ParseStart reads an assignment whose "values" are a list. Those past its end, or null, are unassigned.
func ParseStart(data []byte, name string, model csp.Model) ([]int, error) {
	start := slices.Repeat([]int{csp.Unassigned}, model.Variables())
	return start, readValues(data, name, func(r *document.Reader) {
		if r.Kind() != document.ListKind {
			r.Refuse("a list")
			return
		}
		given := r.Tuple(func(v int) {
			if v >= len(start) || r.Kind() == document.NullKind {
				r.Raw()
			} else if readNumber(r, &start[v]); start[v] < 0 || start[v] >= model.Values(v) {
				r.Failf("want a value from 0 to %d", model.Values(v)-1)
			}
		})
		if given > len(start) {
			r.Failf("%d values for %d variables", given, len(start))
		}
	})
}

// readValues passes over the other fields, so that one run's output can be the next one's start.
func readValues(data []byte, name string, read func(*document.Reader)) error {
	doc, err := document.Open(data, name)
	if err != nil {
		return err
	}
	return doc.Read(name, func(r *document.Reader) {
		found := false
		r.Members(func(member []byte) {
			if string(member) != "values" {
				r.Raw()
				return
			}
			found = true
			r.Enter("values")
			read(r)
			r.Leave()
		})
		if !found && r.Len() == 0 {
			r.Failf(`"values" is missing`)
		}
	})
}
