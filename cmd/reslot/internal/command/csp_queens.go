package command

import (
	"bufio"
	"context"
	"fmt"
	"strings"
	"time"

	"reslot/cmd/reslot/internal/csp/queens"
	"reslot/cmd/reslot/internal/usage"
	"reslot/repair/csp"
)

const (
	mostQueens      = 50_000_000
	mostQueensDrawn = 40
)

type cspQueensCommand struct {
	N     int      `arg:"" help:"The number of queens, and of rows and columns."`
	Flags cspFlags `embed:""`
}

func (*cspQueensCommand) Help() string {
	return `Examples:

	reslot csp queens 8
	reslot csp queens 1000000 --json
	reslot csp queens 1000 --strategy network` + cspStrategiesHelp
}

func (c *cspQueensCommand) Run(ctx context.Context) error {
	if c.N < 1 || c.N > mostQueens {
		return usage.Errorf("N must be from 1 to %d, not %d", mostQueens, c.N)
	}
	task := modelTask(queens.Board(c.N), drawQueens)
	task.strategy, task.budget = csp.Informed, time.Minute
	return c.Flags.run(ctx, task)
}

func drawQueens(w *bufio.Writer, columns []int) {
	if len(columns) > mostQueensDrawn {
		fmt.Fprintln(w, "The board is too large to draw; --json prints each row's column.")
		return
	}
	for _, column := range columns {
		fmt.Fprintln(w, strings.Repeat(". ", column)+"Q"+strings.Repeat(" .", len(columns)-1-column))
	}
}
