package command

import (
	"fmt"

	"reslot/cmd/reslot/internal/input"
	"reslot/cmd/reslot/internal/screen"
	"reslot/schedule"
)

type checkCommand struct {
	File string `arg:"" help:"A problem, job table, shop or project; - for standard input."`
	JSON bool   `name:"json" help:"Print the broken rules and the score as JSON."`
	input.Flags
}

func (*checkCommand) Help() string {
	return `Exits 1 and lists what is broken, if anything is. An unscheduled job breaks no rule. The checker shares no code with the search.

Examples:

	reslot check night.yaml
	reslot show night --json | reslot check -`
}

type verdict struct {
	Valid      bool                 `json:"valid"`
	Violations []schedule.Violation `json:"violations"`
	Score      *schedule.Score      `json:"score,omitzero"` // of valid placements only
}

func (c *checkCommand) Run() error {
	problem, err := c.ReadProblem(c.File)
	if err != nil {
		return err
	}
	found := verdict{Violations: schedule.Check(problem)}
	if found.Valid = len(found.Violations) == 0; found.Valid {
		found.Score = new(schedule.Evaluate(problem, nil))
	}
	if err := screen.Report(c.JSON, found, nil, func(out *screen.Screen) { out.Verdict(problem, found.Violations, found.Score) }); err != nil {
		return err
	}
	if !found.Valid {
		return fmt.Errorf("%s: %s", problem.Name, screen.Counted(len(found.Violations), "broken rule"))
	}
	return nil
}
