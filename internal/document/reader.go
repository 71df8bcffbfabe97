package document

import (
	"bytes"
	"errors"
	"hash/maphash"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"

	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/notation"
	"reslot/internal/text"
)

// Kind is the type of a JSON value.
type Kind byte

// The kinds that callers tell apart.
const (
	NullKind   Kind = 'n'
	NumberKind Kind = '0'
	TextKind   Kind = '"'
	ListKind   Kind = '['
	ObjectKind Kind = '{'
)

// Reader hands out a document's values in order. Each method takes one whole value. If that is of
// the wrong type the method records a fault and returns zero, and reading goes on.
type Reader struct {
	Report
	Document

	source  bytes.Buffer
	decoder jsontext.Decoder
	broken  bool         // the syntax is wrong or a limit is passed, so nothing more can be read
	names   [1024]string // recent names, by hash
}

var (
	readers  = sync.Pool{New: func() any { return new(Reader) }}
	nameSeed = maphash.MakeSeed()
)

func newReader(d Document) *Reader {
	r, _ := readers.Get().(*Reader)
	r.reset(d)
	return r
}

func (r *Reader) reset(d Document) {
	r.Report, r.Document, r.broken = Report{path: r.path[:0]}, d, false
	r.source = *bytes.NewBuffer(d.json)
	// Object and Map find duplicates themselves, faster and with a better message.
	r.decoder.Reset(&r.source, jsontext.AllowDuplicateNames(true))
}

func (r *Reader) release() {
	r.Document, r.source = Document{}, bytes.Buffer{}
	r.decoder.Reset(&r.source)
	readers.Put(r)
}

func (r *Reader) stopped() bool { return r.broken || r.Full() }

func (r *Reader) unread() []byte { return r.json[r.decoder.InputOffset():] }

// Failf records a fault in the value just read.
func (r *Reader) Failf(format string, args ...any) {
	r.failAt(int(r.decoder.InputOffset()), format, args...)
}

func (r *Reader) failAt(offset int, format string, args ...any) {
	if !r.stopped() {
		r.Faultf("", format, args...)
		r.faults[r.Len()-1].line = text.Line(r.json, offset)
	}
}

// ok reports whether err is nil, and otherwise stops the reader at the syntax error.
func (r *Reader) ok(err error) bool {
	if err == nil {
		return true
	}
	if syntax, found := errors.AsType[*jsontext.SyntacticError](err); found && !errors.Is(err, io.ErrUnexpectedEOF) {
		offset := min(int(syntax.ByteOffset), len(r.json))
		column := offset - bytes.LastIndexByte(r.json[:offset], '\n')
		r.failAt(offset, "invalid JSON at column %d: %v%s", column, syntax.Err, jsonHint(r.json[offset:]))
	} else {
		r.failAt(len(r.json), "invalid JSON: it ends too soon")
	}
	r.broken = true
	return false
}

// Kind returns the kind of the next value, without taking it.
func (r *Reader) Kind() Kind {
	if r.stopped() {
		return 0
	}
	return Kind(r.decoder.PeekKind())
}

// Raw takes the next value, of any kind, and returns its JSON.
func (r *Reader) Raw() []byte {
	if r.stopped() {
		return nil
	}
	value, err := r.decoder.ReadValue()
	if !r.ok(err) {
		return nil
	}
	return value
}

// Refuse takes the next value and records that something else was wanted.
func (r *Reader) Refuse(want string) {
	kind, raw := r.Kind(), r.Raw()
	start := int(r.decoder.InputOffset()) - len(raw)
	found := string(raw[:min(len(raw), 40)])
	switch kind {
	case ListKind:
		found = "a list"
	case ObjectKind:
		found = "an object"
	case TextKind:
		found = notation.Quote(string(unquote(raw)))
	case NullKind, NumberKind:
	}
	r.failAt(start, "want %s, found %s", want, found)
}

// unquote returns the contents of a valid JSON string, without copying if it has no escapes.
func unquote(raw []byte) []byte {
	if len(raw) < 2 {
		return nil
	}
	if bytes.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1]
	}
	plain, _ := jsontext.AppendUnquote(nil, raw)
	return plain
}

// Text takes a string. In YAML an unquoted 123 or 1e3 is text too, spelt as it was written.
func (r *Reader) Text() string { return string(r.text()) }

// Name is Text for strings that recur, such as references: equal results mostly share their memory.
func (r *Reader) Name() string { return r.intern(r.text()) }

func (r *Reader) intern(name []byte) string {
	recent := &r.names[maphash.Bytes(nameSeed, name)%uint64(len(r.names))]
	if *recent != string(name) {
		*recent = string(name)
	}
	return *recent
}

func (r *Reader) text() []byte {
	switch kind := r.Kind(); {
	case kind == TextKind:
		return unquote(r.Raw())
	case kind == NumberKind && r.fromYAML:
		return r.Raw()
	}
	r.Refuse("text in quotes")
	return nil
}

// Bool takes true or false; in YAML also yes, no, on and off.
func (r *Reader) Bool() bool {
	switch kind := r.Kind(); {
	case kind == 't' || kind == 'f':
		r.Raw()
		return kind == 't'
	case kind == TextKind && r.fromYAML:
		switch word := r.Text(); strings.ToLower(word) {
		case "true", "yes", "on":
			return true
		case "false", "no", "off":
		default:
			r.Failf("want true or false, found %s", notation.Quote(word))
		}
	default:
		r.Refuse("true or false")
	}
	return false
}

// Float takes a finite number.
func (r *Reader) Float() float64 { return r.parseFloat(r.digits()) }

// Int takes a whole number, which may be written as 60.0 or 1e3.
func (r *Reader) Int() int64 {
	digits := r.digits()
	if n, ok := smallInt(digits); ok {
		return n
	}
	switch n := r.parseFloat(digits); {
	case n != math.Trunc(n):
		r.Failf("want a whole number, found %.40s", digits)
	case math.Abs(n) >= 1<<53:
		r.Failf("the number %.40s is too large", digits)
	default:
		return int64(n)
	}
	return 0
}

// digits takes a number as it is written. YAML spells some, like +5 and .5, in ways that JSON holds as text.
func (r *Reader) digits() []byte {
	switch kind := r.Kind(); {
	case kind == NumberKind:
		return r.Raw()
	case kind == TextKind && r.fromYAML:
		word := r.Text()
		digits := strings.ReplaceAll(word, "_", "")
		if _, ok := notation.Number(digits); ok {
			return []byte(digits)
		}
		r.Failf("want a number, found %s", notation.Quote(word))
	default:
		r.Refuse("a number")
	}
	return nil
}

func (r *Reader) parseFloat(digits []byte) float64 {
	if digits == nil {
		return 0
	}
	n, err := strconv.ParseFloat(string(digits), 64)
	if err != nil {
		r.Failf("the number %.40s is too large", digits)
		return 0
	}
	return n
}

// smallInt is the fast path for nearly every number in a problem.
func smallInt(digits []byte) (n int64, ok bool) {
	for _, c := range digits {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = n*10 + int64(c-'0')
	}
	return n, len(digits) <= 15
}
