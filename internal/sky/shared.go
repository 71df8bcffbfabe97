package sky

import (
	"runtime"
	"sync"
	"weak"
)

// shared gives all who ask for one key the same value, for as long as any of them holds it. So a
// daemon that is sent fresh elements every day does not keep the old ones.
type shared[K comparable, V any] struct {
	mutex  sync.Mutex
	values map[K]weak.Pointer[V]
}

func (s *shared[K, V]) get(key K, build func() *V) *V {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if value := s.values[key].Value(); value != nil {
		return value
	}
	if s.values == nil {
		s.values = map[K]weak.Pointer[V]{}
	}
	value := build()
	s.values[key] = weak.Make(value)
	runtime.AddCleanup(value, s.forget, key)
	return value
}

func (s *shared[K, V]) forget(key K) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.values[key].Value() == nil {
		delete(s.values, key)
	}
}
