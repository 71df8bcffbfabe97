package schedule

import (
	"strings"

	"github.com/go-json-experiment/json"

	"reslot/internal/document"
	"reslot/internal/limits"
	"reslot/internal/notation"
)

var problemFields = document.Fields[Problem]{
	"name":       func(r *reader, p *Problem) { p.Name = r.Text() },
	"start":      func(r *reader, p *Problem) { p.Start = readInstant(r) },
	"end":        func(r *reader, p *Problem) { p.End = readInstant(r) },
	"clock":      func(r *reader, p *Problem) { p.Clock = Clock(strings.ToLower(r.Text())) },
	"now":        func(r *reader, p *Problem) { p.Now = readInstant(r) },
	"notice":     func(r *reader, p *Problem) { p.Notice = readDuration(r) },
	"freeze":     func(r *reader, p *Problem) { p.Freeze = readDuration(r) },
	"slack":      func(r *reader, p *Problem) { p.Slack = readDuration(r) },
	"weights":    func(r *reader, p *Problem) { weightFields.Read(r, &p.Weights) },
	"resources":  func(r *reader, p *Problem) { p.Resources = document.List(r, limits.Resources, readResource) },
	"jobs":       func(r *reader, p *Problem) { p.Jobs = document.List(r, limits.Jobs, readJob) },
	"placements": func(r *reader, p *Problem) { p.Placements = document.Map(r, limits.Jobs, placementFields.Read) },
	"revision":   func(r *reader, p *Problem) { p.Revision = uint64(max(0, r.Int())) },
	"score":      func(r *reader, p *Problem) { p.Score = readScore(r) },
	"reasons":    func(r *reader, p *Problem) { p.Reasons = document.Map(r, limits.Jobs, readText) },
	"$schema":    func(r *reader, _ *Problem) { r.Text() },
}

var weightFields = document.Fields[Weights]{
	"move":     func(r *reader, w *Weights) { w.Move = new(r.Int()) },
	"shift":    func(r *reader, w *Weights) { w.Shift = new(r.Int()) },
	"late":     func(r *reader, w *Weights) { w.Late = new(r.Int()) },
	"makespan": func(r *reader, w *Weights) { w.Makespan = new(r.Int()) },
	"penalty":  func(r *reader, w *Weights) { w.Penalty = new(r.Int()) },
	"lost":     func(r *reader, w *Weights) { w.Lost = new(r.Int()) },
}

var placementFields = document.Fields[Placement]{
	"start":     func(r *reader, p *Placement) { p.Start = readInstant(r) },
	"end":       func(r *reader, p *Placement) { p.End = readInstant(r) },
	"resources": func(r *reader, p *Placement) { p.Resources = readNames(r, limits.Needs) },
	"mode":      func(r *reader, p *Placement) { p.Mode = readCount(r) },
	"state":     func(r *reader, p *Placement) { p.State = State(r.Name()) },
}

var resourceFields = document.Fields[Resource]{
	"id":         func(r *reader, res *Resource) { res.ID = r.Text() },
	"capacity":   func(r *reader, res *Resource) { res.Capacity = new(readCount(r)) },
	"windows":    func(r *reader, res *Resource) { res.Windows = document.List(r, limits.Windows, readWindow) },
	"outages":    func(r *reader, res *Resource) { res.Outages = document.List(r, limits.Outages, outageFields.Read) },
	"changeover": func(r *reader, res *Resource) { res.Changeover = readNew(r, changeoverFields.Read) },
	"slew":       func(r *reader, res *Resource) { res.Slew = readNew(r, readSlew) },
	"site":       func(r *reader, res *Resource) { res.Site = readNew(r, readSite) },
}

var outageFields = document.Fields[Outage]{
	"id":     func(r *reader, o *Outage) { o.ID = r.Text() },
	"start":  func(r *reader, o *Outage) { o.Start = readInstant(r) },
	"end":    func(r *reader, o *Outage) { o.End = readInstant(r) },
	"amount": func(r *reader, o *Outage) { o.Amount = new(readCount(r)) },
}

var changeoverFields = document.Fields[Changeover]{
	"default": func(r *reader, c *Changeover) { c.Default = readDuration(r) },
	"matrix":  func(r *reader, c *Changeover) { c.Matrix = document.Map(r, limits.Families, readChangeoverRow) },
}

var slewFields = document.Fields[Slew]{
	"rate":   func(r *reader, s *Slew) { s.Rate = r.Float() },
	"settle": func(r *reader, s *Slew) { s.Settle = readDuration(r) },
}

var siteFields = document.Fields[Site]{
	"lat":       func(r *reader, s *Site) { s.Lat = readAngle(r, notation.Degrees) },
	"lon":       func(r *reader, s *Site) { s.Lon = readAngle(r, notation.Degrees) },
	"elevation": func(r *reader, s *Site) { s.Elevation = r.Float() },
}

func readResource(r *reader, res *Resource) {
	mark := r.Len()
	resourceFields.Read(r, res)
	r.Attribute(mark, "resource", res.ID)
}

func readChangeoverRow(r *reader, row *map[string]Duration) {
	*row = document.Map(r, limits.Families, func(r *reader, d *Duration) { *d = readDuration(r) })
}

func readSlew(r *reader, s *Slew) { slewFields.ReadRequiring(r, s, "rate") }

func readSite(r *reader, s *Site) { siteFields.ReadRequiring(r, s, "lat", "lon") }

func readText(r *reader, s *string) { *s = r.Text() }

// readScore keeps a score that can be read and passes over any other: it only describes the file.
func readScore(r *reader) *Score {
	var score Score
	if json.Unmarshal(r.Raw(), &score) != nil {
		return nil
	}
	return &score
}
