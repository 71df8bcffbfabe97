package events

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/wire"
	"reslot/schedule"
)

// Revision is an update that has been published. A load's changes, which may be millions, are left out
// unless they are of the one job asked about; Watch yields them all.
type Revision struct {
	schedule.Update
	Published time.Time `json:"published,omitzero"`
	// Changed is the number of changes in the update, or of those to the job asked about.
	Changed int `json:"changed"`
	// Removed names the jobs that a load or a restore removed. It is set only in the answer to one.
	Removed []string `json:"removed,omitempty"`
	// Warnings say what is likely to be a mistake in a problem that was loaded all the same.
	Warnings []string `json:"warnings,omitempty"`
	// DryRun marks the answer to a load that was only tried. Nothing was published, so it has its changes: up to
	// 10,000, those that move or drop a job first.
	DryRun bool `json:"dry_run,omitzero"`
}

// HistoryQuery narrows a history.
type HistoryQuery struct {
	// Job keeps only the revisions that changed this job, and of their changes only its own.
	Job string
	// Limit keeps only the latest so many. Default: all that are retained.
	Limit int
}

// History returns a schedule's past revisions, oldest first.
func (c *Client) History(ctx context.Context, name string, query HistoryQuery) ([]Revision, error) {
	status, err := c.Status(ctx, name)
	if err != nil {
		return nil, err
	}
	from := uint64(1)
	if query.Job == "" && query.Limit > 0 && status.Revision > uint64(query.Limit) {
		from = status.Revision - uint64(query.Limit) // one to spare: the latest may not be published yet
	}
	updates := &reader{client: c, name: name}
	defer updates.close()
	found, err := updates.seek(ctx, from)
	if err != nil || found.first == nil {
		return []Revision{}, err
	}
	past := chronicle{job: query.Job, revisions: []Revision{}}
	if query.Job != "" {
		past.quoted, _ = jsontext.AppendQuote(nil, query.Job) // invalid UTF-8 is replaced, and matches no job
	}
	for updates.cursor.Sequence < found.last.Cursor.Sequence {
		m, err := updates.nextOfPast(ctx)
		if err != nil {
			return nil, err
		}
		if m == nil {
			break
		}
		if err := past.add(*m); err != nil {
			return nil, err
		}
	}
	if query.Limit > 0 {
		return past.revisions[max(0, len(past.revisions)-query.Limit):], nil
	}
	return past.revisions, nil
}

// nextOfPast is next for a message that was stored already. It returns nil if that has gone since.
func (r *reader) nextOfPast(ctx context.Context) (*wire.Message, error) {
	soon, cancel := context.WithTimeout(ctx, 10*wire.Patience)
	defer cancel()
	m, _, err := r.next(soon)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil && r.client.conn.IsConnected() {
		return nil, nil
	}
	return &m, err
}

// chronicle gathers revisions from their messages.
type chronicle struct {
	job       string
	quoted    []byte // job, as JSON has it
	revisions []Revision
}

func (c *chronicle) add(m wire.Message) error {
	if !bytes.Contains(m.Data, c.quoted) {
		return nil
	}
	part, err := decodeUpdate(m)
	if err != nil || part.Revision == 0 {
		return err
	}
	if c.job != "" {
		part.Changes = slices.Clone(slices.DeleteFunc(part.Changes, func(change schedule.Change) bool { return change.Job != c.job }))
		if len(part.Changes) == 0 {
			return nil
		}
	}
	changed := len(part.Changes)
	if c.job == "" && part.Cause == schedule.CauseLoad {
		part.Changes = nil
	}
	if n := len(c.revisions); n > 0 && c.revisions[n-1].Revision == part.Revision {
		join(&c.revisions[n-1].Update, part)
		c.revisions[n-1].Changed += changed
		return nil
	}
	c.revisions = append(c.revisions, Revision{Update: *part, Published: time.Unix(0, m.Cursor.Time).UTC(), Changed: changed})
	return nil
}
