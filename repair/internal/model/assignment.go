package model

import (
	"encoding/binary"
	"math"
	"slices"

	"reslot/schedule"
)

// Needs is a mode's list of needs. Modes with the same list share one.
type Needs struct {
	List []Need
	// Assignments are all the ways to meet the list, or nil if there are too many to enumerate.
	Assignments []*Assignment
	// Resources is every resource that may be chosen, once.
	Resources []ResourceID
	// given is the list as it was first written.
	given []schedule.Need
}

// A Need is Amount units of any one of some resources.
type Need struct {
	Any    []ResourceID
	Amount int64
}

// An Assignment is one choice of resources for a list of needs.
type Assignment struct {
	Resources []ResourceID // one for each need
	Uses      []Use        // one for each distinct resource of each hold
	Mask      ResourceMask
	// Pieces is set only in the assignment of one paused or split placement.
	Pieces *Pieces
}

// A Use is all that an assignment takes of one resource.
type Use struct {
	Resource ResourceID
	Amount   int32
	piece    int32 // of a split placement, from 1
}

// ResourceMask is a quick, approximate set of resources: it may claim more than it has.
type ResourceMask uint64

// AnyResource is the mask that meets every assignment.
const AnyResource = ^ResourceMask(0)

// MaskOf returns the mask of one resource.
func MaskOf(r ResourceID) ResourceMask { return 1 << (r % 64) }

const (
	// maxAssignments bounds the combinations that are enumerated, beyond one need's own alternatives.
	maxAssignments = 64
	// maxShared bounds each table of shared parts, which months of events would otherwise grow.
	maxShared = 1 << 14
)

func (c *Compiler) needsOf(given []schedule.Need) *Needs {
	key := c.key[:0]
	for _, n := range given {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(n.Units())), uint64(len(n.Any)))
		for _, name := range n.Any {
			key = binary.AppendUvarint(key, uint64(c.ResourceIDs[name]))
		}
	}
	c.key = key
	if known := c.sharedNeeds[string(key)]; known != nil {
		return known
	}
	made := &Needs{List: make([]Need, len(given)), given: given}
	for i, n := range given {
		made.List[i].Amount = int64(n.Units())
		for _, name := range n.Any {
			made.List[i].Any = append(made.List[i].Any, c.ResourceIDs[name])
		}
		made.Resources = append(made.Resources, made.List[i].Any...)
	}
	slices.Sort(made.Resources)
	made.Resources = slices.Compact(made.Resources)
	made.enumerate()
	if len(c.sharedNeeds) >= maxShared {
		clear(c.sharedNeeds)
	}
	c.sharedNeeds[string(key)] = made
	return made
}

// ShareNeeds rewrites the job's Spec to share its lists of needs with the jobs that have the same, so that its
// own can be freed. Nothing else may be reading the Spec.
func (def *Job) ShareNeeds() {
	for i := range def.Modes {
		own := &def.Spec.Needs
		if i < len(def.Spec.Modes) && def.Spec.Modes[i].Needs != nil {
			own = &def.Spec.Modes[i].Needs
		}
		if len(*own) > 0 {
			*own = def.Modes[i].Needs.given
		}
	}
}

func (n *Needs) enumerate() {
	limit := maxAssignments
	for _, one := range n.List {
		limit = max(limit, len(one.Any))
	}
	count := 1
	for _, one := range n.List {
		count *= len(one.Any)
		if count > limit {
			return
		}
	}
	for k := range count {
		chosen := make([]ResourceID, len(n.List))
		for i, one := range slices.Backward(n.List) {
			chosen[i], k = one.Any[k%len(one.Any)], k/len(one.Any)
		}
		n.Assignments = append(n.Assignments, n.NewAssignment(chosen))
	}
}

// AssignmentOf returns the assignment on the given resources, which need not suit the needs: a started
// job keeps its resources when its definition changes.
func (n *Needs) AssignmentOf(chosen []ResourceID) *Assignment {
	for _, assignment := range n.Assignments {
		if slices.Equal(assignment.Resources, chosen) {
			return assignment
		}
	}
	return n.NewAssignment(slices.Clone(chosen))
}

// NewAssignment returns an assignment of the chosen resources, and keeps the list.
func (n *Needs) NewAssignment(chosen []ResourceID) *Assignment {
	assignment := &Assignment{Resources: chosen}
	for i, r := range chosen[:min(len(chosen), len(n.List))] {
		k := slices.IndexFunc(assignment.Uses, func(u Use) bool { return u.Resource == r })
		if k < 0 {
			k, assignment.Uses = len(assignment.Uses), append(assignment.Uses, Use{Resource: r})
		}
		assignment.Uses[k].Amount = int32(min(int64(assignment.Uses[k].Amount)+n.List[i].Amount, math.MaxInt32))
		assignment.Mask |= MaskOf(r)
	}
	return assignment
}

// Suits reports whether an assignment meets each need.
func (n *Needs) Suits(assignment *Assignment) bool {
	return slices.EqualFunc(n.List, assignment.Resources, func(one Need, r ResourceID) bool { return slices.Contains(one.Any, r) })
}
