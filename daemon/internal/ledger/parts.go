package ledger

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/encode"
	"reslot/internal/wire"
	"reslot/schedule"
	"reslot/store"
)

// lenient keeps a stray byte, quoted from an event, from holding a schedule up.
var lenient = jsontext.AllowInvalidUTF8(true)

// A part is the body of one message, in two pieces to be joined, and the number of events that it answers.
type part struct {
	opening, lists []byte
	answers        int
}

// seal returns the messages of an update as the outbox keeps them: a stamp, a newline and a body of at
// most room bytes.
func seal(u *schedule.Update, answers []uint64, head store.Head, room int) ([][]byte, error) {
	parts, err := split(u, room)
	if err != nil {
		return nil, err
	}
	stamp := wire.Stamp{
		Revision: head.Revision, Life: head.Life, Serial: head.Serial, Answered: head.Answered,
		Mark: head.Mark, Deletions: head.Deletions, Parts: len(parts), Cursor: wire.Cursor(head.Cursor),
	}
	messages := make([][]byte, len(parts))
	for i, p := range parts {
		stamp.Part, stamp.Answers, answers = i+1, answers[:p.answers], answers[p.answers:]
		header, err := json.Marshal(stamp)
		if err != nil {
			return nil, err
		}
		messages[i], parts[i] = slices.Concat(header, []byte("\n"), p.opening, p.lists), part{}
	}
	return messages, nil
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

// split shares an update's lists among as many parts as they need.
func split(u *schedule.Update, room int) ([]part, error) {
	const leastChange, envelope = 150, 1024 // bytes
	if len(u.Changes) < room/leastChange {
		if body, err := json.Marshal(u, lenient); err != nil || len(body) <= room {
			return []part{{opening: body, answers: len(u.Events)}}, err
		}
	}
	p := packer{room: room - envelope, item: encode.Writer{Lenient: true}}
	for i := range u.Events {
		p.item.Value(&u.Events[i])
		p.addTo(&p.events)
		p.answers++
	}
	for i := range u.Changes {
		p.item.Change(&u.Changes[i])
		p.addTo(&p.changes)
	}
	for _, id := range u.Resources {
		p.item.Value(id)
		p.addTo(&p.resources)
	}
	for _, id := range u.Jobs {
		p.item.Value(id)
		p.addTo(&p.jobs)
	}
	p.closePart()
	frame := struct {
		schedule.Update
		Events  struct{} `json:"events,omitzero"`
		Changes struct{} `json:"changes,omitzero"`
	}{Update: *u}
	frame.Resources, frame.Jobs = nil, nil
	for i := range p.parts {
		if len(p.parts) > 1 {
			frame.Part, frame.Parts = i+1, len(p.parts)
		}
		opening, err := json.Marshal(&frame, lenient)
		if err != nil {
			return nil, err
		}
		p.parts[i].opening = bytes.TrimSuffix(opening, []byte("}"))
	}
	return p.parts, p.item.Err
}

// A packer fills one part after another.
type packer struct {
	item  encode.Writer
	parts []part
	// These are of the part being filled. Each list has a comma after every item.
	events, changes, resources, jobs []byte
	answers, used, room              int
}

// addTo moves the item just written to a list.
func (p *packer) addTo(list *[]byte) {
	item := p.item.Bytes
	if p.used > 0 && p.used+len(item) >= p.room {
		p.closePart()
	}
	*list = append(append(*list, item...), ',')
	p.used, p.item.Bytes = p.used+len(item)+1, item[:0]
}

func (p *packer) closePart() {
	const names = 64 // bytes
	lists := make([]byte, 0, p.used+names)
	member := func(name string, items *[]byte) {
		lists = append(append(fmt.Appendf(lists, `,%q:[`, name), bytes.TrimSuffix(*items, []byte(","))...), ']')
		*items = (*items)[:0]
	}
	member("events", &p.events)
	member("changes", &p.changes)
	if len(p.resources) > 0 {
		member("resources", &p.resources)
	}
	if len(p.jobs) > 0 {
		member("jobs", &p.jobs)
	}
	p.parts = append(p.parts, part{lists: append(lists, '}'), answers: p.answers})
	p.answers, p.used = 0, 0
}
