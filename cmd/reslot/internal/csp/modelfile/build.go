package modelfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"golang.org/x/text/unicode/norm"

	"reslot/internal/document"
	"reslot/internal/notation"
	"reslot/repair/csp"
)

// builder turns a file into a Model, and reports what does not fit together.
type builder struct {
	*Model
	document.Report
}

func (b *builder) build(f *file) {
	b.Enter("variables")
	for _, v := range f.variables {
		if err := b.addVariable(v); err != nil {
			b.Faultf(v.name, "%v", err)
		}
	}
	if b.Leave(); b.Len() > 0 {
		return
	}
	b.Enter("constraints")
	for i := 0; i < len(f.constraints) && !b.Full(); i++ {
		b.EnterIndex(i)
		if err := b.addConstraint(&f.constraints[i]); err != nil {
			b.Faultf("", "%v", err)
		}
		b.Leave()
	}
	b.Leave()
}

func (b *builder) addVariable(v variable) error {
	key := norm.NFC.String(v.name)
	if _, twice := b.variables[key]; twice {
		return errors.New("the variable is given twice")
	}
	if v.domain.size == 0 {
		return errors.New("a variable needs a value")
	}
	domain := make([]int, v.domain.size)
	for i := range domain {
		domain[i] = b.intern(v.domain.at(i))
	}
	b.variables[key] = b.Problem.Variable(domain...)
	slices.Sort(domain)
	b.Names, b.domains = append(b.Names, v.name), append(b.domains, domain)
	for i := 1; i < len(domain); i++ {
		if domain[i] == domain[i-1] {
			return fmt.Errorf("the value %s is given twice", b.Value(domain[i]))
		}
	}
	return nil
}

func (b *builder) intern(value Value) int {
	if value.Word == "" {
		return value.Number
	}
	if _, known := b.codes[value.Word]; !known {
		b.words = append(b.words, value.Word)
		b.codes[value.Word] = maxNumber + len(b.words)
	}
	return b.codes[value.Word]
}

func (b *builder) addConstraint(c *constraint) error {
	if err := c.checkFields(); err != nil {
		return err
	}
	scope, err := b.scope(c.variables)
	if err != nil {
		return err
	}
	var built csp.Constraint
	switch c.kinds[0] {
	case "table":
		built, err = b.table(scope, c)
	case "sum":
		built, err = b.sum(scope, c)
	default:
		built = csp.AllDifferent(scope...)
	}
	if err != nil {
		return err
	}
	if c.weight != nil {
		built = built.Soft(*c.weight)
	}
	return b.Problem.Add(built)
}

func (c *constraint) checkFields() error {
	if len(c.kinds) != 1 {
		return errors.New("a constraint has just one of not_equal, all_different, table and sum")
	}
	bounded := c.min != nil || c.max != nil
	switch kind := c.kinds[0]; {
	case kind == "not_equal" && len(c.variables) != 2:
		return fmt.Errorf("not_equal takes 2 variables, not %d; all_different takes any number", len(c.variables))
	case kind == "table" && (c.allowed == nil) == (c.forbidden == nil):
		return errors.New("a table has either allowed or forbidden")
	case kind == "sum" && (c.equals != nil) == bounded:
		return errors.New("a sum has either equals, or one or both of min and max")
	case kind != "table" && (c.allowed != nil || c.forbidden != nil):
		return errors.New("only a table has allowed or forbidden")
	case kind != "sum" && (c.equals != nil || bounded || c.coefficients != nil):
		return errors.New("only a sum has coefficients, equals, min or max")
	}
	return nil
}

func (b *builder) scope(names []string) ([]int, error) {
	scope, seen := make([]int, len(names)), map[int]bool{}
	for i, name := range names {
		v, err := b.variable(name)
		if err != nil {
			return nil, err
		}
		if seen[v] {
			return nil, fmt.Errorf("%s is named twice", notation.Quote(name))
		}
		scope[i], seen[v] = v, true
	}
	return scope, nil
}

func (b *builder) table(scope []int, c *constraint) (csp.Constraint, error) {
	field, written, table := "allowed", c.allowed, csp.Allowed
	if written == nil {
		field, written, table = "forbidden", c.forbidden, csp.Forbidden
	}
	rows := make([][]int, len(written))
	for i, row := range written {
		if len(row) != len(scope) {
			return csp.Constraint{}, fmt.Errorf("%s[%d] has %d values for %d variables", field, i, len(row), len(scope))
		}
		for position, value := range row {
			code, err := b.code(scope[position], value)
			if err != nil {
				return csp.Constraint{}, fmt.Errorf("%s[%d]: %w", field, i, err)
			}
			rows[i] = append(rows[i], code)
		}
	}
	return table(scope, rows), nil
}

func (b *builder) sum(scope []int, c *constraint) (csp.Constraint, error) {
	for _, v := range scope {
		if last := b.Value(b.domains[v][len(b.domains[v])-1]); last.Word != "" {
			return csp.Constraint{}, fmt.Errorf("a sum takes numbers, and %s can be %s",
				notation.Quote(b.Names[v]), notation.Quote(last.Word))
		}
	}
	least := cmp.Or(c.equals, c.min, new(int64(math.MinInt64)))
	most := cmp.Or(c.equals, c.max, new(int64(math.MaxInt64)))
	return csp.Sum(scope, c.coefficients, *least, *most), nil
}
