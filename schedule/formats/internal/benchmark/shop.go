package benchmark

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"reslot/internal/limits"
	"reslot/schedule"
)

// option is a machine that can do an operation, and how long it takes.
type option struct{ line, machine, duration int }

// route is a job's operations in order, each with its options.
type route [][]option

// routeOf returns the route in which each operation has just one of the options, whose memory it shares.
func routeOf(options []option) route {
	operations := make(route, len(options))
	for k := range options {
		operations[k] = options[k : k+1]
	}
	return operations
}

// shopFile is the numbers of a job shop or a flexible one, before it is known which.
type shopFile struct {
	jobs, machines int
	meanOptions    bool // the header has the third figure of a flexible shop
	rows           []row
}

var (
	// The third figure is a flexible shop's mean options; Taillard's files add seeds and bounds.
	shopHeader = regexp.MustCompile(`^(\d+)\s+(\d+)(?:(\s+\d+(?:[.,]\d+)?)|(?:\s+\d+){4})?$`)
	// instanceTitle stands above each instance of the OR-Library's collections, which begin with pages of prose.
	instanceTitle = regexp.MustCompile(`(?m)^\s*instance \S+\s+\+{5}`)
	shopFiller    = regexp.MustCompile(`(?i)^(times|machines|[-+=*]+|[-+ ]*eof[-+ ]*)$`)
)

var errOperations = fmt.Errorf("more than %d operations, which is the limit", limits.Jobs)

const (
	titleLines    = 12  // how far down a file the header may be
	longestHeader = 100 // bytes
)

// IsShop reports whether text begins as a job shop or a flexible one does.
func IsShop(text string) bool {
	seen := 0
	for _, line := range lines(text) {
		if seen++; seen > titleLines {
			break
		}
		if shopHeader.MatchString(line) {
			return true
		}
	}
	return instanceTitle.MatchString(text)
}

// JobShop reads a job shop, as pairs of machine and duration or as Taillard's two matrices.
func JobShop(text string) (*schedule.Problem, error) { return readShop(text, (*shopFile).fixed) }

// Flexible reads a flexible job shop in Brandimarte's layout.
func Flexible(text string) (*schedule.Problem, error) { return readShop(text, (*shopFile).flexible) }

// Shop reads whichever kind of shop the numbers fit, or a Patterson project, and refuses what could be either shop.
func Shop(text string) (*schedule.Problem, error) { return readShop(text, (*shopFile).either) }

func readShop(text string, read func(*shopFile) (*schedule.Problem, error)) (*schedule.Problem, error) {
	var f *shopFile
	var fault error // in a line of words, which may be the title of another instance
	second, rowsBefore := 0, 0
	for number, line := range lines(text) {
		if f == nil {
			var err error
			if f, err = readShopHeader(number, line); err != nil {
				return nil, err
			}
			continue
		}
		if second == 0 && len(line) < longestHeader && len(f.rows) >= f.jobs && shopHeader.MatchString(line) {
			second, rowsBefore = number, len(f.rows)
		}
		if !opensWithDigit(line) && shopFiller.MatchString(line) {
			continue
		}
		if r, err := readRow(number, line); err == nil {
			f.rows = append(f.rows, r)
		} else {
			fault = cmp.Or(fault, err)
		}
	}
	if f == nil {
		return nil, errors.New(`no line gives the size of the shop, as "JOBS MACHINES"`)
	}
	p, err := read(f)
	if err = cmp.Or(fault, err); err == nil {
		return p, nil
	}
	if f.rows = f.rows[:rowsBefore]; second > 0 {
		if _, notWhole := read(f); notWhole == nil {
			return nil, fmt.Errorf("line %d: the file holds several instances, and the second begins here; save the one that you want by itself", second)
		}
	}
	return nil, err
}

// readShopHeader returns nil for a line that is no header, such as a title.
func readShopHeader(number int, line string) (*shopFile, error) {
	match := shopHeader.FindStringSubmatch(line)
	if match == nil {
		return nil, nil //nolint:nilnil // not found yet
	}
	jobs, _ := strconv.Atoi(match[1]) // too many digits give the largest int, which is past the limit
	machines, _ := strconv.Atoi(match[2])
	if jobs < 1 || jobs > limits.Jobs || machines < 1 || machines > limits.Resources {
		return nil, fmt.Errorf("line %d: a shop has 1 to %d jobs and 1 to %d machines, not %.20s and %.20s",
			number, limits.Jobs, limits.Resources, match[1], match[2])
	}
	return &shopFile{jobs: jobs, machines: machines, meanOptions: match[3] != ""}, nil
}

func (f *shopFile) either() (*schedule.Problem, error) {
	if project, err := f.patterson(); err == nil {
		return project, nil
	}
	flexible, notFlexible := f.flexible()
	if f.meanOptions && notFlexible == nil {
		return flexible, nil
	}
	fixed, notFixed := f.fixed()
	switch {
	case notFixed == nil && notFlexible == nil && slices.ContainsFunc(f.rows, func(r row) bool { return len(r.numbers) != 2*f.machines }):
		// Any even count of small numbers is some job shop, while a flexible shop's counts hardly fit by chance.
		return flexible, nil
	case notFixed == nil && notFlexible == nil:
		return nil, errors.New("the numbers fit both a job shop and a flexible one; say which with --format jobshop or --format flexible")
	case notFixed == nil && !f.meanOptions:
		return fixed, nil
	case notFlexible == nil || f.meanOptions:
		return flexible, notFlexible
	}
	return nil, fmt.Errorf("the numbers fit neither kind of shop\n  as a job shop: %w\n  as a flexible job shop: %w", notFixed, notFlexible)
}

// problem names operation k of job i "ji.k", and each machine "m" and its number in the file.
func (f *shopFile) problem(routes []route, usualFirst int) (*schedule.Problem, error) {
	total := 0
	for _, operations := range routes {
		total += len(operations)
	}
	if total > limits.Jobs {
		return nil, errOperations
	}
	first, err := f.firstMachine(routes, usualFirst)
	if err != nil {
		return nil, err
	}
	resources, needs := make([]schedule.Resource, f.machines), make([][]schedule.Need, f.machines)
	for m := range resources {
		resources[m].ID = "m" + strconv.Itoa(first+m)
		needs[m] = []schedule.Need{{Any: []string{resources[m].ID}}}
	}
	jobs := make([]schedule.Job, 0, total)
	for i, operations := range routes {
		for k, options := range operations {
			modes := make([]schedule.Mode, len(options))
			for m, o := range options {
				modes[m] = schedule.Mode{Duration: new(schedule.Duration(o.duration)), Needs: needs[o.machine-first]}
			}
			job := withModes(fmt.Sprintf("j%d.%d", i, k), modes)
			if k > 0 {
				job.After = []schedule.Link{{Job: jobs[len(jobs)-1].ID}}
			}
			jobs = append(jobs, job)
		}
	}
	return newProblem(resources, jobs), nil
}

// firstMachine tells whether machines count from 0 or from 1, and checks the range of every option.
func (f *shopFile) firstMachine(routes []route, usual int) (int, error) {
	var zero, last *option
	for _, operations := range routes {
		for _, options := range operations {
			for i := range options {
				switch o := &options[i]; {
				case o.machine < 0 || o.machine > f.machines:
					return 0, fmt.Errorf("line %d: there is no machine %d in a shop of %d", o.line, o.machine, f.machines)
				case o.duration < 0 || int64(o.duration) > limits.Duration:
					return 0, fmt.Errorf("line %d: a duration is from 0 to %d, not %d", o.line, int64(limits.Duration), o.duration)
				case o.machine == 0:
					zero = o
				case o.machine == f.machines:
					last = o
				}
			}
		}
	}
	switch {
	case zero != nil && last != nil:
		return 0, fmt.Errorf("line %d has machine 0 and line %d has machine %d, which is one too many for a shop of %[3]d",
			zero.line, last.line, f.machines)
	case zero != nil:
		return 0, nil
	case last != nil:
		return 1, nil
	}
	return usual, nil
}
