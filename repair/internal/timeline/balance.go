package timeline

import "cmp"

// A Kind is a kind of entry in a balance, or a set of them.
type Kind uint8

// The kinds.
const (
	Give     Kind = 1 << iota // adds, and is a breach if it passes the maximum
	Delivery                  // adds, and what passes the maximum is lost
	Count                     // sets the level
	Take                      // subtracts, and is a breach if it passes zero
	AnyKind  = Give | Delivery | Count | Take
)

// An Entry changes a balance. At one time gives come first, then deliveries and counts, then takes,
// each in order of ID.
type Entry struct {
	Time, Amount int64
	ID           int32
	Kind         Kind
}

// EntryBefore returns a position that lies before all the entries at a time, and after the earlier ones.
func EntryBefore(time int64) Entry { return Entry{Time: time} }

// Compare orders entries.
func (e *Entry) Compare(other *Entry) int {
	if e.Time != other.Time {
		return cmp.Compare(e.Time, other.Time)
	}
	if e.Kind != other.Kind && e.Kind|other.Kind != Delivery|Count {
		return cmp.Compare(e.Kind, other.Kind)
	}
	return cmp.Compare(e.ID, other.ID)
}

// An Effect sums up a run of entries. It takes a level x to x+add, held within [low, high], and has no
// breach if Least <= x <= Most. After a breach the level goes on from zero, or from the maximum.
type Effect struct {
	add, low, high int64
	Least, Most    int64
	kinds          Kind
}

// never is past any level.
const never = 2 * Forever

var noEffect = Effect{low: -Forever, high: Forever, Least: -never, Most: never}

// On returns the level after the run.
func (f *Effect) On(level int64) int64 { return max(f.low, min(f.high, level+f.add)) }

func (f *Effect) breaches(level int64, kinds Kind) bool {
	return kinds&Take != 0 && level < f.Least || kinds&Give != 0 && level > f.Most
}

// then appends another run.
func (f *Effect) then(next *Effect) {
	switch {
	case next.Least > f.high:
		f.Least = never
	case next.Least > f.low:
		f.Least = max(f.Least, next.Least-f.add)
	}
	switch {
	case next.Most < f.low:
		f.Most = -never
	case next.Most < f.high:
		f.Most = min(f.Most, next.Most-f.add)
	}
	f.add, f.low, f.high, f.kinds = f.add+next.add, next.On(f.low), next.On(f.high), f.kinds|next.kinds
}

// A Balance is a level between zero and a maximum, and the entries that change it over time. It records
// what it is told. Each operation takes logarithmic time.
type Balance struct {
	opening, max int64
	root         *node
	spare        *node // removed nodes, chained by left
}

// A node is in a treap whose shape depends only on the entries that it holds.
type node struct {
	Entry
	left, right *node
	rank        uint64
	all         Effect // of the subtree
}

// SetLimits sets the level before any entry, and the maximum, which may be Forever.
func (b *Balance) SetLimits(opening, most int64) {
	changed := b.max != most
	b.opening, b.max = opening, most
	if changed {
		b.sumAll(b.root)
	}
}

// Max returns the maximum.
func (b *Balance) Max() int64 { return b.max }

// EffectOf returns the effect of one entry, which need not be in the balance.
func (b *Balance) EffectOf(e *Entry) Effect {
	f := Effect{add: e.Amount, high: b.max, Least: -never, Most: never, kinds: e.Kind}
	switch e.Kind {
	case Give:
		f.Most = b.max - e.Amount
	case Take:
		f.add, f.Least = -e.Amount, e.Amount
	case Count:
		f.low = min(e.Amount, b.max)
		f.add, f.high = 0, f.low
	default:
	}
	return f
}

func (b *Balance) sum(n *node) *node {
	own := b.EffectOf(&n.Entry)
	if n.left == nil {
		n.all = own
	} else {
		n.all = n.left.all
		n.all.then(&own)
	}
	if n.right != nil {
		n.all.then(&n.right.all)
	}
	return n
}

func (b *Balance) sumAll(n *node) {
	if n != nil {
		b.sumAll(n.left)
		b.sumAll(n.right)
		b.sum(n)
	}
}

// Add records an entry.
func (b *Balance) Add(e Entry) {
	n := b.spare
	if n == nil {
		n = &node{}
	}
	b.spare = n.left
	const mix = 0x9e3779b97f4a7c15
	rank := (uint64(e.Time)*mix + uint64(e.ID)<<4 + uint64(e.Kind)) * mix
	*n = node{Entry: e, rank: (rank ^ rank>>32) * mix}
	b.root = b.insert(b.root, n)
}

func (b *Balance) insert(top, n *node) *node {
	switch {
	case top == nil || n.rank > top.rank:
		n.left, n.right = b.split(top, &n.Entry)
		return b.sum(n)
	case n.Compare(&top.Entry) < 0:
		top.left = b.insert(top.left, n)
	default:
		top.right = b.insert(top.right, n)
	}
	return b.sum(top)
}

func (b *Balance) split(n *node, at *Entry) (before, after *node) {
	switch {
	case n == nil:
		return nil, nil
	case n.Compare(at) < 0:
		n.right, after = b.split(n.right, at)
		return b.sum(n), after
	}
	before, n.left = b.split(n.left, at)
	return before, b.sum(n)
}

// Remove forgets an entry that was added.
func (b *Balance) Remove(e Entry) { b.root = b.remove(b.root, &e) }

func (b *Balance) remove(n *node, e *Entry) *node {
	switch order := e.Compare(&n.Entry); {
	case order < 0:
		n.left = b.remove(n.left, e)
	case order > 0:
		n.right = b.remove(n.right, e)
	default:
		rest := b.merge(n.left, n.right)
		n.left, n.right, b.spare = b.spare, nil, n
		return rest
	}
	return b.sum(n)
}

func (b *Balance) merge(before, after *node) *node {
	switch {
	case before == nil || after == nil:
		return cmp.Or(before, after)
	case before.rank > after.rank:
		before.right = b.merge(before.right, after)
		return b.sum(before)
	}
	after.left = b.merge(before, after.left)
	return b.sum(after)
}
