package wire

import (
	"github.com/go-json-experiment/json/jsontext"
)

// The commands. One is an object in the TransferBucket whose description is the verb, a space and the
// schedule's name. It takes its turn through a message with a CommandHeader on the events subject.
const (
	Load    = "load"
	Merge   = "merge"
	Restore = "restore"
	Delete  = "delete"
)

// DryRun goes before Load or Merge, and asks only for the outcome.
const DryRun = "try-"

// OutcomeName returns the name of the object in which the daemon leaves a command's Outcome.
func OutcomeName(command string) string { return command + ".outcome" }

// Outcome is what became of a command.
type Outcome struct {
	Failure *Error `json:"failure,omitzero"`
	// Revision is the events.Revision that a load or a restore published.
	Revision jsontext.Value `json:"revision,omitzero"`
}
