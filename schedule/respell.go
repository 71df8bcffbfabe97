package schedule

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// An accent is one character with its letter or a second one after it, depending on the system that
// typed it, and the two look alike. So a reference is rewritten in the spelling of the id that it means.

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// respell returns the spelling of a reference that exists, or else the reference as it is.
func respell(reference string, exists func(string) bool) string {
	if isASCII(reference) || exists(reference) {
		return reference
	}
	for _, form := range [...]norm.Form{norm.NFC, norm.NFD} {
		if other := form.String(reference); exists(other) {
			return other
		}
	}
	return reference
}

// speller rewrites references to each kind of thing.
type speller struct{ job, resource func(string) string }

// Respell rewrites each reference that differs from an id only in how an accent is composed, so that it
// finds it. hasJob, which should know the ids of cadences too, and hasResource say which ids exist. It
// changes the lists that the event holds.
func (e *Event) Respell(hasJob, hasResource func(id string) bool) {
	var added spellings
	if e.Type == JobAdded {
		for i := range e.NewJobs {
			added.add(e.NewJobs[i].ID)
		}
	}
	s := speller{
		job:      func(id string) string { return added.find(respell(id, hasJob)) },
		resource: func(id string) string { return respell(id, hasResource) },
	}
	e.Job, e.Resource = s.job(e.Job), s.resource(e.Resource)
	respellAll(e.Jobs, s.job)
	respellAll(e.Resources, s.resource)
	if e.Type == ResourceUpdated && e.NewResource != nil {
		set(&e.NewResource.ID, s.resource(e.NewResource.ID))
	}
	for i := range e.NewJobs {
		if e.Type != JobAdded {
			set(&e.NewJobs[i].ID, s.job(e.NewJobs[i].ID))
		}
		s.inJob(&e.NewJobs[i])
	}
}

// spellings finds the ids that have accents, by their own spelling and by their composed one.
type spellings map[string]string

func (s *spellings) add(id string) {
	if isASCII(id) {
		return
	}
	if *s == nil {
		*s = spellings{}
	}
	(*s)[id] = id
	if composed := norm.NFC.String(id); (*s)[composed] == "" {
		(*s)[composed] = id
	}
}

func (s spellings) find(reference string) string {
	if len(s) == 0 || isASCII(reference) || s[reference] == reference {
		return reference
	}
	if id, found := s[norm.NFC.String(reference)]; found {
		return id
	}
	if i := strings.LastIndexByte(reference, '#'); i > 0 { // a visit of a cadence
		if id, found := s[norm.NFC.String(reference[:i])]; found {
			return id + reference[i:]
		}
	}
	return reference
}

// first returns the spelling in which a name was first met. Groups and families are declared nowhere.
func (s *spellings) first(name string) string {
	name = s.find(name)
	s.add(name)
	return name
}

func (p *Problem) respell() {
	var jobs, resources, owners, groups, families spellings
	for i := range p.Resources {
		resources.add(p.Resources[i].ID)
	}
	for _, owner := range p.Owners {
		owners.add(owner.ID)
	}
	for i := range p.Jobs {
		j := &p.Jobs[i]
		jobs.add(j.ID)
		j.Owner, j.Group, j.Family = owners.find(j.Owner), groups.first(j.Group), families.first(j.Family)
	}
	for i := range p.Resources {
		if c := p.Resources[i].Changeover; c != nil && len(families) > 0 {
			respellKeys(c.Matrix, families.find)
			for _, row := range c.Matrix {
				respellKeys(row, families.find)
			}
		}
	}
	if len(jobs)+len(resources) == 0 {
		return
	}
	s := speller{jobs.find, resources.find}
	for i := range p.Jobs {
		s.inJob(&p.Jobs[i])
	}
	respellKeys(p.Placements, s.job)
	for _, at := range p.Placements {
		respellAll(at.Resources, s.resource)
		for _, piece := range at.Pieces {
			respellAll(piece.Resources, s.resource)
		}
	}
}

func (s speller) inJob(j *Job) {
	s.inNeeds(j.Needs)
	for _, mode := range j.Modes {
		s.inNeeds(mode.Needs)
	}
	for i := range j.After {
		set(&j.After[i].Job, s.job(j.After[i].Job))
	}
	if j.Pin != nil {
		respellAll(j.Pin.Resources, s.resource)
	}
	respellKeys(j.Takes, s.resource)
	respellKeys(j.Gives, s.resource)
}

func (s speller) inNeeds(needs []Need) {
	for _, need := range needs {
		respellAll(need.Any, s.resource)
	}
}

func respellAll(references []string, find func(string) string) {
	for i := range references {
		set(&references[i], find(references[i]))
	}
}

// respellKeys leaves a key alone if its other spelling is there too, to be refused as unknown.
func respellKeys[V any](m map[string]V, find func(string) string) {
	if len(m) == 0 {
		return
	}
	for _, key := range slices.Sorted(maps.Keys(m)) {
		id := find(key)
		if _, taken := m[id]; !taken {
			m[id] = m[key]
			delete(m, key)
		}
	}
}

// set writes only what differs, since lists may be shared with readers.
func set(reference *string, id string) {
	if *reference != id {
		*reference = id
	}
}
