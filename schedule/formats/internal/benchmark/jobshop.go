package benchmark

import (
	"fmt"
	"slices"

	"reslot/schedule"
)

// fixed reads the rows as a job shop, in which each operation has one machine.
func (f *shopFile) fixed() (*schedule.Problem, error) {
	if f.isMatrices() {
		return f.problem(f.matrixRoutes(), 1)
	}
	read := f.wrappedRoutes
	if len(f.rows) == f.jobs {
		read = f.lineRoutes
	}
	routes, err := read()
	if err != nil {
		return nil, err
	}
	return f.problem(routes, 0)
}

// lineRoutes reads a job from each line. Jobs may differ in length, and may end with "-1 -1".
func (f *shopFile) lineRoutes() ([]route, error) {
	routes, full := make([]route, len(f.rows)), 0
	for i, r := range f.rows {
		numbers := r.numbers
		if len(numbers)%2 != 0 {
			return nil, fmt.Errorf("line %d has %d numbers, which are not pairs of machine and duration", r.line, len(numbers))
		}
		switch {
		case slices.Equal(numbers[len(numbers)-2:], []int{-1, -1}):
			numbers = numbers[:len(numbers)-2]
		case len(numbers) == 2*f.machines:
			full++
		case i > 1 && i == full && i == f.jobs-1 && len(numbers) < 2*f.machines:
			return nil, fmt.Errorf(`line %d has fewer operations than all the others: the file is cut short, or the line should end with "-1 -1"`, r.line)
		}
		options := make([]option, len(numbers)/2)
		routes[i] = routeOf(options)
		for k := range options {
			options[k] = option{r.line, numbers[2*k], numbers[2*k+1]}
		}
	}
	return routes, nil
}

// wrappedRoutes reads as many operations for each job as there are machines, wherever the lines break.
func (f *shopFile) wrappedRoutes() ([]route, error) {
	in := cursor{rows: f.rows}
	var routes []route
	for range f.jobs {
		var options []option
		for range f.machines {
			if options = append(options, in.option()); in.exhausted {
				return nil, f.endsEarly(len(routes))
			}
		}
		routes = append(routes, routeOf(options))
	}
	return routes, f.checkEnd(&in)
}

// isMatrices recognises Taillard's layout: a row of durations for each job, then a row of machines for each.
func (f *shopFile) isMatrices() bool {
	if len(f.rows) != 2*f.jobs || slices.ContainsFunc(f.rows, func(r row) bool { return len(r.numbers) != f.machines }) {
		return false
	}
	return !slices.ContainsFunc(f.rows[f.jobs:], func(r row) bool {
		machines := slices.Compact(slices.Sorted(slices.Values(r.numbers)))
		return len(machines) != f.machines || machines[0] > 1 || machines[f.machines-1]-machines[0] >= f.machines
	})
}

func (f *shopFile) matrixRoutes() []route {
	routes := make([]route, f.jobs)
	for i, durations := range f.rows[:f.jobs] {
		options := make([]option, len(durations.numbers))
		for k, duration := range durations.numbers {
			options[k] = option{durations.line, f.rows[f.jobs+i].numbers[k], duration}
		}
		routes[i] = routeOf(options)
	}
	return routes
}

// flexible reads the rows as a flexible job shop: for each job its count of operations, and for each
// operation its count of options, then the options.
func (f *shopFile) flexible() (*schedule.Problem, error) {
	in := cursor{rows: f.rows}
	var routes []route
	for range f.jobs {
		operations, err := f.flexibleRoute(&in)
		if in.exhausted {
			return nil, f.endsEarly(len(routes))
		}
		if err != nil {
			return nil, err
		}
		if len(f.rows) == f.jobs && (in.column != 0 || in.row != len(routes)+1) {
			return nil, fmt.Errorf("line %d: its counts of operations and options do not match its length", f.rows[len(routes)].line)
		}
		routes = append(routes, operations)
	}
	if err := f.checkEnd(&in); err != nil {
		return nil, err
	}
	return f.problem(routes, 1)
}

func (f *shopFile) flexibleRoute(in *cursor) (route, error) {
	count := in.next()
	if count < 1 {
		return nil, fmt.Errorf("line %d: a job cannot have %d operations", in.line, count)
	}
	var operations route
	for len(operations) < count && !in.exhausted {
		choices := in.next()
		if choices < 1 || choices > f.machines {
			return nil, fmt.Errorf("line %d: an operation cannot have %d options in a shop of %d machines", in.line, choices, f.machines)
		}
		var options []option
		for len(options) < choices && !in.exhausted {
			options = append(options, in.option())
		}
		operations = append(operations, options)
	}
	return operations, nil
}

func (f *shopFile) endsEarly(whole int) error {
	return fmt.Errorf("the file ends after %d of the %d jobs that its header promises", whole, f.jobs)
}

func (f *shopFile) checkEnd(in *cursor) error {
	if in.next(); !in.exhausted {
		return fmt.Errorf("line %d: more follows the %d jobs that the header promises", in.line, f.jobs)
	}
	return nil
}

// cursor reads numbers across rows. Past the end it gives zeros, and is exhausted.
type cursor struct {
	rows        []row
	row, column int
	line        int // of the last number read
	exhausted   bool
}

func (c *cursor) next() int {
	if c.row == len(c.rows) {
		c.exhausted = true
		return 0
	}
	r := c.rows[c.row]
	n := r.numbers[c.column]
	c.line = r.line
	if c.column++; c.column == len(r.numbers) {
		c.row, c.column = c.row+1, 0
	}
	return n
}

func (c *cursor) option() option {
	machine, duration := c.next(), c.next()
	return option{c.line, machine, duration}
}
