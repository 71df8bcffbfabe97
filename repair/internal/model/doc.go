// Package model holds jobs and resources as the engine reads them, and the values that a job can take.
//
// A definition never changes once made. Boards on several goroutines share it, and a changed pointer
// is how a stale search is noticed. Nothing here knows where any job is.
package model
