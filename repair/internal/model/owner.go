package model

import "reslot/schedule"

// An Owner has a quota, a floor or both. One with neither binds nothing, and is not compiled.
type Owner struct {
	Name string
	// Index is its place in Compiler.Owners.
	Index int
	// Quota is Forever if there is none.
	Quota, Floor int64
}

func (c *Compiler) addOwners(given []schedule.Owner) {
	for _, spec := range given {
		if spec.Quota == nil && spec.Floor == 0 {
			continue
		}
		owner := &Owner{Name: spec.ID, Index: len(c.Owners), Quota: Forever, Floor: int64(spec.Floor)}
		if spec.Quota != nil {
			owner.Quota = int64(*spec.Quota)
		}
		c.Owners, c.ownersByName[spec.ID] = append(c.Owners, owner), owner
	}
}
