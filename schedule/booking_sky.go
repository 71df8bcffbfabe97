package schedule

import (
	"slices"

	"reslot/internal/sky"
)

// sited lists the distinct resources of a stint that have a site. The sky binds a milestone at them too.
func (l *ledger) sited(s *stint) []*Resource {
	var sited []*Resource
	for _, id := range s.at.Resources {
		if r := l.resources[id]; r != nil && r.Site != nil && !slices.Contains(sited, r) {
			sited = append(sited, r)
		}
	}
	return sited
}

// skyWindows returns the job's windows at a site, around its work. Nil means that the sky has no say.
func (l *ledger) skyWindows(s *stint, resource *Resource) []Window {
	site, target := sky.Site(*resource.Site), s.job.Target
	if s.job.Sky == nil && (target == nil || !target.Moves() && !site.Limited()) {
		return nil
	}
	if l.observers[*resource.Site] == nil {
		l.observers[*resource.Site] = sky.NewObserver(site)
	}
	track := l.observers[*resource.Site].Track(s.job.skyRequest())
	if target != nil && target.TLE != nil {
		l.satellites[track] = true
	}
	windows := []Window{}
	for _, w := range track.Windows(nil, s.start-1, s.end+1) {
		windows = append(windows, Window{Tick(w.Start), Tick(w.End), w.Penalty})
	}
	return windows
}

func (j *Job) skyRequest() sky.Request {
	s, target := or(j.Sky, Sky{}), or(j.Target, Target{})
	phase := or(s.Phase, Phase{})
	r := sky.Request{
		RA: target.RA, Dec: target.Dec, TLE: target.TLE, NoTarget: j.Target == nil, NoDefaults: j.Sky == nil,
		MinAltitude: s.MinAltitude, MaxAirmass: s.MaxAirmass, AirmassPenalty: s.AirmassPenalty,
		MinSunAltitude: s.MinSunAltitude, MaxSunAltitude: s.MaxSunAltitude, MinSunDistance: s.MinSunDistance,
		MinMoonDistance: s.MinMoonDistance, MaxMoonIllumination: s.MaxMoonIllumination,
		Phase: sky.Phase{Epoch: phase.Epoch.Unix(), Period: phase.Period, From: phase.From, To: phase.To},
	}
	if target.Ephemeris != nil {
		r.Ephemeris = positions(*target.Ephemeris)
	}
	return r
}

type positions []Position

func (p positions) Len() int { return len(p) }

func (p positions) Row(i int) sky.Position {
	return sky.Position{At: p[i].At.Unix(), RA: p[i].RA, Dec: p[i].Dec}
}
