package benchmark

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"reslot/internal/limits"
	"reslot/schedule"
)

// The sections of a PSPLIB file.
const (
	precedenceSection = "PRECEDENCE RELATIONS"
	requestSection    = "REQUESTS/DURATIONS"
	capacitySection   = "RESOURCEAVAILABILITIES"
)

var (
	headings          = []string{precedenceSection, requestSection, capacitySection}
	squeeze           = strings.NewReplacer(" ", "", "\t", "", ":", "").Replace
	precedenceHeading = regexp.MustCompile(`(?im)^\s*PRECEDENCE\s+RELATIONS\s*:?\s*$`)
	consumedResources = regexp.MustCompile(`(?i)^-\s*(non-?renewable|doubly\s+constrained)\s*:\s*[1-9]`)
)

var errTasks = fmt.Errorf("more than %d tasks, which is the limit", limits.Jobs)

// IsProject reports whether text begins as a PSPLIB file does.
func IsProject(text string) bool { return precedenceHeading.MatchString(text) }

// Project reads a PSPLIB project with renewable resources. Task n is named "tn", and resource "R n" "rn".
func Project(text string) (*schedule.Problem, error) {
	if countTasks(text) > limits.Jobs {
		return nil, errTasks
	}
	sections, err := readSections(text)
	if err != nil {
		return nil, err
	}
	resources, err := projectResources(sections[capacitySection])
	if err != nil {
		return nil, err
	}
	jobs, err := projectTasks(sections[requestSection], resources)
	if err != nil {
		return nil, err
	}
	if err := linkTasks(jobs, sections[precedenceSection]); err != nil {
		return nil, err
	}
	return newProblem(resources, jobs), nil
}

// countTasks counts the rows of the section that has one for each task, without reading their numbers.
func countTasks(text string) (tasks int) {
	heading := precedenceHeading.FindStringIndex(text)
	if heading == nil {
		return 0
	}
	for _, line := range lines(text[heading[1]:]) {
		if opensWithDigit(line) {
			tasks++
		} else if tasks > 0 {
			break
		}
	}
	return tasks
}

// readSections returns the rows of numbers under each of the three headings that matter.
func readSections(text string) (map[string][]row, error) {
	sections, current := map[string][]row{}, ""
	for number, line := range lines(text) {
		switch {
		case opensWithDigit(line) && current != "":
			r, err := readRow(number, line)
			if err != nil {
				return nil, err
			}
			sections[current] = append(sections[current], r)
		case consumedResources.MatchString(line):
			return nil, fmt.Errorf("line %d: the project has resources that are used up; only renewable ones can be scheduled", number)
		case line[0] == '*':
			current = ""
		default:
			if i := slices.IndexFunc(headings, func(h string) bool { return strings.EqualFold(squeeze(h), squeeze(line)) }); i >= 0 {
				current = headings[i]
			}
		}
	}
	for _, heading := range headings {
		if len(sections[heading]) == 0 {
			return nil, fmt.Errorf("the PSPLIB section %s is missing or empty", heading)
		}
	}
	return sections, nil
}

func projectResources(rows []row) ([]schedule.Resource, error) {
	if len(rows) > 1 || len(rows[0].numbers) > limits.Needs {
		return nil, fmt.Errorf("line %d: want one line of at most %d capacities", rows[len(rows)-1].line, limits.Needs)
	}
	var resources []schedule.Resource
	for i, capacity := range rows[0].numbers {
		resource := schedule.Resource{ID: "r" + strconv.Itoa(i+1), Capacity: &capacity}
		if capacity == 0 {
			resource.Capacity, resource.Windows = nil, []schedule.Window{}
		}
		resources = append(resources, resource)
	}
	return resources, nil
}

// projectTasks reads rows of "task mode duration amounts". A task's later modes leave out the task.
func projectTasks(rows []row, resources []schedule.Resource) ([]schedule.Job, error) {
	var tasks [][]schedule.Mode
	for _, r := range rows {
		numbers := r.numbers
		switch {
		case len(numbers) == 3+len(resources) && numbers[0] == len(tasks)+1:
			tasks, numbers = append(tasks, nil), numbers[1:]
		case len(numbers) != 2+len(resources) || len(tasks) == 0 || numbers[0] != len(tasks[len(tasks)-1])+1:
			return nil, fmt.Errorf("line %d: want task %d, its mode, its duration and %d amounts", r.line, len(tasks)+1, len(resources))
		}
		if len(tasks) > limits.Jobs {
			return nil, errTasks
		}
		mode := schedule.Mode{Duration: new(schedule.Duration(numbers[1]))}
		for i, amount := range numbers[2:] {
			if amount != 0 {
				mode.Needs = append(mode.Needs, schedule.Need{Any: []string{resources[i].ID}, Amount: amount})
			}
		}
		tasks[len(tasks)-1] = append(tasks[len(tasks)-1], mode)
	}
	jobs := make([]schedule.Job, len(tasks))
	for i, modes := range tasks {
		jobs[i] = withModes("t"+strconv.Itoa(i+1), modes)
	}
	return jobs, nil
}

// linkTasks reads rows of "task modes count successors".
func linkTasks(jobs []schedule.Job, rows []row) error {
	if len(rows) != len(jobs) {
		return errors.New("the sections of precedences and of durations list different numbers of tasks")
	}
	for i, r := range rows {
		if len(r.numbers) < 3 || r.numbers[0] != i+1 || r.numbers[1] != jobs[i].ModeCount() || r.numbers[2] != len(r.numbers)-3 {
			return fmt.Errorf("line %d: want task %d, its count of modes (%d), its count of successors, and that many successors",
				r.line, i+1, jobs[i].ModeCount())
		}
		for _, successor := range r.numbers[3:] {
			if successor < 1 || successor > len(jobs) {
				return fmt.Errorf("line %d: there is no task %d in a project of %d", r.line, successor, len(jobs))
			}
			jobs[successor-1].After = append(jobs[successor-1].After, schedule.Link{Job: jobs[i].ID})
		}
	}
	return nil
}
