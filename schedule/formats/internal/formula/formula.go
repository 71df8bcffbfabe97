// Package formula computes a value from the columns of a row: "n*exptime + (n-1)*45s".
package formula

import (
	"fmt"
	"regexp"
	"strings"

	"reslot/internal/notation"
)

// Value is a quantity. Count is the same with the units of the columns' headers left out.
type Value struct {
	Amount, Count float64
	// written says that it holds a length that the formula itself spells out, such as 1h.
	written bool
}

// Formula gives a row's value from those of the columns that it names.
type Formula func(column func(index int) Value) Value

// Parse reads + - * /, brackets, min and max of two or more, numbers, durations (as seconds) and the
// names of columns, which stand in [square brackets] unless they are one word. find gives a column's index.
func Parse(text string, find func(name string) (int, error)) (Formula, error) {
	if len(text) > longest {
		return nil, fmt.Errorf("a formula has at most %d bytes", longest)
	}
	p := parser{rest: text, find: find}
	f := p.sum()
	if strings.TrimSpace(p.rest) != "" {
		p.want("an operator")
	}
	return f, p.err
}

const longest = 1000

var (
	literal = regexp.MustCompile(`^[\d.][\d.a-zA-Z]*`)
	name    = regexp.MustCompile(`^(?:([\pL_][\pL\d_]*)|\[([^\]]+)\])`)

	operations = map[string]func(a, b float64) float64{
		"+":   func(a, b float64) float64 { return a + b },
		"-":   func(a, b float64) float64 { return a - b },
		"*":   func(a, b float64) float64 { return a * b },
		"/":   func(a, b float64) float64 { return a / b },
		"min": func(a, b float64) float64 { return min(a, b) },
		"max": func(a, b float64) float64 { return max(a, b) },
	}
)

type parser struct {
	rest string
	find func(name string) (int, error)
	err  error
}

func (p *parser) fail(err error) {
	if p.err == nil && err != nil {
		p.err, p.rest = err, ""
	}
}

func (p *parser) want(what string) {
	if rest := strings.TrimSpace(p.rest); rest != "" {
		p.fail(fmt.Errorf("want %s before %s", what, notation.Quote(rest)))
	}
	p.fail(fmt.Errorf("want %s at the end", what))
}

// take consumes and returns the next character if it is one of marks.
func (p *parser) take(marks string) string {
	if p.rest = strings.TrimSpace(p.rest); p.rest == "" || strings.IndexByte(marks, p.rest[0]) < 0 {
		return ""
	}
	mark := p.rest[:1]
	p.rest = p.rest[1:]
	return mark
}

func (p *parser) sum() Formula     { return p.chain("+-", p.product) }
func (p *parser) product() Formula { return p.chain("*/", p.operand) }

func (p *parser) chain(operators string, part func() Formula) Formula {
	f := part()
	for operator := p.take(operators); operator != ""; operator = p.take(operators) {
		f = apply(operator, f, part())
	}
	return f
}

func (p *parser) operand() Formula {
	switch p.take("-(") {
	case "-":
		return apply("-", constant(Value{}), p.operand())
	case "(":
		defer p.close()
		return p.sum()
	}
	if word := literal.FindString(p.rest); word != "" {
		p.rest = p.rest[len(word):]
		value, err := notation.Seconds(word)
		p.fail(err)
		_, plain := notation.Number(word)
		return constant(Value{value, value, !plain})
	}
	match := name.FindStringSubmatch(p.rest)
	if match == nil {
		p.want("a number or a column")
		return nil
	}
	if p.rest = p.rest[len(match[0]):]; operations[match[1]] != nil && p.take("(") != "" {
		return p.call(match[1])
	}
	index, err := p.find(match[1] + match[2])
	p.fail(err)
	return func(column func(int) Value) Value { return column(index) }
}

func (p *parser) call(function string) Formula {
	f := p.sum()
	for p.take(",") != "" {
		f = apply(function, f, p.sum())
	}
	p.close()
	return f
}

func (p *parser) close() {
	if p.take(")") == "" {
		p.want(`")"`)
	}
}

func constant(value Value) Formula { return func(func(int) Value) Value { return value } }

// apply combines two values. In "hours*1h" the formula gives the unit, so that of the header is left out.
func apply(operator string, left, right Formula) Formula {
	operation := operations[operator]
	return func(column func(int) Value) Value {
		a, b := left(column), right(column)
		switch {
		case operator == "*" && b.written && !a.written:
			a.Amount = a.Count
		case operator == "*" && a.written && !b.written:
			b.Amount = b.Count
		}
		written := a.written || b.written
		if operator == "/" && b.written { // a ratio of lengths is a plain number
			return Value{Amount: a.Amount / b.Amount, Count: a.Amount / b.Amount}
		}
		return Value{operation(a.Amount, b.Amount), operation(a.Count, b.Count), written}
	}
}
