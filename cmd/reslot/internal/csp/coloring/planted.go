package coloring

import (
	"fmt"
	"math/rand/v2"
)

// Sparse returns a random 3-colourable graph with n vertices and 2n edges.
func Sparse(n int, seed uint64) (Graph, error) { return planted(n, 2*n, seed) }

// Dense returns a random 3-colourable graph with n vertices and n(n−1)/4 edges.
func Dense(n int, seed uint64) (Graph, error) { return planted(n, n*(n-1)/4, seed) }

// planted deals the vertices into three hidden groups of equal size, and draws edges between groups.
func planted(n, edges int, seed uint64) (Graph, error) {
	switch {
	case n < 1 || n > maxVertices:
		return nil, fmt.Errorf("a graph has 1 to %d vertices, not %d", maxVertices, n)
	case edges > n*n/3:
		return nil, fmt.Errorf("no 3-colourable graph has %d vertices and %d edges", n, edges)
	case edges > maxEdges:
		return nil, fmt.Errorf("the graph would have %d edges; the limit is %d", edges, maxEdges)
	}
	rng := rand.New(rand.NewPCG(seed, 1))
	graph, group, drawn := make(Graph, n), rng.Perm(n), make(map[int]bool, edges)
	for len(drawn) < edges {
		a, b := rng.IntN(n), rng.IntN(n)
		if edge := min(a, b)*n + max(a, b); group[a]%3 != group[b]%3 && !drawn[edge] {
			drawn[edge] = true
			graph.connect(a, b)
		}
	}
	return graph, nil
}
