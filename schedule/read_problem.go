package schedule

import (
	"maps"
	"strings"

	"github.com/go-json-experiment/json"

	"reslot/internal/document"
	"reslot/internal/limits"
)

var problemFields = document.Fields[Problem]{
	"name":       func(r *reader, p *Problem) { p.Name = r.Text() },
	"start":      func(r *reader, p *Problem) { p.Start = readInstant(r) },
	"end":        func(r *reader, p *Problem) { p.End = readInstant(r) },
	"clock":      func(r *reader, p *Problem) { p.Clock = Clock(strings.ToLower(r.Text())) },
	"now":        func(r *reader, p *Problem) { p.Now = readInstant(r) },
	"notice":     func(r *reader, p *Problem) { p.Notice = readDuration(r) },
	"freeze":     func(r *reader, p *Problem) { p.Freeze = readDuration(r) },
	"grace":      func(r *reader, p *Problem) { p.Grace = new(readDuration(r)) },
	"timezone":   func(r *reader, p *Problem) { p.Timezone = r.Text() },
	"owners":     func(r *reader, p *Problem) { p.Owners = document.List(r, limits.Owners, readOwner) },
	"slack":      func(r *reader, p *Problem) { p.Slack = readDuration(r) },
	"weights":    func(r *reader, p *Problem) { weightFields.Read(r, &p.Weights) },
	"resources":  func(r *reader, p *Problem) { p.Resources = document.List(r, limits.Resources, readResource) },
	"jobs":       func(r *reader, p *Problem) { p.Jobs = document.LongList(r, limits.Jobs, readJob) },
	"placements": func(r *reader, p *Problem) { p.Placements = document.Map(r, limits.Jobs, placementFields.Read) },
	"revision":   func(r *reader, p *Problem) { p.Revision = uint64(max(0, r.Int())) },
	"score":      func(r *reader, p *Problem) { p.Score = readOutput[Score](r) },
	"bound":      func(r *reader, p *Problem) { p.Bound = readOutput[Bound](r) },
	"reasons":    func(r *reader, p *Problem) { p.Reasons = document.Map(r, limits.Jobs, readText) },
	"memory":     func(r *reader, p *Problem) { p.Memory = document.Map(r, 2*limits.Jobs, readText) },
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

var ownerFields = document.Fields[Owner]{
	"id":    func(r *reader, o *Owner) { o.ID = r.Text() },
	"quota": func(r *reader, o *Owner) { o.Quota = new(readDuration(r)) },
	"floor": func(r *reader, o *Owner) { o.Floor = readDuration(r) },
}

func readOwner(r *reader, o *Owner) {
	mark := r.Len()
	ownerFields.Read(r, o)
	r.Attribute(mark, "owner", o.ID)
}

var placementFields = func() document.Fields[Placement] {
	fields := maps.Clone(pieceFields)
	fields["pieces"] = func(r *reader, p *Placement) { p.Pieces = document.List(r, limits.Pauses, pieceFields.Read) }
	return fields
}()

var pieceFields = document.Fields[Placement]{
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
	"hours":      func(r *reader, res *Resource) { res.Hours = r.Name() },
	"closed":     func(r *reader, res *Resource) { res.Closed = readNames(r, limits.ClosedDates) },
	"stock":      func(r *reader, res *Resource) { res.Stock = readNew(r, stockFields.Read) },
}

var outageFields = document.Fields[Outage]{
	"id":       func(r *reader, o *Outage) { o.ID = r.Text() },
	"start":    func(r *reader, o *Outage) { o.Start = readInstant(r) },
	"end":      func(r *reader, o *Outage) { o.End = readInstant(r) },
	"amount":   func(r *reader, o *Outage) { o.Amount = new(readCount(r)) },
	"expected": func(r *reader, o *Outage) { o.Expected = readDuration(r) },
}

var stockFields = document.Fields[Stock]{
	"level":      func(r *reader, s *Stock) { s.Level = r.Int() },
	"max":        func(r *reader, s *Stock) { s.Max = new(r.Int()) },
	"deliveries": func(r *reader, s *Stock) { s.Deliveries = document.List(r, limits.Deliveries, readDelivery) },
}

var deliveryFields = document.Fields[Delivery]{
	"id":      func(r *reader, d *Delivery) { d.ID = r.Text() },
	"at":      func(r *reader, d *Delivery) { d.At = readInstant(r) },
	"amount":  func(r *reader, d *Delivery) { d.Amount = r.Int() },
	"counted": func(r *reader, d *Delivery) { d.Counted = r.Bool() },
}

func readDelivery(r *reader, d *Delivery) { deliveryFields.ReadRequiring(r, d, "at", "amount") }

var changeoverFields = document.Fields[Changeover]{
	"default": func(r *reader, c *Changeover) { c.Default = readDuration(r) },
	"matrix":  func(r *reader, c *Changeover) { c.Matrix = document.Map(r, limits.Families, readChangeoverRow) },
}

var slewFields = document.Fields[Slew]{
	"rate":   func(r *reader, s *Slew) { s.Rate = r.Float() },
	"settle": func(r *reader, s *Slew) { s.Settle = readDuration(r) },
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

func readInt(r *reader, n *int64) { *n = r.Int() }

func readText(r *reader, s *string) { *s = r.Text() }

// readOutput keeps a value that can be read and passes over any other: it only describes the file.
func readOutput[T any](r *reader) *T {
	var value T
	if json.Unmarshal(r.Raw(), &value) != nil {
		return nil
	}
	return &value
}
