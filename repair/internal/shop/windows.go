package shop

import (
	"slices"
	"sort"
)

// allowedStarts returns an option's Windows, with the task's baseline among them if that is allowed.
func (t *Task) allowedStarts(option int) []Window {
	windows, baseline := t.Options[option].Windows, t.Baseline.Start
	if !t.HasBaseline || !t.BaselineAllowed || t.Baseline.Option != option || allows(windows, baseline) {
		return windows
	}
	k := sort.Search(len(windows), func(k int) bool { return windows[k].First > baseline })
	return slices.Insert(slices.Clone(windows), k, Window{baseline, baseline})
}

// openStarts returns windows less the starts at which a Block alone shuts the option out.
func (p *Problem) openStarts(o *Option, windows []Window) []Window {
	for _, use := range o.Uses {
		resource := &p.Resources[use.Resource]
		if use.Amount > resource.Capacity {
			return nil
		}
		windows = without(windows, resource.Blocks, resource.Capacity-use.Amount, o)
	}
	return windows
}

// without cuts from windows the starts whose hold meets a block of more than spare units.
func without(windows []Window, blocks []Block, spare int, o *Option) []Window {
	if len(blocks) == 0 {
		return windows
	}
	var open []Window
	for _, w := range windows {
		k := sort.Search(len(blocks), func(k int) bool { return blocks[k].End+o.Setup > w.First })
		for _, b := range blocks[k:] {
			lastBefore := b.Start - o.Length - o.Teardown
			if lastBefore >= w.Last {
				break
			}
			if b.Amount > spare {
				if w.First <= lastBefore {
					open = append(open, Window{w.First, lastBefore})
				}
				w.First = b.End + o.Setup
			}
		}
		if w.First <= w.Last && w.First < Forever {
			open = append(open, w)
		}
	}
	return slices.Clip(open)
}

// firstStart returns the first start in windows that is not before from, or Forever.
func firstStart(windows []Window, from int64) int64 {
	lo, hi := 0, len(windows)
	for lo < hi {
		if mid := (lo + hi) / 2; windows[mid].Last < from {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo == len(windows) {
		return Forever
	}
	return max(from, windows[lo].First)
}

// lastStart returns the last start in windows that is not after limit, or limit if there is none.
func lastStart(windows []Window, limit int64) int64 {
	lo, hi := 0, len(windows)
	for lo < hi {
		if mid := (lo + hi) / 2; windows[mid].First <= limit {
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	if lo == 0 {
		return limit
	}
	return min(limit, windows[lo-1].Last)
}

func allows(windows []Window, start int64) bool { return firstStart(windows, start) == start }

// windowAt returns the window that allows a start.
func windowAt(windows []Window, start int64) Window {
	return windows[sort.Search(len(windows)-1, func(k int) bool { return windows[k].Last >= start })]
}
