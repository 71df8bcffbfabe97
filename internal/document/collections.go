package document

import (
	"maps"
	"slices"

	"reslot/internal/notation"
	"reslot/internal/suggest"
)

// Fields gives, for each member that an object may have, the way to read it into a T.
type Fields[T any] map[string]func(*Reader, *T)

// Read takes an object. It refuses unknown and repeated members, and treats null as left out.
func (fields Fields[T]) Read(r *Reader, into *T) { fields.ReadRequiring(r, into) }

// ReadRequiring is Read for an object that must have certain members.
func (fields Fields[T]) ReadRequiring(r *Reader, into *T, required ...string) {
	given, mark := make([]string, 0, 16), r.Len()
	r.Members(func(raw []byte) {
		name := r.intern(raw)
		switch read := fields[name]; {
		case read == nil:
			r.Failf("unknown field %s%s", notation.Quote(name), suggest.Hint(name, maps.Keys(fields)))
			r.Raw()
		case slices.Contains(given, name):
			r.Failf("the field %q is given twice", name)
			r.Raw()
		case r.Kind() == NullKind:
			r.Raw()
		default:
			r.Enter(name)
			read(r, into)
			r.Leave()
			given = append(given, name)
		}
	})
	if r.Len() > mark { // a member that was misspelt is not also missing
		return
	}
	for _, name := range required {
		if !slices.Contains(given, name) {
			r.Failf("%q is missing", name)
		}
	}
}

// Members takes an object, calling read with each name. read must take the value that follows.
func (r *Reader) Members(read func(name []byte)) {
	if r.Kind() != ObjectKind {
		r.Refuse("an object")
		return
	}
	for r.delimiter(); r.Kind() == TextKind; {
		read(unquote(r.Raw()))
	}
	r.delimiter()
}

func (r *Reader) elements(read func(i int)) {
	r.delimiter()
	for i := 0; r.Kind() != ']' && r.Kind() != 0; i++ {
		r.EnterIndex(i)
		read(i)
		r.Leave()
	}
	r.delimiter()
}

// delimiter takes the bracket that comes next, or finds the syntax error that stands in its place.
func (r *Reader) delimiter() {
	if !r.stopped() {
		_, err := r.decoder.ReadToken()
		r.ok(err)
	}
}

// Tuple takes a list, calling read with each index. read must take the element. It returns the length.
func (r *Reader) Tuple(read func(i int)) (length int) {
	r.elements(func(i int) {
		read(i)
		length++
	})
	return length
}

// List takes a list of at most limit elements. An empty list gives an empty slice, not nil.
func List[T any](r *Reader, limit int, read func(*Reader, *T)) []T {
	if r.Kind() != ListKind {
		r.Refuse("a list")
		return nil
	}
	list := make([]T, 0, r.measure(limit, nil))
	r.elements(func(i int) {
		var zero T
		list = append(list, zero)
		read(r, &list[i])
	})
	return list
}

// Map takes an object of at most limit members, with any names. It treats null as left out.
func Map[V any](r *Reader, limit int, read func(*Reader, *V)) map[string]V {
	if r.Kind() != ObjectKind {
		r.Refuse("an object")
		return nil
	}
	members := make(map[string]V, r.measure(limit, nil))
	var value, zero V
	r.Members(func(name []byte) {
		key := string(name)
		if _, twice := members[key]; twice {
			r.Failf("%s is given twice", notation.Quote(key))
		}
		if r.Kind() == NullKind {
			r.Raw()
			return
		}
		r.Enter(key)
		value = zero
		read(r, &value)
		r.Leave()
		members[key] = value
	})
	return members
}

var structural = [256]bool{'"': true, ',': true, '[': true, ']': true, '{': true, '}': true}

// measure counts the entries of the list or object that comes next, by its commas; an empty one
// counts as one. Past limit it stops the reader. This is far quicker than decoding, so an oversized
// list is refused at once, and any other is allocated once, at its size. If ends is
// given, it gets the offset in what is unread at which each entry ends.
func (r *Reader) measure(limit int, ends *[]int) int {
	data := r.unread()
	count, depth := 1, 0
	for i := 0; i < len(data) && count <= limit; i++ {
		if !structural[data[i]] {
			continue
		}
		switch data[i] {
		case '"':
			for i++; i < len(data) && data[i] != '"'; i++ {
				if data[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			if depth--; depth == 0 {
				noteEnd(ends, i)
				return count
			}
		case ',':
			if depth == 1 {
				noteEnd(ends, i)
				count++
			}
		}
	}
	if count > limit {
		r.Failf("more than %d entries, which is the limit", limit)
		r.broken = true
	}
	return 0
}

func noteEnd(ends *[]int, offset int) {
	if ends != nil {
		*ends = append(*ends, offset)
	}
}
