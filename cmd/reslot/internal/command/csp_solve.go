package command

import (
	"bufio"
	"context"
	"fmt"

	"reslot/cmd/reslot/internal/screen"

	"github.com/go-json-experiment/json/jsontext"

	"reslot/cmd/reslot/internal/csp/modelfile"
	"reslot/cmd/reslot/internal/input"
)

type cspSolveCommand struct {
	File  string   `arg:"" help:"The model, in JSON or YAML, or - for standard input."`
	Flags cspFlags `embed:""`
}

func (*cspSolveCommand) Help() string {
	return `A model:

	variables:
	  a: {min: 1, max: 9}
	  b: [2, 4, 8]
	  shade: [light, dark]
	constraints:
	  - not_equal: [a, b]
	  - {sum: [a, b], coefficients: [1, 2], equals: 13}
	  - {table: [b, shade], allowed: [[4, dark]], weight: 5}` + cspStrategiesHelp
}

func (c *cspSolveCommand) Run(ctx context.Context) error {
	data, name, err := input.Read(c.File)
	if err != nil {
		return err
	}
	model, err := modelfile.Parse(data, name)
	if err != nil {
		return err
	}
	return c.Flags.run(ctx, cspTask{
		strategy:   model.Strategy,
		solve:      model.Problem.Solve,
		parseStart: model.ParseStart,
		writeJSON:  func(w *bufio.Writer, values []int) { writeNamedValues(w, model, values) },
		writeText: func(w *bufio.Writer, values []int) {
			for v, value := range values {
				fmt.Fprintln(w, screen.Printable(model.Names[v]), "=", screen.Printable(model.Value(value).String()))
			}
		},
	})
}

// writeNamedValues writes a JSON object in the model's order.
func writeNamedValues(w *bufio.Writer, model *modelfile.Model, values []int) {
	quote := func(text string) []byte {
		quoted, _ := jsontext.AppendQuote(nil, text) // it came from a document, so it is valid UTF-8
		return quoted
	}
	fmt.Fprint(w, "{")
	for v, code := range values {
		if v > 0 {
			fmt.Fprint(w, ",")
		}
		if value := model.Value(code); value.Word == "" {
			fmt.Fprintf(w, "%s:%d", quote(model.Names[v]), value.Number)
		} else {
			fmt.Fprintf(w, "%s:%s", quote(model.Names[v]), quote(value.Word))
		}
	}
	fmt.Fprint(w, "}")
}
