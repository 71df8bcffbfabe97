package command

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"slices"

	"reslot/cmd/reslot/internal/csp/coloring"
	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/cmd/reslot/internal/usage"
)

type cspColorCommand struct {
	File       string   `arg:"" optional:"" help:"A graph in DIMACS format, or - for standard input."`
	Colors     *int     `placeholder:"K" aliases:"colours" help:"How many colours may be used. Default for a random graph: 3."`
	Sparse     *int     `placeholder:"N" help:"Make a random 3-colourable graph with N vertices and 2N edges."`
	Dense      *int     `placeholder:"N" help:"Make one with N(N-1)/4 edges."`
	PrintGraph bool     `help:"Print the graph in DIMACS format, and do not colour it."`
	Flags      cspFlags `embed:""`
}

func (*cspColorCommand) Help() string {
	return `Examples:

	reslot csp color le450_15a.col --colors 15
	reslot csp color --sparse 180 --strategy brelaz --json` + cspStrategiesHelp
}

func (c *cspColorCommand) Run(ctx context.Context) error {
	colors := *cmp.Or(c.Colors, new(3))
	switch {
	case colors < 1:
		return usage.Errorf("--colors must be at least 1")
	case c.File != "" && c.Colors == nil && !c.PrintGraph:
		return usage.Errorf("say how many colours may be used, with --colors")
	}
	graph, err := c.graph()
	if err != nil {
		return err
	}
	if c.PrintGraph {
		return graph.WriteDIMACS(os.Stdout)
	}
	if c.Flags.Start == "" { // a start may use any of the colours
		colors = min(colors, graph.EnoughColors())
	}
	model, err := graph.Model(colors)
	if err != nil {
		return err
	}
	return c.Flags.run(ctx, modelTask(model, listColors))
}

func (c *cspColorCommand) graph() (graph coloring.Graph, err error) {
	switch file, sparse, dense := c.File != "", c.Sparse != nil, c.Dense != nil; {
	case file && !sparse && !dense:
		return readGraph(c.File)
	case sparse && !file && !dense:
		graph, err = coloring.Sparse(*c.Sparse, c.Flags.Seed)
	case dense && !file && !sparse:
		graph, err = coloring.Dense(*c.Dense, c.Flags.Seed)
	default:
		return nil, usage.Errorf("give one of a file, --sparse and --dense")
	}
	if err != nil {
		return nil, usage.Errorf("%w", err)
	}
	return graph, nil
}

func readGraph(path string) (coloring.Graph, error) {
	data, name, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	graph, notes, err := coloring.ParseDIMACS(data, name)
	for _, note := range notes {
		screen.Notify("%s: %s", name, note)
	}
	return graph, err
}

func listColors(w *bufio.Writer, colors []int) {
	vertices := map[int][]any{}
	for v, color := range colors {
		vertices[color] = append(vertices[color], v+1)
	}
	for _, color := range slices.Sorted(maps.Keys(vertices)) {
		fmt.Fprintf(w, "colour %d: ", color)
		fmt.Fprintln(w, vertices[color]...)
	}
}
