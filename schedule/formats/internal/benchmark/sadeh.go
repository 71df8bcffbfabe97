package benchmark

import (
	"fmt"
	"regexp"

	"reslot/internal/document"
	"reslot/internal/limits"
	"reslot/schedule"
)

var sadehOpening = regexp.MustCompile(`^\s*\{\s*"jobs"\s*:\s*\[\s*\{[^{}]*"durations"\s*:\s*\[`)

// IsSadeh reports whether text begins as the JSON copies of Sadeh and Fox's job shops do.
func IsSadeh(text string) bool { return sadehOpening.MatchString(text) }

type datedJob struct {
	durations, machines []int
	// window ends at the due date, which is a hard limit.
	window schedule.Window
}

var datedShopFields = document.Fields[[]datedJob]{
	"jobs": func(r *document.Reader, jobs *[]datedJob) {
		*jobs = document.List(r, limits.Jobs, readDatedJob)
		operations := 0
		for _, job := range *jobs {
			operations += len(job.machines)
		}
		if operations > limits.Jobs {
			r.Failf("%v", errOperations)
		}
	},
}

var datedJobFields = document.Fields[datedJob]{
	"durations": func(r *document.Reader, j *datedJob) { j.durations = readUpTo(r, limits.Duration) },
	"resources": func(r *document.Reader, j *datedJob) { j.machines = readUpTo(r, limits.Resources-1) },
	"releaseDate": func(r *document.Reader, j *datedJob) {
		j.window.Start = schedule.Tick(readBetween(r, 0, limits.LastInstant))
	},
	"dueDate": func(r *document.Reader, j *datedJob) {
		if due := readBetween(r, -1, limits.LastInstant); due >= 0 { // copies write -1 for none
			j.window.End = schedule.Tick(due)
		}
	},
}

func readDatedJob(r *document.Reader, j *datedJob) {
	j.window.Start = schedule.Tick(0)
	if datedJobFields.Read(r, j); len(j.durations) != len(j.machines) {
		r.Failf("%d durations for %d resources", len(j.durations), len(j.machines))
	}
}

func readUpTo(r *document.Reader, most int64) []int {
	return document.List(r, limits.Jobs, func(r *document.Reader, n *int) { *n = int(readBetween(r, 0, most)) })
}

func readBetween(r *document.Reader, least, most int64) int64 {
	n := r.Int()
	if n < least || n > most {
		r.Failf("must be from %d to %d, not %d", least, most, n)
	}
	return n
}

// Sadeh reads a job shop in which each job must run between its release date and its due date. Each
// error begins with the file's name.
func Sadeh(data []byte, file string) (*schedule.Problem, error) {
	var jobs []datedJob
	if err := document.JSON(data).Read(file, func(r *document.Reader) { datedShopFields.Read(r, &jobs) }); err != nil {
		return nil, err
	}
	var shop shopFile
	routes := make([]route, len(jobs))
	for i, job := range jobs {
		options := make([]option, len(job.machines))
		routes[i] = routeOf(options)
		for k, machine := range job.machines {
			options[k] = option{machine: machine, duration: job.durations[k]}
			shop.machines = max(shop.machines, machine+1)
		}
	}
	p, err := shop.problem(routes, 0)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	operations := p.Jobs
	for _, job := range jobs {
		for k := range job.durations {
			operations[k].Windows = []schedule.Window{job.window}
		}
		operations = operations[len(job.durations):]
	}
	return p, nil
}
