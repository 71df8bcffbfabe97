package coloring

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"reslot/internal/notation"
	"reslot/internal/text"
)

// dimacs is a DIMACS file as far as it has been read.
type dimacs struct {
	graph            Graph
	declared, listed int // edges
	loops            int
}

// ParseDIMACS reads a graph from the file called name. Edges may be listed twice. The notes tell what was let pass:
// some published graphs have loops, or count each edge twice in their header.
func ParseDIMACS(data []byte, name string) (graph Graph, notes []string, err error) {
	decoded, err := text.Decode(data, "")
	if err != nil {
		// Only comments have more than ASCII, so their code page does not matter.
		if decoded, err = text.Decode(bytes.ToValidUTF8(data, []byte("?")), ""); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	var d dimacs
	number := 0
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\x1a", "").Replace(string(decoded))) {
		number++
		if err := d.read(strings.TrimSpace(line)); err != nil {
			return nil, nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	if notes, err = d.finish(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	return d.graph, notes, nil
}

func (d *dimacs) read(line string) error {
	if line == "" || strings.ContainsAny(line[:1], "cC#%") {
		return nil
	}
	switch fields := strings.Fields(line); strings.ToLower(fields[0]) {
	case "p":
		return d.readHeader(fields)
	case "e":
		return d.readEdge(fields)
	case "n": // a vertex's weight, which colouring ignores
		return nil
	default:
		return fmt.Errorf("a DIMACS line begins with c, p or e, not %s", notation.Quote(fields[0]))
	}
}

func (d *dimacs) readHeader(fields []string) error {
	if d.graph != nil {
		return errors.New("a second p line")
	}
	if len(fields) != 4 || !slices.Contains([]string{"edge", "edges", "col"}, strings.ToLower(fields[1])) {
		return errors.New(`want "p edge VERTICES EDGES"`)
	}
	vertices, err := between(fields[2], "the number of vertices", 0, maxVertices)
	if err != nil {
		return err
	}
	d.graph = make(Graph, vertices)
	d.declared, err = between(fields[3], "the number of edges", 0, maxEdges)
	return err
}

func (d *dimacs) readEdge(fields []string) error {
	switch {
	case d.graph == nil:
		return errors.New(`an edge before the line "p edge VERTICES EDGES"`)
	case len(fields) != 3:
		return errors.New(`want "e VERTEX VERTEX"`)
	case d.listed == maxEdges:
		return fmt.Errorf("more than %d edges", maxEdges)
	}
	a, err := between(fields[1], "a vertex", 1, len(d.graph))
	if err != nil {
		return err
	}
	b, err := between(fields[2], "a vertex", 1, len(d.graph))
	if err != nil {
		return err
	}
	if d.listed++; a == b {
		d.loops++
	} else {
		d.graph.connect(a-1, b-1)
	}
	return nil
}

func (d *dimacs) finish() (notes []string, err error) {
	counts := fmt.Sprintf("the p line counts %d edges and the file lists %d", d.declared, d.listed)
	switch {
	case d.graph == nil:
		return nil, errors.New(`no line "p edge VERTICES EDGES"; is this a DIMACS graph?`)
	case d.listed < d.declared && 2*d.listed != d.declared:
		return nil, fmt.Errorf("%s; is it cut short?", counts)
	case d.listed != d.declared:
		notes = append(notes, counts)
	}
	if d.loops > 0 {
		notes = append(notes, fmt.Sprintf("edges from a vertex to itself are ignored: %d", d.loops))
	}
	for v, neighbors := range d.graph {
		slices.Sort(neighbors)
		d.graph[v] = slices.Compact(neighbors)
	}
	return notes, nil
}

func between(field, what string, least, most int) (int, error) {
	n, err := strconv.Atoi(field)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("%s must be a whole number from %d to %d, not %s", what, least, most, notation.Quote(field))
	}
	return n, nil
}

// WriteDIMACS writes the graph with each edge once.
func (g Graph) WriteDIMACS(w io.Writer) error {
	ends := 0
	for _, neighbors := range g {
		ends += len(neighbors)
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "p edge %d %d\n", len(g), ends/2)
	for a, neighbors := range g {
		for _, b := range neighbors {
			if a < b {
				fmt.Fprintf(out, "e %d %d\n", a+1, b+1)
			}
		}
	}
	return out.Flush()
}
