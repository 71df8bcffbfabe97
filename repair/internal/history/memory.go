package history

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/repair/internal/outage"
	"reslot/schedule"
)

// A Memory is all that is remembered of one schedule. The zero value remembers nothing.
type Memory struct {
	// log is oldest first. Its first lasting revisions are kept only for their outages.
	log            []*revision
	lasting, bytes int
	serial         uint64
	open           revision

	// rows are all but the log's, and written those that the turn has changed.
	rows, written map[string]string
}

// The kinds of row, as their keys begin.
const (
	logRow     = "log/"
	attemptRow = "attempt/"
	begunRow   = "begun/"
	traceRow   = "trace/"
	givenRow   = "given/"
)

func logKey(serial uint64) string { return fmt.Sprintf("%s%016x", logRow, serial) }

// Read returns the memory that has these rows.
func Read(rows map[string]string) (Memory, error) {
	m := Memory{rows: map[string]string{}}
	for key, row := range rows {
		serial, isLog := strings.CutPrefix(key, logRow)
		if !isLog {
			m.rows[key] = row
			continue
		}
		r := &revision{bytes: len(row)}
		var err error
		if r.serial, err = strconv.ParseUint(serial, 16, 64); err == nil {
			err = json.Unmarshal([]byte(row), r)
		}
		if err != nil || slices.Contains(r.Events, nil) {
			return m, fmt.Errorf("the stored memory %q cannot be read: %w", key, cmp.Or(err, strconv.ErrSyntax))
		}
		m.log, m.bytes, m.serial = append(m.log, r), m.bytes+r.bytes, max(m.serial, r.serial)
	}
	slices.SortFunc(m.log, func(a, b *revision) int { return cmp.Compare(a.serial, b.serial) })
	m.lasting = max(0, len(m.log)-recentRevisions)
	return m, nil
}

// Rows returns all that Read needs, or nil if nothing is remembered.
func (m *Memory) Rows() map[string]string {
	if len(m.rows)+len(m.log) == 0 {
		return nil
	}
	rows := make(map[string]string, len(m.rows)+len(m.log))
	maps.Copy(rows, m.rows)
	for _, r := range m.log {
		rows[logKey(r.serial)] = encode(r)
	}
	return rows
}

// Reloaded returns a copy for a load over the schedule, which keeps only some of its jobs and resources.
func (m *Memory) Reloaded(hasJob, hasResource func(id string) bool) Memory {
	copied := Memory{log: slices.Clone(m.log), lasting: m.lasting, bytes: m.bytes, serial: m.serial, rows: maps.Clone(m.rows)}
	copied.open.Load = len(m.log) > 0
	maps.DeleteFunc(copied.rows, func(key, _ string) bool {
		_, id, _ := strings.Cut(key, "/")
		if strings.HasPrefix(key, attemptRow) || strings.HasPrefix(key, begunRow) {
			return !hasJob(id)
		}
		return !hasResource(id)
	})
	return copied
}

// Commit ends a turn that made the given changes, and returns the rows to write; an empty one is to be
// removed. inForce says whether an outage has yet to end.
func (m *Memory) Commit(u *schedule.Update, isNew func(job string) bool, inForce func(resource string, key outage.Key) bool) map[string]string {
	for key, row := range m.written {
		if m.rows == nil {
			m.rows = map[string]string{}
		}
		m.rows[key] = row
		if row == "" {
			delete(m.rows, key)
		}
	}
	if r := m.open; len(r.Events) > 0 || r.Load {
		m.serial++
		r.Now, r.serial = u.Now.Unix(), m.serial
		if !r.Load {
			r.recordMoves(u.Changes, isNew)
		}
		row := encode(&r)
		m.write(logKey(r.serial), row)
		r.bytes = len(row)
		m.log, m.bytes = append(m.log, &r), m.bytes+r.bytes
		m.trim(inForce)
	}
	written := m.written
	m.Discard()
	return written
}

// Discard ends a turn that is not to be remembered.
func (m *Memory) Discard() { m.open, m.written = revision{}, nil }

func (m *Memory) row(key string) string {
	if row, ok := m.written[key]; ok {
		return row
	}
	return m.rows[key]
}

func (m *Memory) write(key, row string) {
	if row == m.row(key) {
		return
	}
	if m.written == nil {
		m.written = map[string]string{}
	}
	m.written[key] = row
}

func encode(value any) string {
	data, _ := json.Marshal(value, json.Deterministic(true), jsontext.AllowInvalidUTF8(true)) // these types always encode
	return string(data)
}

// get returns a row's value, which is zero if there is none that can be read.
func get[T any](m *Memory, key string) T {
	var zero T
	row := m.row(key)
	if row == "" {
		return zero
	}
	var value T
	if err := json.Unmarshal([]byte(row), &value); err != nil {
		return zero
	}
	return value
}

func put[T any](m *Memory, key string, list []T) {
	if len(list) == 0 {
		m.write(key, "")
	} else {
		m.write(key, encode(list))
	}
}
