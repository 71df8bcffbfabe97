// Package usage marks the wrong calls that only a command itself can tell, so that they exit as the parser's do.
package usage

import "fmt"

// Error is a wrong call.
type Error struct{ error }

// Errorf formats an Error.
func Errorf(format string, args ...any) error { return Error{fmt.Errorf(format, args...)} }
