// Package history remembers what past events did: enough to withdraw one, to send jobs back when
// trouble ends early, and to know where a job was last tried and what a resource is set up for.
//
// It speaks of jobs and resources by id, so it outlives a load. What a turn tells it counts at once,
// and lasts only if the turn commits. Each commit returns the rows that a store has to write, and
// Read makes the same memory from all of them. Rows are stored data: a later release must read them.
// The log is bounded (tuning.go); the rest is one row for a job or a resource at most.
package history
