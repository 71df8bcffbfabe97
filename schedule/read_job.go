package schedule

import (
	"reslot/internal/document"
	"reslot/internal/limits"
)

var modeFields = document.Fields[Mode]{
	"duration":     func(r *reader, m *Mode) { m.Duration = new(readDuration(r)) },
	"needs":        func(r *reader, m *Mode) { m.Needs = document.List(r, limits.Needs, readNeed) },
	"windows":      func(r *reader, m *Mode) { m.Windows = document.List(r, limits.Windows, readWindow) },
	"min_duration": func(r *reader, m *Mode) { m.MinDuration = new(readDuration(r)) },
	"setup":        func(r *reader, m *Mode) { m.Setup = new(readDuration(r)) },
	"teardown":     func(r *reader, m *Mode) { m.Teardown = new(readDuration(r)) },
	"penalty":      func(r *reader, m *Mode) { m.Penalty = new(r.Int()) },
}

var jobFields = withModeFields(document.Fields[Job]{
	"id":       func(r *reader, j *Job) { j.ID = r.Text() },
	"priority": func(r *reader, j *Job) { j.Priority = new(readCount(r)) },
	"modes":    func(r *reader, j *Job) { j.Modes = document.List(r, limits.Modes, modeFields.Read) },
	"due":      func(r *reader, j *Job) { j.Due = readInstant(r) },
	"after":    func(r *reader, j *Job) { j.After = document.List(r, limits.Links, readLink) },
	"group":    func(r *reader, j *Job) { j.Group = r.Name() },
	"pin":      func(r *reader, j *Job) { j.Pin = readNew(r, pinFields.Read) },
	"preempts": func(r *reader, j *Job) { j.Preempts = r.Bool() },
	"asap":     func(r *reader, j *Job) { j.ASAP = r.Bool() },
	"pause":    func(r *reader, j *Job) { j.Pause = r.Bool() },
	"split":    func(r *reader, j *Job) { j.Split = readNew(r, readSplit) },
	"takes":    func(r *reader, j *Job) { j.Takes = document.Map(r, limits.Stocks, readInt) },
	"gives":    func(r *reader, j *Job) { j.Gives = document.Map(r, limits.Stocks, readInt) },
	"owner":    func(r *reader, j *Job) { j.Owner = r.Name() },
	"family":   func(r *reader, j *Job) { j.Family = r.Name() },
	"target":   func(r *reader, j *Job) { j.Target = readNew(r, readTarget) },
	"sky":      func(r *reader, j *Job) { j.Sky = readNew(r, skyFields.Read) },
	"labels":   func(r *reader, j *Job) { j.Labels = document.Map(r, limits.Labels, readText) },
	"cadence":  func(r *reader, j *Job) { j.Cadence = readNew(r, readCadence) },
})

func withModeFields(fields document.Fields[Job]) document.Fields[Job] {
	for name, read := range modeFields {
		fields[name] = func(r *reader, j *Job) { read(r, &j.Mode) }
	}
	return fields
}

var pinFields = document.Fields[Pin]{
	"start":     func(r *reader, p *Pin) { p.Start = readInstant(r) },
	"resources": func(r *reader, p *Pin) { p.Resources = readNames(r, limits.Needs) },
}

var splitFields = document.Fields[Split]{
	"min": func(r *reader, s *Split) { s.Min = readDuration(r) },
	"pieces": func(r *reader, s *Split) {
		mark := r.Len()
		if s.Pieces = readCount(r); s.Pieces == 0 && r.Len() == mark {
			r.Failf("must be at least 1")
		}
	},
}

func readSplit(r *reader, s *Split) { splitFields.ReadRequiring(r, s, "min") }

var cadenceFields = document.Fields[Cadence]{
	"visits":  func(r *reader, c *Cadence) { c.Visits = readCount(r) },
	"min_gap": func(r *reader, c *Cadence) { c.MinGap = readDuration(r) },
	"max_gap": func(r *reader, c *Cadence) { c.MaxGap = new(readDuration(r)) },
	"from":    func(r *reader, c *Cadence) { c.FromStart = readFromStart(r) },
	"lapse":   func(r *reader, c *Cadence) { c.Lapse = new(r.Bool()) },
}

func readCadence(r *reader, c *Cadence) { cadenceFields.ReadRequiring(r, c, "visits") }

func readJob(r *reader, j *Job) {
	mark := r.Len()
	jobFields.Read(r, j)
	r.Attribute(mark, "job", j.ID)
}
