// Package fact says what reports, outages and the clock make of jobs that have started.
//
// A report is a fact, and stands whatever rule it breaks. A start that nobody reported is only presumed,
// and yields to a fact. The functions here read a board and decide; the turn makes the changes.
package fact
