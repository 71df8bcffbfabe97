// Package board holds where each job is, the timelines and the running score that follow from that, and a
// journal to undo changes. It is the only judge of what is valid: each kind of rule has a file here
// (capacity, hours, window, gap, link, group, pin, pause, split, stock, owner), and rules.go calls them.
//
// The timelines, the groups' counts and the totals always agree with the jobs' places, since only Set
// changes those. A job that differs from its baseline, the place last published, is in Touched. A View
// has the questions and none of the changes.
package board
