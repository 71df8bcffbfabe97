package repair

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"

	"reslot/repair/internal/basic"
	"reslot/repair/internal/board"
	"reslot/repair/internal/lookup"
	"reslot/repair/internal/model"
	"reslot/schedule"
)

// A catalog translates between users' names and the board's indices.
type catalog struct {
	jobIDs    map[string]model.JobID
	groups    map[string]*board.Group
	records   []record // by job
	vacant    []model.JobID
	nextOrder uint64
}

// A record is what the engine keeps of a job beside the board.
type record struct {
	name   string
	order  uint64 // jobs are listed as they were added, though slots are reused
	reason string // for its last change
}

// ErrNoJob is the error for an id that no job has.
var ErrNoJob = lookup.ErrNoJob

func (e *Engine) names() lookup.Index {
	return lookup.Index{Board: &e.board.View, Jobs: e.jobIDs, Resources: e.compiler.ResourceIDs}
}

func (c *catalog) hasJob(name string) bool {
	_, ok := c.jobIDs[name]
	return ok
}

func (e *Engine) hasResource(name string) bool {
	_, ok := e.compiler.ResourceIDs[name]
	return ok
}

// resourceRemoved reports whether a slot is that of a resource whose addition was withdrawn.
func (e *Engine) resourceRemoved(r model.ResourceID) bool {
	id, ok := e.compiler.ResourceIDs[e.board.Resources[r].Def.Spec.ID]
	return !ok || id != r
}

func (e *Engine) addResource(spec *schedule.Resource) model.ResourceID {
	id := model.ResourceID(len(e.board.Resources))
	e.compiler.ResourceIDs[spec.ID] = id
	e.board.Resources = append(e.board.Resources, board.Resource{})
	e.board.Resources[id].Reset()
	e.board.Define(id, e.compiler.Resource(spec), -model.Forever, model.Forever)
	return id
}

// newSlot gives a name a slot, which has no job until attach.
func (e *Engine) newSlot(name string) model.JobID {
	j := model.JobID(len(e.board.Jobs))
	if n := len(e.vacant); n > 0 {
		j, e.vacant = e.vacant[n-1], e.vacant[:n-1]
	} else {
		e.board.Jobs, e.records = append(e.board.Jobs, board.Job{}), append(e.records, record{})
	}
	e.name(j, name)
	return j
}

func (e *Engine) name(j model.JobID, name string) {
	e.nextOrder++
	e.jobIDs[name], e.records[j].name, e.records[j].order = j, name, e.nextOrder
}

// attach gives an unscheduled slot its definition, its links to its leaders and its group.
func (e *Engine) attach(j model.JobID, def *model.Job) {
	jb := &e.board.Jobs[j]
	jb.Def, jb.Leaders, jb.Group, jb.Tracks = def, nil, nil, nil
	e.board.CountJob(def, 1)
	for _, after := range def.Spec.After {
		l := model.Link{Job: e.jobIDs[after.Job], FromStart: after.FromStart, MinGap: int64(after.MinGap), MaxGap: int64(basic.ValueOr(after.MaxGap, model.NoMaxGap))}
		jb.Leaders = append(jb.Leaders, l)
		leader := &e.board.Jobs[l.Job]
		l.Job = j
		leader.Followers = append(leader.Followers, l)
	}
	e.board.Lapsing = e.board.Lapsing || jb.MayLapse()
	if name := def.Spec.Group; name != "" {
		if e.groups[name] == nil {
			e.groups[name] = &board.Group{}
		}
		jb.Group = e.groups[name]
		jb.Group.Members = append(jb.Group.Members, j)
	}
	e.board.Set(j, model.Placement{})
}

// detach reverses attach. It copies the lists that it changes, so that a saved one stays as it was.
func (e *Engine) detach(j model.JobID) {
	jb := &e.board.Jobs[j]
	for _, l := range jb.Leaders {
		leader := &e.board.Jobs[l.Job]
		leader.Followers = slices.DeleteFunc(slices.Clone(leader.Followers), func(f model.Link) bool { return f.Job == j })
	}
	if g := jb.Group; g != nil {
		g.Members = slices.DeleteFunc(slices.Clone(g.Members), func(member model.JobID) bool { return member == j })
		if len(g.Members) == 0 {
			delete(e.groups, jb.Def.Spec.Group)
		}
	}
	e.board.CountJob(jb.Def, -1)
	jb.Def, jb.Leaders, jb.Group = nil, nil, nil
	e.board.Rescore(jb)
}

// placementOf reads a user's placement, or returns nothing if it names what does not exist.
func (e *Engine) placementOf(jb *board.Job, given *schedule.Placement) model.Placement {
	p := e.pieceOf(jb, given)
	if len(given.Pieces) > 0 && p.Placed() {
		pieces := make([]model.Placement, len(given.Pieces))
		for i, piece := range given.Pieces {
			if jb.Def.Pauses && len(piece.Resources) == 0 {
				piece.Resources, piece.Mode = given.Resources, given.Mode
			}
			if pieces[i] = e.pieceOf(jb, &piece); !pieces[i].Placed() {
				return model.Placement{}
			}
		}
		p = jb.Def.Join(pieces)
	}
	if p.Placed() {
		p.Report = model.Report(max(0, slices.Index(model.ReportStates[:], given.State)))
	}
	return e.board.AsFound(jb.Def, p)
}

func (e *Engine) pieceOf(jb *board.Job, given *schedule.Placement) model.Placement {
	if given.Mode < 0 || given.Mode >= len(jb.Def.Modes) {
		return model.Placement{}
	}
	chosen := make([]model.ResourceID, 0, 4)
	for _, name := range given.Resources {
		r, ok := e.compiler.ResourceIDs[name]
		if !ok {
			return model.Placement{}
		}
		chosen = append(chosen, r)
	}
	return jb.Def.Placement(int32(given.Mode), jb.Def.Modes[given.Mode].Needs.AssignmentOf(chosen), given.Start.Unix(), given.End.Unix())
}

// recall reads a remembered placement, which may be none.
func (e *Engine) recall(j model.JobID, was *schedule.Placement) model.Placement {
	if was == nil {
		return model.Placement{}
	}
	return e.placementOf(&e.board.Jobs[j], was)
}

// sameDefinition reports whether two jobs, or two resources, are written the same. Their fields may
// differ all the same, where one spells out a default.
func sameDefinition[T schedule.Job | schedule.Resource](a, b *T) bool {
	if reflect.DeepEqual(a, b) {
		return true
	}
	first, err := json.Marshal(a)
	second, secondErr := json.Marshal(b)
	return err == nil && secondErr == nil && bytes.Equal(first, second)
}
