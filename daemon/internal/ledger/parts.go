package ledger

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/wire"
	"reslot/schedule"
	"reslot/store"
)

// lenient keeps a stray byte, quoted from an event, from holding a schedule up.
var lenient = jsontext.AllowInvalidUTF8(true)

// part is an update with a share of its lists, which are encoded already.
type part struct {
	schedule.Update
	Events    []jsontext.Value `json:"events"`
	Changes   []jsontext.Value `json:"changes"`
	Resources []jsontext.Value `json:"resources,omitempty"`
	Jobs      []jsontext.Value `json:"jobs,omitempty"`
}

// seal returns the messages of an update as the outbox keeps them: a stamp, a newline and a body of at
// most room bytes.
func seal(u *schedule.Update, answers []uint64, head store.Head, room int) ([][]byte, error) {
	bodies, counts, err := split(u, room)
	if err != nil {
		return nil, err
	}
	stamp := wire.Stamp{
		Revision: head.Revision, Life: head.Life, Serial: head.Serial, Answered: head.Answered,
		Mark: head.Mark, Deletions: head.Deletions, Parts: len(bodies), Cursor: wire.Cursor(head.Cursor),
	}
	for i, body := range bodies {
		stamp.Part, stamp.Answers, answers = i+1, answers[:counts[i]], answers[counts[i]:]
		header, err := json.Marshal(stamp)
		if err != nil {
			return nil, err
		}
		bodies[i] = slices.Concat(header, []byte("\n"), body)
	}
	return bodies, nil
}

func unseal(sealed []byte) (stamp wire.Stamp, body []byte, err error) {
	header, body, _ := bytes.Cut(sealed, []byte("\n"))
	if err := json.Unmarshal(header, &stamp); err != nil {
		return stamp, nil, fmt.Errorf("%w: an update in the outbox: %w", store.ErrCorrupt, err)
	}
	return stamp, body, nil
}

// markAt returns the mark of the state that a store had at an update, or 0 if its outbox does not tell.
func markAt(s *store.Store, serial uint64) uint64 {
	messages, err := s.Outbox(serial)
	if err != nil || len(messages) == 0 {
		return 0
	}
	stamp, _, _ := unseal(messages[0])
	return stamp.Mark
}

// split returns the body of each message, and how many events it answers.
func split(u *schedule.Update, room int) (bodies [][]byte, answers []int, err error) {
	const leastChange, envelope = 150, 1024 // bytes
	if len(u.Changes) < room/leastChange {
		if body, err := json.Marshal(u, lenient); err != nil || len(body) <= room {
			return [][]byte{body}, []int{len(u.Events)}, err
		}
	}
	p := packer{update: u, room: room - envelope}
	err = errors.Join(
		pack(&p, u.Events, func(p *part) *[]jsontext.Value { return &p.Events }),
		pack(&p, u.Changes, func(p *part) *[]jsontext.Value { return &p.Changes }),
		pack(&p, u.Resources, func(p *part) *[]jsontext.Value { return &p.Resources }),
		pack(&p, u.Jobs, func(p *part) *[]jsontext.Value { return &p.Jobs }),
	)
	if err != nil {
		return nil, nil, err
	}
	for i, share := range p.parts {
		if len(p.parts) > 1 {
			share.Part, share.Parts = i+1, len(p.parts)
		}
		body, err := json.Marshal(share, lenient)
		if err != nil {
			return nil, nil, err
		}
		bodies, answers, p.parts[i] = append(bodies, body), append(answers, len(share.Events)), nil
	}
	return bodies, answers, nil
}

type packer struct {
	update     *schedule.Update
	parts      []*part
	room, left int
}

func pack[T any](p *packer, items []T, list func(*part) *[]jsontext.Value) error {
	for i := range items {
		item, err := json.Marshal(&items[i], lenient)
		if err != nil {
			return err
		}
		if len(item) >= p.left {
			p.parts, p.left = append(p.parts, &part{Update: *p.update}), p.room
		}
		values := list(p.parts[len(p.parts)-1])
		*values, p.left = append(*values, item), p.left-len(item)-1
	}
	return nil
}
