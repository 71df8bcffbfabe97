// Package observe puts a job's target and sky limits in the terms of package sky.
package observe

import (
	"reslot/internal/sky"
	"reslot/schedule"
)

// Request returns what a job asks of the sky.
func Request(job *schedule.Job) sky.Request {
	r := Target(job.Target)
	s := job.Sky
	if r.NoDefaults = s == nil; r.NoDefaults {
		return r
	}
	r.MinAltitude, r.MaxAirmass, r.AirmassPenalty = s.MinAltitude, s.MaxAirmass, s.AirmassPenalty
	r.MinSunAltitude, r.MaxSunAltitude, r.MinSunDistance = s.MinSunAltitude, s.MaxSunAltitude, s.MinSunDistance
	r.MinMoonDistance, r.MaxMoonIllumination = s.MinMoonDistance, s.MaxMoonIllumination
	if p := s.Phase; p != nil {
		r.Phase = sky.Phase{Epoch: p.Epoch.Unix(), Period: p.Period, From: p.From, To: p.To}
	}
	return r
}

// Target returns the request for a target, which may be nil, with no conditions of its own.
func Target(t *schedule.Target) sky.Request {
	if t == nil {
		return sky.Request{NoTarget: true}
	}
	r := sky.Request{RA: t.RA, Dec: t.Dec, TLE: t.TLE}
	if t.Ephemeris != nil {
		r.Ephemeris = (*ephemeris)(t.Ephemeris)
	}
	return r
}

type ephemeris []schedule.Position

func (e *ephemeris) Len() int { return len(*e) }

func (e *ephemeris) Row(i int) sky.Position {
	p := (*e)[i]
	return sky.Position{At: p.At.Unix(), RA: p.RA, Dec: p.Dec}
}
