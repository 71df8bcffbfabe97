package schedule

import (
	"maps"
	"slices"

	"reslot/internal/limits"
)

// Validate checks what can be told from the job alone, without the resources and jobs that it names.
func (j *Job) Validate() error {
	var v validator
	v.job(j)
	return v.Err("")
}

func (v *validator) job(j *Job) {
	mark := v.Len()
	v.id("id", j.ID)
	between(v, "priority", j.Priority, 1, limits.Priority)
	v.mode(&j.Mode)
	each(v, "modes", j.Modes, limits.Modes, v.mode)
	if !v.partial {
		v.lengths(j)
	}
	v.instant("due", j.Due)
	if j.ASAP && !j.Due.IsZero() {
		v.Faultf("asap", `is short for a "due" of the job's arrival; give one of the two`)
	}
	each(v, "after", j.After, limits.Links, func(l *Link) {
		v.id("job", l.Job)
		v.gaps(l.MinGap, l.MaxGap)
		if l.Job == j.ID && l.Job != "" {
			v.Faultf("", "a job cannot follow itself")
		}
	})
	v.text("group", j.Group, limits.IDBytes)
	v.text("family", j.Family, limits.IDBytes)
	v.text("owner", j.Owner, limits.IDBytes)
	v.labels(j.Labels)
	v.amounts("takes", j.Takes)
	v.amounts("gives", j.Gives)
	if j.Split != nil {
		v.within("split", func() { v.split(j) })
	}
	if j.Pin != nil {
		v.within("pin", func() { v.pin(j.Pin) })
	}
	if j.Cadence != nil {
		v.within("cadence", func() { v.cadence(j) })
	}
	v.observation(j)
	v.Attribute(mark, "job", j.ID)
}

func (v *validator) mode(m *Mode) {
	v.duration("duration", m.Duration)
	v.duration("min_duration", m.MinDuration)
	v.duration("setup", m.Setup)
	v.duration("teardown", m.Teardown)
	between(v, "penalty", m.Penalty, 0, limits.Penalty)
	held := 0
	each(v, "needs", m.Needs, limits.Needs, func(n *Need) {
		longest := 0
		for _, id := range n.Any {
			longest = max(longest, len(id))
		}
		held += longest
		if len(n.Any) == 0 {
			v.Faultf("", `name a "resource", or at least one in "any"`)
		}
		v.ids("any", n.Any, limits.Choices)
		if n.Amount != 0 {
			between(v, "amount", &n.Amount, 1, limits.Capacity)
		}
	})
	if held > limits.HeldBytes {
		v.Faultf("needs", "the ids of the resources held at once can take %d bytes; the limit is %d", held, limits.HeldBytes)
	}
	each(v, "windows", m.Windows, limits.Windows, func(w *Window) {
		v.span(w.Start, w.End)
		between(v, "penalty", &w.Penalty, 0, limits.Penalty)
	})
}

// lengths checks the durations that each mode has once it has inherited from the job.
func (v *validator) lengths(j *Job) {
	check := func(m Mode) {
		if v.require("duration", m.Duration != nil) && m.MinDuration != nil && *m.MinDuration > *m.Duration {
			v.Faultf("min_duration", "%d seconds is longer than the duration, %d", *m.MinDuration, *m.Duration)
		}
	}
	if !slices.ContainsFunc(j.Modes, func(m Mode) bool { return m.Duration != nil || m.MinDuration != nil }) {
		check(j.Mode)
		return
	}
	i := 0
	each(v, "modes", j.Modes, limits.Modes, func(*Mode) {
		check(j.ModeAt(i))
		i++
	})
}

func (v *validator) gaps(minGap Duration, maxGap *Duration) {
	v.duration("min_gap", &minGap)
	v.duration("max_gap", maxGap)
	if maxGap != nil && *maxGap >= 0 && *maxGap < minGap {
		v.Faultf("max_gap", "%d seconds is less than min_gap, %d", *maxGap, minGap)
	}
}

func (v *validator) pin(p *Pin) {
	if p.Start.IsZero() && len(p.Resources) == 0 {
		v.Faultf("", `give "start", "resources" or both`)
	}
	v.instant("start", p.Start)
	v.ids("resources", p.Resources, limits.Needs)
}

func (v *validator) cadence(j *Job) {
	between(v, "visits", &j.Cadence.Visits, 1, limits.Visits)
	v.gaps(j.Cadence.MinGap, j.Cadence.MaxGap)
	if len(j.visitID(j.visits())) > limits.IDBytes {
		v.Faultf("", "the ids of the visits would pass the limit of %d bytes", limits.IDBytes)
	}
}

func (v *validator) split(j *Job) {
	between(v, "min", &j.Split.Min, 1, limits.Duration)
	between(v, "pieces", new(j.Split.MaxPieces()), 1, limits.Pieces)
	if j.Pause {
		v.Faultf("", `a job may "pause" or be "split", not both`)
	}
}

func (v *validator) amounts(field string, amounts map[string]int64) {
	if len(amounts) == 0 || !v.count(field, len(amounts), limits.Stocks) {
		return
	}
	v.within(field, func() {
		for _, id := range slices.Sorted(maps.Keys(amounts)) {
			v.id("", id)
			between(v, id, new(amounts[id]), 0, limits.Stock)
		}
	})
}

func (v *validator) labels(labels map[string]string) {
	if len(labels) == 0 || !v.count("labels", len(labels), limits.Labels) {
		return
	}
	v.within("labels", func() {
		for _, key := range slices.Sorted(maps.Keys(labels)) {
			v.text(key, key, limits.IDBytes)
			v.text(key, labels[key], limits.LabelBytes)
		}
	})
}

// size checks that jobs stay within bounds once modes have inherited and cadences are expanded,
// either of which lets a short text describe a vast problem.
func (v *validator) size(field string, jobs []Job, jobLimit int, partLimit int64) {
	var visits, parts int64
	for i := range jobs {
		n := int64(max(1, min(jobs[i].visits(), limits.Visits)))
		visits += n
		parts += n * jobs[i].parts()
		if visits > int64(jobLimit) {
			v.Faultf(field, "more than %d jobs with their visits, which is the limit", jobLimit)
			return
		}
		if parts > partLimit {
			v.Faultf(field, "more than %d modes, windows, choices, links, labels, stocks and positions, counted for every mode and visit, "+
				"which is the limit", partLimit)
			return
		}
	}
}

func (j *Job) parts() int64 {
	const bytesAPart = 64
	parts := int64(len(j.After) + len(j.Takes) + len(j.Gives))
	if j.Target != nil {
		parts += int64(len(or(j.Target.Ephemeris, nil)))
	}
	for key, value := range j.Labels {
		parts += int64(1 + (len(key)+len(value))/bytesAPart)
	}
	for i := range j.ModeCount() {
		mode := j.ModeAt(i)
		parts += int64(1 + len(mode.Windows))
		for _, need := range mode.Needs {
			parts += int64(len(need.Any))
		}
	}
	return parts
}
