// Package eject repairs lateness by ejection chains. A late job jumps the queue on each of its
// resources and displaces jobs that have slack; each of those goes as late as its slack allows and
// displaces others, until the chain ends in free room. A few jobs thus move far, where sliding the
// queue along would move them all a little.
//
// Estimates only steer an attempt. Each is made in the board's journal, judged by the true score
// and undone unless it gains, so the board is valid between any two.
package eject
