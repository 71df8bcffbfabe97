// Package testkit holds the helpers that the tests of the daemon and of its HTTP side share.
package testkit

import (
	"strings"
	"sync"
	"testing"
	"time"
)

// Timeout is the time after which a test is taken to hang. No test depends on anything being quick.
const Timeout = 90 * time.Second

// Eventually waits until holds returns true, and fails the test after Timeout.
func Eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > Timeout {
			t.Fatal("gave up waiting:", what)
		}
	}
}

// Log keeps what a logger writes, for a test to search. It is safe for concurrent use.
type Log struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *Log) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(p)
}

func (l *Log) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}
