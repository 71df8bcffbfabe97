// Package review finds what a turn's events have broken, and takes it off the board.
//
// Events only mark jobs, or book facts; Run then looks at the marked jobs once, as of the turn's last now.
// It costs what was marked. Afterwards every planned job that is left fits beside the others, no presumed
// one contradicts a fact, and the repair knows the rest. Only this package moves a job that has started,
// but for a search that preempts one.
package review
