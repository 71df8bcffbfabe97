// Package dispatch builds a plan by sweeping time forward: whenever a resource has room, the most
// urgent job that fits starts on it. That leaves no needless hole, and costs the same for each job at
// any size, which no search from a poor plan can match.
//
// It places jobs only where the placer finds room, around those that are already placed, and moves
// none. So it knows no rule itself. What it leaves out, or places without the rest of a group, is for
// the caller to settle.
package dispatch
