package shop

import "slices"

// gapCache remembers the answers of the Changeovers, which may be slow to give.
type gapCache struct {
	resources []Resource
	// entries is nil if no resource has a Changeover. A new entry replaces the one with its hash.
	entries []cachedGap
}

type cachedGap struct {
	known                   bool
	resource, first, second int32
	gap                     int64
}

func newGapCache(resources []Resource) gapCache {
	c := gapCache{resources: resources}
	if slices.ContainsFunc(resources, func(r Resource) bool { return r.Changeover != nil }) {
		c.entries = make([]cachedGap, 1<<gapCacheBits)
	}
	return c
}

func (c *gapCache) hasChangeovers() bool { return c.entries != nil }

// gap is the least time between holds of two kinds on a resource that has a Changeover.
func (c *gapCache) gap(resource, first, second int32) int64 {
	e := &c.entries[hash(uint64(resource)<<44^uint64(first)<<22^uint64(second), gapCacheBits)]
	if !e.known || e.resource != resource || e.first != first || e.second != second {
		*e = cachedGap{true, resource, first, second, c.resources[resource].Changeover.Gap(first, second)}
	}
	return e.gap
}

func hash(key uint64, bits int) uint64 { return key * 0x9e3779b97f4a7c15 >> (64 - bits) }

// keepClear cuts from windows the starts that leave too small a gap to a fixed hold.
func (c *Changeover) keepClear(windows []Window, o *Option, kind int32) []Window {
	blocks := make([]Block, len(c.Fixed))
	for k, h := range c.Fixed {
		blocks[k] = Block{h.Start - c.Gap(kind, h.Kind), h.End + c.Gap(h.Kind, kind), 1}
	}
	// A long gap may reach past the next hold, and without needs both edges in order.
	for k := 1; k < len(blocks); k++ {
		blocks[k].End = max(blocks[k].End, blocks[k-1].End)
	}
	for k := len(blocks) - 2; k >= 0; k-- {
		blocks[k].Start = min(blocks[k].Start, blocks[k+1].Start)
	}
	return without(windows, blocks, 0, o)
}
