// Package explain words the reason for each change, and says why a job is where it is, or nowhere.
//
// It reads a copy of a board.View and has its own placer, so asking changes neither the board nor any
// later search. Reasons come from the finished plan, never from the path that a search took.
package explain
