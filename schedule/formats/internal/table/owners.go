package table

import (
	"maps"
	"slices"

	"reslot/schedule"
)

// share is what the rows of one owner say of its work. They must agree.
type share struct {
	id           string
	quota, floor *schedule.Duration
}

// owner keeps to an owner's first spelling, as for a family.
func (r record) owner() string {
	name := r.text("owner")
	if name == "" {
		return ""
	}
	s := r.shares[folded(name)]
	if s == nil {
		s = &share{id: name}
		r.shares[folded(name)] = s
	}
	agree(r, "owner_quota", &s.quota, r.duration("owner_quota"))
	agree(r, "owner_floor", &s.floor, r.duration("owner_floor"))
	return s.id
}

// owners lists the owners by id, if any has a quota or a floor.
func (r *reading) owners() []schedule.Owner {
	var owners []schedule.Owner
	bound := false
	for _, name := range slices.Sorted(maps.Keys(r.shares)) {
		s := r.shares[name]
		owners, bound = append(owners, schedule.Owner{ID: s.id, Quota: s.quota, Floor: orZero(s.floor)}), bound || s.quota != nil || s.floor != nil
	}
	if !bound {
		return nil
	}
	return owners
}
