// Package benchmark reads the text formats in which scheduling research shares its instances: job
// shops, flexible job shops and PSPLIB projects. The aim in all of them is the least makespan.
package benchmark

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"

	"reslot/internal/notation"
	"reslot/schedule"
)

// movesAnOperation is how many moves cost as much as lengthening the makespan by a mean operation.
// The default move weight suits seconds; against a makespan in ticks it would forbid every move.
const movesAnOperation = 10

// newProblem returns a problem whose cost, when nothing moves, is its makespan.
func newProblem(resources []schedule.Resource, jobs []schedule.Job) *schedule.Problem {
	work := 0.0
	for i := range jobs {
		work += float64(*jobs[i].ModeAt(0).Duration)
	}
	move := max(1, int64(math.Round(work/float64(max(1, len(jobs)))/movesAnOperation)))
	return &schedule.Problem{
		Start:     schedule.Tick(0),
		Weights:   schedule.Weights{Makespan: new(int64(1)), Move: &move},
		Resources: resources,
		Jobs:      jobs,
	}
}

// withModes returns a job that lists its modes only if there is a choice.
func withModes(id string, modes []schedule.Mode) schedule.Job {
	if len(modes) == 1 {
		return schedule.Job{ID: id, Mode: modes[0]}
	}
	return schedule.Job{ID: id, Modes: modes}
}

// lines yields the lines that hold something, by number, without comments.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			line, _, _ = strings.Cut(line, "#")
			line, _, _ = strings.Cut(line, "//")
			if line = strings.TrimSpace(line); line != "" && line != "\x1a" && !yield(number, line) {
				return
			}
		}
	}
}

func opensWithDigit(line string) bool { return '0' <= line[0] && line[0] <= '9' }

// row is a line of whole numbers.
type row struct {
	line    int
	numbers []int
}

func readRow(line int, text string) (row, error) {
	r := row{line: line, numbers: make([]int, 0, 8)} // enough for most
	for word := range strings.FieldsSeq(text) {
		n, err := strconv.Atoi(strings.TrimSuffix(word, ".0"))
		if err != nil {
			return r, fmt.Errorf("line %d: %s is not a whole number", line, notation.Quote(word))
		}
		r.numbers = append(r.numbers, n)
	}
	return r, nil
}
