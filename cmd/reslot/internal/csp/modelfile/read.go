package modelfile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"reslot/internal/document"
	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/repair/csp"
)

const (
	maxFileBytes   = 64 << 20
	maxVariables   = 100_000
	maxDomain      = 100_000
	maxValues      = 10_000_000 // of all variables together
	maxConstraints = 1_000_000
	maxArity       = 10_000
	maxRows        = 100_000
	maxNumber      = 1_000_000_000
)

// file is a model as it is written, with names that may refer to nothing.
type file struct {
	strategy    csp.Strategy
	variables   []variable
	values      int
	constraints []constraint
}

type variable struct {
	name   string
	domain domain
}

type constraint struct {
	kinds              []string // the fields that list variables: there must be just one
	variables          []string
	allowed, forbidden [][]Value
	coefficients       []int
	equals, min, max   *int64
	weight             *int64
}

var fileFields = document.Fields[file]{
	"strategy":  readStrategy,
	"variables": readVariables,
	"constraints": func(r *document.Reader, f *file) {
		f.constraints = document.List(r, maxConstraints, constraintFields.Read)
	},
}

var constraintFields = document.Fields[constraint]{
	"not_equal":     readScope("not_equal"),
	"all_different": readScope("all_different"),
	"table":         readScope("table"),
	"sum":           readScope("sum"),
	"allowed":       func(r *document.Reader, c *constraint) { c.allowed = document.List(r, maxRows, readRow) },
	"forbidden":     func(r *document.Reader, c *constraint) { c.forbidden = document.List(r, maxRows, readRow) },
	"coefficients":  func(r *document.Reader, c *constraint) { c.coefficients = document.List(r, maxArity, readNumber) },
	"equals":        func(r *document.Reader, c *constraint) { c.equals = new(r.Int()) },
	"min":           func(r *document.Reader, c *constraint) { c.min = new(r.Int()) },
	"max":           func(r *document.Reader, c *constraint) { c.max = new(r.Int()) },
	"weight":        func(r *document.Reader, c *constraint) { c.weight = new(r.Int()) },
}

// Strategy returns the strategy with this name, or an error that suggests one.
func Strategy(name string) (csp.Strategy, error) {
	var names []string
	for _, strategy := range csp.Strategies() {
		names = append(names, string(strategy))
	}
	if slices.Contains(names, name) {
		return csp.Strategy(name), nil
	}
	hint := cmp.Or(suggest.Hint(name, slices.Values(names)), "; there are "+strings.Join(names, ", "))
	return "", fmt.Errorf("no strategy %s%s", notation.Quote(name), hint)
}

func readStrategy(r *document.Reader, f *file) {
	var err error
	if f.strategy, err = Strategy(r.Text()); err != nil {
		r.Failf("%v", err)
	}
}

func readVariables(r *document.Reader, f *file) {
	r.Members(func(name []byte) {
		v := variable{name: string(name)}
		r.Enter(v.name)
		defer r.Leave()
		if len(f.variables) > maxVariables || f.values > maxValues { // refused already
			r.Raw()
			return
		}
		v.domain = readDomain(r)
		f.variables, f.values = append(f.variables, v), f.values+v.domain.size
		switch {
		case len(f.variables) > maxVariables:
			r.Failf("more than %d variables, which is the limit", maxVariables)
		case f.values > maxValues:
			r.Failf("the variables have more than %d values together, which is the limit", maxValues)
		case v.name == "" || len(v.name) > limits.IDBytes:
			r.Failf("a name has 1 to %d bytes", limits.IDBytes)
		}
	})
}

type span struct{ min, max int }

var spanFields = document.Fields[span]{
	"min": func(r *document.Reader, s *span) { readNumber(r, &s.min) },
	"max": func(r *document.Reader, s *span) { readNumber(r, &s.max) },
}

// domain is a list of values, or a range of numbers that is not written out, since it may prove past a limit.
type domain struct {
	listed      []Value
	first, size int
}

func (d domain) at(i int) Value {
	if d.listed != nil {
		return d.listed[i]
	}
	return Value{Number: d.first + i}
}

func readDomain(r *document.Reader) domain {
	switch r.Kind() {
	case document.ListKind:
		listed := document.List(r, maxDomain, readValue)
		return domain{listed: listed, size: len(listed)}
	case document.ObjectKind:
		var s span
		mark := r.Len()
		if spanFields.ReadRequiring(r, &s, "min", "max"); r.Len() > mark {
			return domain{}
		}
		if s.max < s.min || s.max-s.min >= maxDomain {
			r.Failf("a range has 1 to %d values, and %d to %d does not", maxDomain, s.min, s.max)
			return domain{}
		}
		return domain{first: s.min, size: s.max - s.min + 1}
	default:
		r.Refuse(`a list of values, or {"min": 1, "max": 9}`)
		return domain{}
	}
}

func readScope(kind string) func(*document.Reader, *constraint) {
	return func(r *document.Reader, c *constraint) {
		c.kinds = append(c.kinds, kind)
		c.variables = document.List(r, maxArity, func(r *document.Reader, name *string) { *name = r.Name() })
	}
}

func readRow(r *document.Reader, row *[]Value) { *row = document.List(r, maxArity, readValue) }

func readValue(r *document.Reader, value *Value) {
	switch r.Kind() {
	case document.NumberKind:
		readNumber(r, &value.Number)
	case document.TextKind:
		if value.Word = norm.NFC.String(r.Name()); value.Word == "" || len(value.Word) > limits.IDBytes {
			r.Failf("a word has 1 to %d bytes", limits.IDBytes)
		}
	default:
		r.Refuse("a whole number or a word in quotes")
	}
}

func readNumber(r *document.Reader, number *int) {
	n := r.Int()
	if math.Abs(float64(n)) > maxNumber {
		r.Failf("%d is beyond the limit of ±%d", n, maxNumber)
		return
	}
	*number = int(n)
}
