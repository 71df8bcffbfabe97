package command

import (
	"bytes"
	"fmt"
	"strings"

	"reslot/configs"
	"reslot/internal/schemas"
)

type schemaCommand struct {
	Of string `arg:"" enum:"problem,event,events,update,updates,config" default:"problem" help:"One of problem, event, update and config. Default: problem."`
}

func (*schemaCommand) Help() string {
	return `To have an editor check a YAML file, save the schema and name it on the file's first line:

	reslot schema problem > problem.schema.json
	# yaml-language-server: $schema=problem.schema.json`
}

func (c *schemaCommand) Run() error {
	schema, err := c.schema()
	if err != nil {
		return err
	}
	_, err = fmt.Printf("%s\n", bytes.TrimSpace(schema))
	return err
}

func (c *schemaCommand) schema() ([]byte, error) {
	if c.Of == "config" {
		return configs.Schema(), nil
	}
	return schemas.JSON(strings.TrimSuffix(c.Of, "s"))
}
