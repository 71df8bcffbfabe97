// Package basic has the few generic helpers that all of the engine uses.
package basic

import (
	"slices"
)

// Btoi is 1 for true and 0 for false.
func Btoi(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Abs returns the size of x.
func Abs(x int64) int64 { return max(x, -x) }

// AppendNew appends x unless the list has it.
func AppendNew[T comparable](list []T, x T) []T {
	if slices.Contains(list, x) {
		return list
	}
	return append(list, x)
}

// ValueOr returns what p points to, or the fallback if p is nil.
func ValueOr[T any](p *T, fallback T) T {
	if p == nil {
		return fallback
	}
	return *p
}
