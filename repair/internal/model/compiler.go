package model

import (
	"time"

	"reslot/internal/sky"
	"reslot/schedule"
)

// A Compiler turns users' definitions into the engine's, and shares the parts that they have in common.
type Compiler struct {
	ResourceIDs map[string]ResourceID
	sharedNeeds map[string]*Needs
	key         []byte
	zone        *time.Location
	calendars   map[string]*Calendar
	// Owners are those that have a quota or a floor.
	Owners       []*Owner
	ownersByName map[string]*Owner
	observers    map[sky.Site][]*sky.Observer
	// mountLimits is set once any site has a horizon, or limits of its own.
	mountLimits bool
}

// NewCompiler returns a compiler for a problem's time zone and owners. It knows no resource.
func NewCompiler(p *schedule.Problem) Compiler {
	c := Compiler{
		ResourceIDs: map[string]ResourceID{}, sharedNeeds: map[string]*Needs{}, observers: map[sky.Site][]*sky.Observer{},
		zone: p.Location(), calendars: map[string]*Calendar{}, ownersByName: map[string]*Owner{},
	}
	c.addOwners(p.Owners)
	return c
}

// ForgetResource takes back the resource that was added last.
func (c *Compiler) ForgetResource(name string) {
	delete(c.ResourceIDs, name)
	clear(c.sharedNeeds)
}
