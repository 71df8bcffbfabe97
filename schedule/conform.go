package schedule

// Conform rewrites the event's instants, and those of the jobs and the resource that it carries, in
// the form of start: as dates or as integers. It passes over those that wait for Resolve.
func (e *Event) Conform(start Instant) {
	if e.NewResource != nil {
		e.NewResource.endExpectedOutages()
	}
	e.eachInstant(start.conform)
}

func (p *Problem) conform() {
	conform := p.Start.conform
	conform(&p.End)
	conform(&p.Now)
	for i := range p.Resources {
		p.Resources[i].endExpectedOutages()
		p.Resources[i].eachInstant(conform)
	}
	for i := range p.Jobs {
		p.Jobs[i].eachInstant(conform)
	}
	for id, at := range p.Placements {
		at.conform(p.Start)
		p.Placements[id] = at
	}
}

func (p *Placement) conform(start Instant) {
	start.conform(&p.Start)
	start.conform(&p.End)
	if p.Resources == nil {
		p.Resources = []string{}
	}
	for i := range p.Pieces {
		p.Pieces[i].conform(start)
	}
}

func (t Instant) conform(other *Instant) {
	if !other.IsZero() && !other.pending() && other.IsDate() != t.IsDate() {
		*other = t.At(other.Unix())
	}
}

func (r *Resource) endExpectedOutages() {
	for i, o := range r.Outages {
		if o.Expected > 0 && o.End.IsZero() && !o.Start.pending() {
			r.Outages[i].End = o.Start.At(o.Start.Unix() + int64(o.Expected))
		}
	}
}

func (e *Event) eachInstant(visit func(*Instant)) {
	visit(&e.At)
	visit(&e.Start)
	visit(&e.End)
	if e.NewResource != nil {
		e.NewResource.eachInstant(visit)
	}
	for i := range e.NewJobs {
		e.NewJobs[i].eachInstant(visit)
	}
}

func (r *Resource) eachInstant(visit func(*Instant)) {
	eachEdge(r.Windows, visit)
	for i := range r.Outages {
		visit(&r.Outages[i].Start)
		visit(&r.Outages[i].End)
	}
	if r.Stock != nil {
		for i := range r.Stock.Deliveries {
			visit(&r.Stock.Deliveries[i].At)
		}
	}
}

func (j *Job) eachInstant(visit func(*Instant)) {
	visit(&j.Due)
	eachEdge(j.Windows, visit)
	for _, mode := range j.Modes {
		eachEdge(mode.Windows, visit)
	}
	if j.Pin != nil {
		visit(&j.Pin.Start)
	}
	if j.Sky != nil && j.Sky.Phase != nil {
		visit(&j.Sky.Phase.Epoch)
	}
	if j.Target != nil && j.Target.Ephemeris != nil {
		for i := range *j.Target.Ephemeris {
			visit(&(*j.Target.Ephemeris)[i].At)
		}
	}
}

func eachEdge(windows []Window, visit func(*Instant)) {
	for i := range windows {
		visit(&windows[i].Start)
		visit(&windows[i].End)
	}
}
