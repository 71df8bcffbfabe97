package supervise

import (
	"context"
	"errors"
	"time"

	"reslot/daemon/internal/ledger"
	"reslot/daemon/internal/streams"
	"reslot/internal/wire"
)

const (
	surveyEvery = time.Second
	tidyEvery   = 10 * time.Minute
	// mostUnloaded bounds the entries of names with no schedule that are remembered after their purge.
	mostUnloaded = 1000
)

// keepSurveying makes anew any stream that has been deleted, and notices a purge of the journal, of which its
// consumer says nothing.
func (s *Supervisor) keepSurveying(ctx context.Context) {
	for wire.Sleep(ctx, surveyEvery) == nil {
		err := streams.Ensure(ctx, s.env.JS, s.env.Config, s.env.Log)
		if err == nil {
			err = s.surveyJournal(ctx)
		}
		s.mu.Lock()
		if err != nil && s.surveyErr == nil && ctx.Err() == nil {
			s.env.Log.Warn("JetStream does not answer", "error", err)
		}
		s.surveyErr = err
		s.mu.Unlock()
	}
}

func (s *Supervisor) surveyJournal(ctx context.Context) error {
	kept, unloaded := uint64(0), 0
	s.mu.Lock()
	for _, e := range s.entries {
		if e.Head.Revision > 0 || e.Head.Deleted {
			kept++
		} else {
			unloaded++
		}
	}
	s.mu.Unlock()
	journal, err := s.env.JS.Journal(ctx, "*")
	if err != nil {
		return err
	}
	if state := journal.Info().State; s.journal.current.Load() && (state.NumSubjects < kept || unloaded > mostUnloaded) {
		s.journal.stale.Store(true)
	}
	return nil
}

// auditor compares the bucket of checkpoints with the journal.
type auditor struct {
	*Supervisor
	// state is the bucket's at the last audit that left nothing to do.
	state [2]uint64
	// orphans are the objects that no journal names, and that have been looked into.
	orphans map[string]bool
}

// keepAuditing also clears away the uploads that a crash cut short. That begins soon, for the crashes may go on.
func (s *Supervisor) keepAuditing(ctx context.Context) {
	a := auditor{Supervisor: s, orphans: map[string]bool{}}
	tidyAt := time.Now().Add(surveyEvery)
	for pause := time.Duration(0); wire.Sleep(ctx, pause) == nil; {
		if !s.journal.current.Load() {
			pause = retryPause / 10
			continue
		}
		began := time.Now()
		err := a.audit(ctx)
		pause = max(surveyEvery/2, 50*min(time.Since(began), 200*time.Millisecond)) // it takes longer with more schedules
		s.mu.Lock()
		if !s.audited {
			s.audited = true
			signal(s.rescans)
		}
		senior := s.members.senior()
		s.mu.Unlock()
		if senior && began.After(tidyAt) {
			tidyAt = began.Add(tidyEvery)
			err = errors.Join(err, s.env.JS.Checkpoints().DropOrphans(ctx, began.Add(-time.Hour)))
		}
		if err != nil {
			s.env.Log.Debug("cannot tidy the checkpoints", "error", err)
		}
	}
}

// audit drops the objects that this daemon's schedules no longer need, and has a schedule looked into if its
// checkpoint is missing, or if only a checkpoint is left of it.
func (a *auditor) audit(ctx context.Context) error {
	bucket := a.env.JS.Checkpoints()
	info, err := bucket.Info(ctx)
	state := [2]uint64{info.State.LastSeq, info.State.Msgs}
	if err != nil || state == a.state && !a.hasNewBase() {
		return err
	}
	bases := a.bases()
	names, err := bucket.Names(ctx)
	if err != nil {
		return err
	}
	a.state = state
	for _, name := range a.compare(bases, names) {
		if err := bucket.Delete(ctx, name); err != nil {
			a.state = [2]uint64{}
			return err
		}
	}
	return nil
}

// hasNewBase reports whether any schedule's checkpoint has changed since the last audit.
func (a *auditor) hasNewBase() bool {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.newBase
}

// bases returns the checkpoint of each schedule that has one.
func (a *auditor) bases() map[string]string {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.newBase = false
	bases := make(map[string]string, len(a.entries))
	for name, e := range a.entries {
		if e.Base.Object != "" {
			bases[e.Base.Object] = name
		}
	}
	return bases
}

// compare returns the objects to drop, given the checkpoints that were named before the objects were listed.
func (a *auditor) compare(bases map[string]string, names []string) (needless []string) {
	var objects []ledger.Object
	for _, name := range names {
		if _, isBase := bases[name]; isBase {
			delete(bases, name)
		} else if o, ok := ledger.ParseObject(name); ok {
			objects = append(objects, o)
		}
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	for object, name := range bases {
		if a.entries[name].Base.Object == object && a.owns(name) {
			a.doubt(name)
		}
	}
	for _, o := range objects {
		switch e, known := a.entries[o.Schedule]; {
		case e.Supersedes(o) && a.owns(o.Schedule):
			needless = append(needless, o.Name)
		case !known && !a.orphans[o.Name]:
			a.orphans[o.Name] = true
			a.env.Log.Warn("the journal has lost a schedule; keeping its checkpoint", "schedule", o.Schedule, "object", o.Name)
			a.doubt(o.Schedule)
		}
	}
	return needless
}
