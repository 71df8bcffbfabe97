package timeline

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// replay is the plain way to follow entries from a level: it returns the last level and the first breach.
func replay(entries []Entry, level, most int64, kinds Kind) (_ int64, breach *Entry) {
	for i, e := range entries {
		switch e.Kind {
		case Count:
			level = e.Amount
		case Take:
			level -= e.Amount
		default:
			level += e.Amount
		}
		if breach == nil && (e.Kind&kinds == Take && level < 0 || e.Kind&kinds == Give && level > most) {
			breach = &entries[i]
		}
		level = max(0, min(level, most))
	}
	return level, breach
}

func TestBalanceAgreesWithAPlainList(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var b Balance
	var list []Entry
	opening, most := int64(5), int64(12)
	b.SetLimits(opening, most)
	draw := func(id int32) Entry {
		return Entry{Time: rng.Int64N(30), Amount: rng.Int64N(7), ID: id, Kind: []Kind{Give, Give, Take, Take, Take, Delivery, Count}[rng.IntN(7)]}
	}
	same := func(a, b *Entry) bool { return a == b || a != nil && b != nil && *a == *b }
	for id := range int32(5000) {
		if i := rng.IntN(40); i < len(list) {
			b.Remove(list[i])
			list = slices.Delete(list, i, i+1)
		} else {
			list = append(list, draw(id))
			b.Add(list[len(list)-1])
		}
		if id%100 == 0 {
			most = []int64{6, 12, Forever}[rng.IntN(3)]
			b.SetLimits(opening, most)
		}
		slices.SortFunc(list, func(a, b Entry) int { return a.Compare(&b) })
		at, kinds, level := draw(-1), []Kind{Give, Take, Give | Take}[rng.IntN(3)], rng.Int64N(7)
		k, _ := slices.BinarySearchFunc(list, at, func(a, b Entry) int { return a.Compare(&b) })

		if want, _ := replay(list[:k], opening, most, 0); b.LevelBefore(&at) != want {
			t.Fatalf("the level before %v is %d, want %d, in %v", at, b.LevelBefore(&at), want, list)
		}
		last, breach := replay(list[k:], level, most, kinds)
		if got := b.FirstBreach(&at, level, kinds); !same(got, breach) {
			t.Fatalf("from %d at %v, the first breach is %v, want %v, in %v", level, at, got, breach, list)
		}
		if rest := b.Between(&at, nil); rest.On(level) != last || rest.breaches(level, kinds) != (breach != nil) {
			t.Fatalf("from %d at %v, the effect %+v does not sum up %v", level, at, rest, list[k:])
		}
		var previous, next *Entry
		for i := range list {
			switch {
			case list[i].Kind&kinds == 0:
			case i < k:
				previous = &list[i]
			case next == nil:
				next = &list[i]
			}
		}
		if !same(b.Previous(&at, kinds), previous) || !same(b.Next(&at, kinds), next) {
			t.Fatalf("the neighbours of %v are not %v and %v, in %v", at, previous, next, list)
		}
	}
}
