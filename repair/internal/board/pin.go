package board

// pinWeight ranks unscheduled pins above all else, and a pin that has its place above any number
// that are asking for one.
func (jb *Job) pinWeight() int64 {
	switch {
	case !jb.Def.Pinned:
		return 0
	case jb.MayRevert():
		return 1 << 32
	}
	return 1
}
