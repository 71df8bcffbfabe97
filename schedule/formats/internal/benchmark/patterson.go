package benchmark

import (
	"errors"
	"fmt"

	"reslot/schedule"
)

// Patterson reads a project as an .rcp file has it: the counts of tasks and of resources, the
// capacities, and for each task its duration, its amounts, its count of successors and those.
func Patterson(text string) (*schedule.Problem, error) { return readShop(text, (*shopFile).patterson) }

// patterson puts the numbers into the rows of a PSPLIB file, which has the same content.
func (f *shopFile) patterson() (*schedule.Problem, error) {
	if len(f.rows) <= f.jobs || len(f.rows[0].numbers) != f.machines {
		return nil, errors.New("want a line of capacities, and then a line for each task")
	}
	resources, err := projectResources(f.rows[:1])
	if err != nil {
		return nil, err
	}
	in := cursor{rows: f.rows[1:]}
	var requests, successors []row
	for task := 1; task <= f.jobs; task++ {
		request := in.take([]int{task, 1}, 1+f.machines)
		count := in.next()
		following := in.take([]int{task, 1, count}, count)
		if in.exhausted {
			return nil, f.endsEarly(task - 1)
		}
		if in.column != 0 {
			return nil, fmt.Errorf("line %d: more follows the %d successors of task %d", in.line, count, task)
		}
		requests, successors = append(requests, request), append(successors, following)
	}
	if err := f.checkEnd(&in); err != nil {
		return nil, err
	}
	jobs, err := projectTasks(requests, resources)
	if err != nil {
		return nil, err
	}
	return newProblem(resources, jobs), linkTasks(jobs, successors)
}

// take returns a row of the given numbers and the next n.
func (c *cursor) take(numbers []int, n int) row {
	for ; n > 0 && !c.exhausted; n-- {
		numbers = append(numbers, c.next())
	}
	return row{c.line, numbers}
}
