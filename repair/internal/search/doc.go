// Package search has the moves that change a board, and the annealing walk between them.
//
// A move is one attempt: it lifts and places jobs through the board's journal, and is then settled and
// kept, or undone. So between attempts the board is valid, and a search may stop at any moment. The
// same board, seed and steps give the same result.
package search
