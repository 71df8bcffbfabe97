package schedule

import (
	"slices"
	"strconv"
)

// Cadence turns one job into a chain of visits, with the ids "ID#1", "ID#2" and so on. The first visit
// has the job's links and pinned start, and each later one follows the visit before. A link to ID, in
// the same file or event, leads to the last visit. With a single visit the job keeps its id.
type Cadence struct {
	Visits int
	// MinGap, MaxGap and FromStart tie each visit to the one before, as in a Link.
	MinGap    Duration
	MaxGap    *Duration
	FromStart bool
	// Lapse is that of the links between visits. Default: true.
	Lapse *bool
}

func (j *Job) visits() int {
	if j.Cadence == nil {
		return 1
	}
	return j.Cadence.Visits
}

// visitID names visit n, counted from 1.
func (j *Job) visitID(n int) string {
	if j.visits() == 1 {
		return j.ID
	}
	return j.ID + "#" + strconv.Itoa(n)
}

func hasCadence(j Job) bool { return j.Cadence != nil }

// expandCadences returns valid jobs as their visits, which share the slices and maps of their job.
func (v *validator) expandCadences(jobs []Job) []Job {
	if !slices.ContainsFunc(jobs, hasCadence) {
		return jobs
	}
	v.indexJobs(jobs) // a duplicate would otherwise hide behind the ids of its twin's visits
	total, lastVisit := 0, map[string]string{}
	for i := range jobs {
		job := &jobs[i]
		if total += job.visits(); job.Cadence != nil {
			lastVisit[job.ID] = job.visitID(job.visits())
		}
	}
	expanded := make([]Job, 0, total)
	for i, job := range jobs {
		job.After = slices.Clone(job.After)
		for k, link := range job.After {
			if last, ok := lastVisit[link.Job]; ok {
				job.After[k].Job = last
			}
		}
		for n := range job.visits() {
			expanded, v.origins = append(expanded, job.visit(n+1)), append(v.origins, i)
		}
	}
	return expanded
}

func (j *Job) visit(n int) Job {
	visit := *j
	visit.ID, visit.Cadence = j.visitID(n), nil
	if n == 1 {
		return visit
	}
	c := j.Cadence
	lapse := c.MaxGap != nil && or(c.Lapse, true)
	visit.After = []Link{{Job: j.visitID(n - 1), MinGap: c.MinGap, MaxGap: c.MaxGap, FromStart: c.FromStart, Lapse: lapse}}
	if visit.Pin = nil; j.Pin != nil && len(j.Pin.Resources) > 0 {
		visit.Pin = &Pin{Resources: j.Pin.Resources}
	}
	return visit
}
