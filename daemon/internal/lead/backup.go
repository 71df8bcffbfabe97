package lead

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/daemon/internal/ledger"
	"reslot/internal/encode"
	"reslot/internal/wire"
	"reslot/repair"
	"reslot/schedule"
	"reslot/store"
)

const backupFormat = 1

// backup is plain JSON, so that a person can get the problem out of one without reslot.
type backup struct {
	Format  int               `json:"format"`
	Problem jsontext.Value    `json:"problem"`
	Applied []store.AppliedID `json:"applied"`
}

// Backup returns what is stored of the schedule. It is read off the loop.
func (l *Loop) Backup(ctx context.Context) ([]byte, error) {
	var s *store.Store
	if err := l.call(ctx, func() error { s = l.ledger.Store(); return nil }); err != nil {
		return nil, err
	}
	p, applied, err := s.Read()
	if err != nil {
		return nil, err
	}
	if p == nil {
		return nil, ErrGone // the session ended meanwhile
	}
	problem, problemErr := encode.Problem(p)
	ids, err := json.Marshal(applied)
	// The problem goes in as it is, where the encoder would read it all through again.
	opening, closing := fmt.Appendf(nil, `{"format":%d,"problem":`, backupFormat), fmt.Appendf(nil, `,"applied":%s}`, ids)
	return bytes.Join(slices.Concat([][]byte{opening}, problem, [][]byte{closing}), nil), errors.Join(problemErr, err)
}

// restoreBackup makes the schedule what it was, with no search, as a load's revision.
func (l *Loop) restoreBackup(data []byte) (ledger.Change, error) {
	began := time.Now()
	var saved backup
	if err := json.Unmarshal(data, &saved); err != nil || saved.Format < 1 {
		return ledger.Change{}, wire.Failf(wire.Refused, `this is no backup of reslot's; a problem file goes in with "reslot load"`)
	}
	if saved.Format > backupFormat {
		return ledger.Change{}, wire.Failf(wire.Refused, "%v", store.ErrNewer)
	}
	var previous map[string]schedule.Placement
	var before []schedule.Job
	if l.engine != nil {
		old, _, err := l.ledger.Store().Read()
		if err != nil {
			return ledger.Change{}, err
		}
		previous, before = old.Placements, old.Jobs
	}
	var engine *repair.Engine
	var p *schedule.Problem
	var err error
	panicked := l.catch(func() {
		if p, err = schedule.Parse(saved.Problem, l.name); err == nil {
			p.Name, p.Score = l.name, new(schedule.Evaluate(p, previous))
			engine, err = repair.Restore(p, l.engineOptions())
		}
	})
	if err = errors.Join(panicked, err); err != nil {
		return ledger.Change{}, wire.Failf(wire.Refused, "%v", err)
	}
	l.install(engine, p)
	change := l.revision(&repair.Plan{Delta: schedule.Delta{Whole: p}, Update: schedule.Update{
		Cause: schedule.CauseLoad, Restored: true, Now: engine.Now(), Score: *p.Score, Changes: differences(before, previous, p),
		TookMicros: time.Since(began).Microseconds(),
	}})
	// No number that a subscriber may have seen is used again.
	change.Update.Revision, change.Applied = max(change.Update.Revision, p.Revision+1), saved.Applied
	return change, nil
}

// differences returns the changes that turn the jobs before, with their placements, into p.
func differences(before []schedule.Job, placements map[string]schedule.Placement, p *schedule.Problem) []schedule.Change {
	const reason = "restored from a backup"
	at := func(placements map[string]schedule.Placement, id string) *schedule.Placement {
		if placement, placed := placements[id]; placed {
			return &placement
		}
		return nil
	}
	left := make(map[string]bool, len(before))
	for i := range before {
		left[before[i].ID] = true
	}
	var changes []schedule.Change
	for i := range p.Jobs {
		id := p.Jobs[i].ID
		change := schedule.Change{Job: id, Reason: reason, From: at(placements, id), To: at(p.Placements, id)}
		if !left[id] || !reflect.DeepEqual(change.From, change.To) {
			changes = append(changes, change)
		}
		delete(left, id)
	}
	for _, id := range slices.Sorted(maps.Keys(left)) {
		changes = append(changes, schedule.Change{Job: id, Reason: reason, From: at(placements, id), Removed: true})
	}
	return changes
}
