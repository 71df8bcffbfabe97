package command

import (
	"context"

	"reslot/cmd/reslot/internal/view"

	"reslot/cmd/reslot/internal/input"
)

type convertCommand struct {
	File   string `arg:"" help:"A problem, job table, shop or project; - for standard input."`
	Output string `short:"o" placeholder:"F" enum:"json,csv,ics,svg" default:"json" help:"What to print: ${enum}. The last three show the file's placements."`
	input.Flags
}

func (*convertCommand) Help() string {
	return `The format is told by the content, and the result is validated.

Examples:

	reslot convert la01.txt
	reslot convert orders.xlsx --timezone Europe/Berlin --start 2027-01-04 --hours "Mon-Fri 08:00-17:00"
	reslot convert solved.json --output svg > solved.svg`
}

func (c *convertCommand) Run(context.Context) error {
	p, err := c.ReadProblem(c.File)
	if err != nil {
		return err
	}
	return printSchedule(p, c.Output, c.Timezone, view.Filter{})
}
