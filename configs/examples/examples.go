// Package examples holds small problems to try, each with events that disrupt it.
package examples

import "embed"

// Files holds NAME.yaml and NAME.events.jsonl, for the names "groundstation", "observatory" and "workshop".
//
//go:embed *.yaml *.events.jsonl
var Files embed.FS
