package sky

import (
	"math"

	"reslot/internal/limits"
)

// darkness is the part of one night in which the Sun is below a limit, from the first such time to the last.
type darkness struct {
	sunHighest float32
	from, to   int64
}

// NextDark returns the first span that ends after from in which the Sun is low enough for the track, or
// to and to if none begins before that. Every window lies in one, or in a few that touch. They are the
// same for most tracks, so they cost far less than windows do.
func (t *Track) NextDark(from, to int64) (begin, end int64) {
	o := t.observer
	for i := (max(from, limits.FirstSkyInstant) - o.firstNoon) / day; o.firstNoon+i*day < min(to, limits.LastSkyInstant); i++ {
		if dark := o.night(i).darkness(t.sunHighest); dark.to > from && dark.from < dark.to {
			return min(to, max(from, dark.from)), min(to, dark.to)
		}
	}
	return to, to
}

// darkness remembers the limit that was last asked for.
func (n *night) darkness(sunHighest float32) *darkness {
	if known := n.dark.Load(); known != nil && known.sunHighest == sunHighest {
		return known
	}
	var room [8]span
	dark := &darkness{sunHighest: sunHighest}
	if spans := n.sun.below(room[:0], sunHighest); len(spans) > 0 {
		dark.from, dark.to = n.noon+int64(spans[0].from), n.noon+int64(math.Ceil(spans[len(spans)-1].to))
	}
	n.dark.Store(dark)
	return dark
}

// Twilight is equal for tracks whose dark spans are the same at any one site.
type Twilight float32

// Twilight returns the track's.
func (t *Track) Twilight() Twilight { return Twilight(t.sunHighest) }
