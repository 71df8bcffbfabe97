package model

import (
	"reslot/internal/sky"
)

// A Compiler turns users' definitions into the engine's, and shares the parts that they have in common.
type Compiler struct {
	ResourceIDs map[string]ResourceID
	sharedNeeds map[string]*Needs
	key         []byte
	observers   map[sky.Site][]*sky.Observer
	// mountLimits is set once any site has a horizon, or limits of its own.
	mountLimits bool
}

// NewCompiler returns a compiler that knows no resource.
func NewCompiler() Compiler {
	return Compiler{ResourceIDs: map[string]ResourceID{}, sharedNeeds: map[string]*Needs{}, observers: map[sky.Site][]*sky.Observer{}}
}

// ForgetResource takes back the resource that was added last.
func (c *Compiler) ForgetResource(name string) {
	delete(c.ResourceIDs, name)
	clear(c.sharedNeeds)
}
