// Package queens is the n-queens problem as a csp.Model, in memory linear in n.
package queens

import (
	"iter"
	"math/rand/v2"

	"reslot/repair/csp"
)

// Board is the problem on a board of this size. A variable is a row, and its value is the queen's column.
type Board int

// Variables returns the number of rows.
func (b Board) Variables() int { return int(b) }

// Values returns the number of columns.
func (b Board) Values(int) int { return int(b) }

// Neighbors yields every other row.
func (b Board) Neighbors(row int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for other := range int(b) {
			if other != row && !yield(other) {
				return
			}
		}
	}
}

// NewCounters returns an empty board.
func (b Board) NewCounters() csp.Counters {
	n := int(b)
	return &counters{n: n, queens: make([]int32, n), lines: newLines(5 * n)}
}

// counters charge a square one conflict for each of its three lines that holds another queen.
type counters struct {
	n       int
	queens  []int32 // each row's column plus one; 0 is none
	lines   lines   // the columns, then the rising diagonals, then the falling ones
	total   csp.Cost
	free    []int32 // for Sample: includes every empty column
	next    int     // the place in free that was tried last
	costs   []csp.Cost
	touched []int
}

func (c *counters) linesOf(row, column int) [3]int {
	return [3]int{column, c.n + row + column, 4*c.n - row + column}
}

func (c *counters) Total() csp.Cost { return c.total }

func (c *counters) Cost(row, column int) csp.Cost {
	at := c.linesOf(row, column)
	a, b, d := c.lines.get(at[0]), c.lines.get(at[1]), c.lines.get(at[2])
	if int(c.queens[row]) == column+1 {
		return csp.Cost(a>>1+b>>1+d>>1) * csp.Hard
	}
	return csp.Cost(a&taken+b&taken+d&taken) * csp.Hard
}

func (c *counters) Costs(row int) []csp.Cost {
	if c.costs == nil {
		c.costs = make([]csp.Cost, c.n)
	}
	costs, at := c.costs, c.linesOf(row, 0)
	for first := 0; first < c.n; first += run {
		counts := c.lines.occupied(first) + c.lines.occupied(at[1]+first) + c.lines.occupied(at[2]+first)
		squares := costs[first:min(first+run, c.n)]
		for i := range squares {
			squares[i] = csp.Cost(counts&0b11) * csp.Hard
			counts >>= 2
		}
	}
	if own := int(c.queens[row]) - 1; own >= 0 {
		costs[own] = c.Cost(row, own)
	}
	return costs
}

func (c *counters) Assign(row, column int) []int {
	c.touched = c.touched[:0]
	if old := int(c.queens[row]) - 1; old >= 0 {
		cost := c.Cost(row, old)
		c.total -= cost
		c.queens[row] = 0
		c.recount(row, old, cost, empty)
	}
	if column != csp.Unassigned {
		cost := c.Cost(row, column)
		c.total += cost
		c.recount(row, column, cost, taken)
		c.queens[row] = int32(column + 1)
	}
	return c.touched
}

// recount sets the lines through a square to their state without other queens, then adds those, if the square's
// cost shows that there are any. Finding them is a pass over the board: no dearer than pricing the row was.
func (c *counters) recount(row, column int, cost csp.Cost, alone uint8) {
	at := c.linesOf(row, column)
	c.lines.set(at[0], alone)
	c.lines.set(at[1], alone)
	c.lines.set(at[2], alone)
	if cost == 0 {
		return
	}
	for other := c.attacker(0, row, column); other < c.n; other = c.attacker(other+1, row, column) {
		for i, line := range c.linesOf(other, int(c.queens[other])-1) {
			if line == at[i] {
				c.lines.set(line, (c.lines.get(line)<<1|taken)&shared)
			}
		}
		c.touched = append(c.touched, other)
	}
}

// attacker returns the first row, from the one given, whose queen attacks a square; or n.
func (c *counters) attacker(from, row, column int) int {
	straight, rising, falling := int32(column+1), int32(column+1+row-from), int32(column+1-row+from)
	for i, queen := range c.queens[from:] {
		if (queen == straight || queen == rising || queen == falling) && queen != 0 {
			return from + i
		}
		rising, falling = rising-1, falling+1
	}
	return c.n
}

// Sample goes round the empty columns, shuffled once, and takes the first that is safe. That is about three tries
// a row. Going in order, and not drawing each try, lets the processor fetch ahead.
func (c *counters) Sample(row int, rng *rand.Rand) int {
	if c.free == nil {
		c.free = make([]int32, c.n)
		for column := range c.free {
			i := rng.IntN(column + 1)
			c.free[column], c.free[i] = c.free[i], int32(column)
		}
	}
	at := c.linesOf(row, 0)
	for range c.free {
		if c.next++; c.next >= len(c.free) {
			c.next = 0
		}
		column := int(c.free[c.next])
		if c.lines.get(column)|c.lines.get(at[1]+column)|c.lines.get(at[2]+column) == empty {
			last := len(c.free) - 1
			c.free[c.next], c.free = c.free[last], c.free[:last]
			return column
		}
	}
	return csp.Unassigned
}
