// Package local repairs a board after events, searching outwards from the jobs and the room that they disturbed.
//
// The board is valid after the first step of a repair, and each later step keeps only what is better.
// The work depends on the damage, not on the size of the schedule.
package local
