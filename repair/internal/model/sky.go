package model

import (
	"slices"

	"reslot/internal/sky"
	"reslot/schedule"
)

// UsesSky reports whether the sky narrows a job's windows. A mount's limits bind any job with a target,
// and a moving target is not always there to be seen, whether or not the job has a sky.
func (c *Compiler) UsesSky(spec *schedule.Job) bool {
	return spec.Sky != nil || spec.Target != nil && (c.mountLimits || spec.Target.Moves())
}

// observer returns the one observer of all resources that have the same site and limits.
func (c *Compiler) observer(site sky.Site) *sky.Observer {
	c.mountLimits = c.mountLimits || site.Limited()
	place := sky.Site{Lat: site.Lat, Lon: site.Lon, Elevation: site.Elevation}
	known := c.observers[place]
	if i := slices.IndexFunc(known, func(o *sky.Observer) bool { return o.At(site) }); i >= 0 {
		return known[i]
	}
	o := sky.NewObserver(site)
	c.observers[place] = append(known, o)
	return o
}
