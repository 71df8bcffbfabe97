// Package wire is what the daemon and its clients agree on below the JSON: the names of subjects and
// streams, the headers, and how a stream is read in order. docs/nats.md describes it for users.
package wire

import (
	"fmt"
	"strings"

	"reslot/internal/limits"
)

// The streams and buckets.
const (
	EventStream      = "RESLOT_EVENTS"
	UpdateStream     = "RESLOT_UPDATES"
	JournalStream    = "RESLOT_JOURNAL"
	LeaseBucket      = "RESLOT_LEASES"
	LeaseStream      = "KV_" + LeaseBucket
	TransferBucket   = "RESLOT_TRANSFERS"
	CheckpointBucket = "RESLOT_CHECKPOINTS"
)

// The subjects. A schedule's name follows each prefix.
const (
	Events  = "reslot.events."
	Updates = "reslot.updates."
	Journal = "reslot.journal."
	API     = "reslot.api."
)

// The subjects that belong to no schedule.
const (
	List     = API + "list"
	Presence = "reslot.presence"
)

// The verbs of the request API.
const (
	Status    = "status"
	Snapshot  = "snapshot"
	Outline   = "outline"
	Resources = "resources"
	Explain   = "explain"
	WhatIf    = "whatif"
	Backup    = "backup"
)

// The headers, besides those of a Stamp.
const (
	// CommandHeader marks a message on an events subject as a command. It names the object that holds
	// the command, so that leave to send events is not leave to replace or delete a schedule.
	CommandHeader = "Reslot-Command"
	// OversizedHeader marks the stand-in for an event too large to publish, and gives its size.
	OversizedHeader = "Reslot-Oversized"
	// ObjectHeader names the object that holds the body of a message too large for NATS.
	ObjectHeader = "Reslot-Object"
)

// CheckName returns an error unless name can be a schedule's. Only such names go into subjects and
// file names.
func CheckName(name string) error {
	if len(name) > limits.NameBytes {
		return fmt.Errorf("a schedule's name has at most %d bytes, not %d", limits.NameBytes, len(name))
	}
	if name == "" || strings.ContainsFunc(name, func(r rune) bool { return !inName(r) }) {
		return fmt.Errorf(`%q cannot name a schedule: use letters, digits, "-" and "_"`, name)
	}
	return nil
}

func inName(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '-' || r == '_'
}
