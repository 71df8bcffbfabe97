// Package coloring is graph colouring as a csp.Model, with graphs from DIMACS files or made at random.
package coloring

import (
	"fmt"
	"iter"
	"slices"

	"reslot/repair/csp"
)

const (
	maxVertices = 1_000_000
	maxEdges    = 10_000_000
	maxCounters = 50_000_000 // vertices times colours
)

// Graph lists the neighbours of each vertex. Vertices count from 0.
type Graph [][]int

func (g Graph) connect(a, b int) {
	g[a], g[b] = append(g[a], b), append(g[b], a)
}

// EnoughColors returns one more than any vertex has neighbours: with so many colours, one is always free.
func (g Graph) EnoughColors() int {
	degree := 0
	for _, neighbors := range g {
		degree = max(degree, len(neighbors))
	}
	return degree + 1
}

// Model returns the problem of colouring the graph with at most so many colours.
func (g Graph) Model(colors int) (csp.Model, error) {
	if colors > maxCounters/max(len(g), 1) {
		return nil, fmt.Errorf("%d vertices times %d colours is beyond the limit of %d", len(g), colors, maxCounters)
	}
	return model{g, colors}, nil
}

type model struct {
	graph  Graph
	colors int
}

func (m model) Variables() int                { return len(m.graph) }
func (m model) Values(int) int                { return m.colors }
func (m model) Neighbors(v int) iter.Seq[int] { return slices.Values(m.graph[v]) }

func (m model) NewCounters() csp.Counters {
	n := len(m.graph)
	return &counters{model: m, color: slices.Repeat([]int{csp.Unassigned}, n), costs: make([]csp.Cost, n*m.colors)}
}

// counters keep the cost of every colour at every vertex, so that pricing is a look-up.
type counters struct {
	model
	color   []int
	costs   []csp.Cost
	total   csp.Cost
	touched []int
}

func (c *counters) Total() csp.Cost            { return c.total }
func (c *counters) Cost(v, color int) csp.Cost { return c.costs[v*c.colors+color] }
func (c *counters) Costs(v int) []csp.Cost     { return c.costs[v*c.colors:][:c.colors] }

func (c *counters) Assign(v, color int) []int {
	c.touched = c.touched[:0]
	c.charge(v, c.color[v], -csp.Hard)
	c.color[v] = color
	c.charge(v, color, csp.Hard)
	return c.touched
}

// charge adds to what a colour costs the neighbours of v.
func (c *counters) charge(v, color int, amount csp.Cost) {
	if color == csp.Unassigned {
		return
	}
	costs, colors, stride := c.costs[color:], c.color, c.colors
	for _, neighbor := range c.graph[v] {
		costs[neighbor*stride] += amount
		if colors[neighbor] == color {
			c.total += amount
			c.touched = append(c.touched, neighbor)
		}
	}
}
