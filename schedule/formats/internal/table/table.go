// Package table makes a problem from a table of jobs, and optionally a table of resources.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"reslot/internal/limits"
	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/schedule"
	"reslot/schedule/formats/internal/cell"
	"reslot/schedule/formats/internal/sheet"
)

// Options says what the tables do not. The fields are those of formats.Options.
type Options struct {
	Style    cell.Style
	Map, Set map[string]string
	Sheet    string
	Note     func(string)
	Columns  func([]Column)
}

// reading is the state of one Read.
type reading struct {
	Options
	name     string
	families map[string]string // by folded name
	shares   map[string]*share // by folded owner
	workday  float64           // seconds, or 0 for a day of 24 hours

	tables  []*table
	guesses []string
	topics  map[string]bool // of the guesses

	faults     []string
	faultCount int // with those that are not listed

	links     int    // made so far
	dated     bool   // whether any time was a date
	firstTick string // the first time that was a small bare number, with its place
	unitless  string // the header of the first lengths that had no unit
}

// Read returns the problem, not yet normalised. resources is nil if there is no file of them.
// An error's lines begin with the file and the line that they are about.
func Read(jobs File, resources *File, options Options) (*schedule.Problem, error) {
	if err := checkFields(options); err != nil {
		return nil, err
	}
	r := &reading{Options: options, name: jobs.Name, families: map[string]string{}, shares: map[string]*share{}, topics: map[string]bool{}}
	defer r.report() // how the columns were read often explains a fault
	flags, err := r.newTable(problemSchema, "", sheet.Sheet{})
	if err != nil {
		return nil, err
	}
	p := record{table: flags}.settings()
	jobTable, resourceTable, err := r.open(jobs, resources)
	if err != nil {
		return nil, err
	}
	pool := resourceTable.readResources()
	if err := r.err(); err != nil {
		return nil, err
	}
	if p.Jobs, err = jobTable.readJobs(pool); err != nil || r.err() != nil {
		return nil, cmp.Or(err, r.err())
	}
	p.Owners = r.owners()
	r.settleSky(p.Jobs, pool)
	if err := r.settleStart(p, pool); err != nil {
		return nil, err
	}
	if err := r.settleResources(p, pool); err != nil {
		return nil, err
	}
	jobTable.noteDoubts(p.Jobs, pool)
	return p, nil
}

// checkFields refuses a --map or a --set of a field that does not exist.
func checkFields(options Options) error {
	var known []string
	for _, s := range []*schema{jobSchema, resourceSchema, problemSchema} {
		for _, f := range s.fields {
			known = append(known, s.prefix+f.name)
		}
	}
	for _, name := range slices.Concat(slices.Sorted(maps.Keys(options.Map)), slices.Sorted(maps.Keys(options.Set))) {
		if !slices.Contains(known, name) {
			hint := cmp.Or(suggest.Hint(name, slices.Values(known)), "; write FIELD=COLUMN, where the fields are "+strings.Join(known, ", "))
			return fmt.Errorf("there is no field %s to --map or --set%s", notation.Quote(name), hint)
		}
	}
	return nil
}

// fault records a message, unless it repeats one or names a flag that an earlier one has asked for.
func (r *reading) fault(message string) {
	r.faultCount++
	_, advice, _ := strings.Cut(message, "; ")
	if !r.full() && !slices.ContainsFunc(r.faults, func(earlier string) bool {
		return earlier == message || strings.Contains(advice, " --") && strings.HasSuffix(earlier, advice)
	}) {
		r.faults = append(r.faults, message)
	}
}

func (r *reading) full() bool { return len(r.faults) > limits.Faults }

func (r *reading) err() error {
	if len(r.faults) == 0 {
		return nil
	}
	if r.full() {
		r.faults[limits.Faults] = "too many errors; the rest are not listed"
	}
	return errors.New(strings.Join(r.faults, "\n"))
}
