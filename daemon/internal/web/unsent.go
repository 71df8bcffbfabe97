package web

import (
	"errors"
	"sync"
)

// largeBytes is the size above which what is being written to a client counts against the limit for all.
const largeBytes = 64 << 10

var errCrowded = errors.New("other clients hold too much that is unsent")

// unsent bounds what slow clients hold between them. Data that several are being sent counts once.
type unsent struct {
	limit int

	mu      sync.Mutex
	bytes   int
	holders map[*byte]int // by the data's first byte
}

// hold counts data until release is called. A stream that finds no room is dropped, and loses nothing: it
// resumes. One alone always has room.
func (u *unsent) hold(data []byte) (release func(), err error) {
	if len(data) <= largeBytes {
		return func() {}, nil
	}
	key := &data[0]
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.holders[key] == 0 {
		if u.bytes > 0 && u.bytes+len(data) > u.limit {
			return nil, errCrowded
		}
		u.bytes += len(data)
	}
	u.holders[key]++
	return func() {
		u.mu.Lock()
		defer u.mu.Unlock()
		u.holders[key]--
		if u.holders[key] == 0 {
			u.bytes -= len(data)
			delete(u.holders, key)
		}
	}, nil
}
