// Package reopt copies out a part of a board, improves the copy, and adopts the result.
//
// A subproblem shares nothing that changes with the live board, so it may be searched on any goroutine.
// What it found is never trusted: the live board checks it again, and keeps it only if it is better.
package reopt
