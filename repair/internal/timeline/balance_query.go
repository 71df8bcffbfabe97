package timeline

// The queries take positions: entries that need not be in the balance.

// LevelBefore returns the level that the entries before a position leave.
func (b *Balance) LevelBefore(at *Entry) int64 {
	level := b.opening
	for n := b.root; n != nil; {
		if n.Compare(at) >= 0 {
			n = n.left
			continue
		}
		if n.left != nil {
			level = n.left.all.On(level)
		}
		own := b.EffectOf(&n.Entry)
		level, n = own.On(level), n.right
	}
	return level
}

// Between returns the effect of the entries from one position up to another. Nil is an open end.
func (b *Balance) Between(from, to *Entry) Effect {
	f := noEffect
	b.fold(b.root, from, to, &f)
	return f
}

func (b *Balance) fold(n *node, from, to *Entry, f *Effect) {
	switch {
	case n == nil:
	case from == nil && to == nil:
		f.then(&n.all)
	case from != nil && n.Compare(from) < 0:
		b.fold(n.right, from, to, f)
	case to != nil && n.Compare(to) >= 0:
		b.fold(n.left, from, to, f)
	default:
		own := b.EffectOf(&n.Entry)
		b.fold(n.left, from, nil, f)
		f.then(&own)
		b.fold(n.right, nil, to, f)
	}
}

// FirstBreach returns the first breach of the given kinds from a position on, were the level there as
// given, or nil. Like all entries that are returned, it lasts until the balance changes.
func (b *Balance) FirstBreach(from *Entry, level int64, kinds Kind) *Entry {
	return b.breach(b.root, from, &level, kinds)
}

func (b *Balance) breach(n *node, from *Entry, level *int64, kinds Kind) *Entry {
	switch {
	case n == nil:
		return nil
	case from == nil && !n.all.breaches(*level, kinds):
		*level = n.all.On(*level)
		return nil
	case from != nil && n.Compare(from) < 0:
		return b.breach(n.right, from, level, kinds)
	}
	if found := b.breach(n.left, from, level, kinds); found != nil {
		return found
	}
	own := b.EffectOf(&n.Entry)
	if own.breaches(*level, kinds) {
		return &n.Entry
	}
	*level = own.On(*level)
	return b.breach(n.right, nil, level, kinds)
}

// Next returns the first entry of the given kinds after a position, or nil.
func (b *Balance) Next(at *Entry, kinds Kind) *Entry { return b.root.nearest(at, kinds, 1) }

// Previous returns the last entry of the given kinds before a position, or nil.
func (b *Balance) Previous(at *Entry, kinds Kind) *Entry { return b.root.nearest(at, kinds, -1) }

func (n *node) nearest(at *Entry, kinds Kind, side int) *Entry {
	if n == nil || n.all.kinds&kinds == 0 {
		return nil
	}
	near, far := n.left, n.right
	if side < 0 {
		near, far = far, near
	}
	if n.Compare(at) == side {
		if found := near.nearest(at, kinds, side); found != nil {
			return found
		}
		if n.Kind&kinds != 0 {
			return &n.Entry
		}
	}
	return far.nearest(at, kinds, side)
}
