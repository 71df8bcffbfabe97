package command

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
	"reslot/schedule"
)

// mostVetted bounds the events that are tried out before they are sent. More come from a program.
const mostVetted = 100

// warn tells the user of events that are valid but seldom meant, and reports whether there were any.
// It passes over errors: sending the events will meet and report them.
func warn(ctx context.Context, client *events.Client, name string, clock screen.Clock, messages ...[]byte) (warned bool) {
	if len(messages) > mostVetted {
		return false
	}
	for i, message := range messages {
		if !bytes.Contains(message, []byte("job.")) {
			continue
		}
		var warning string
		switch event, _ := schedule.ParseEvent(message); event.Type {
		case schedule.JobPinned:
			warning = pinWarning(ctx, client, name, clock, event, messages[:i+1])
		case schedule.JobUpdated:
			warning = needsWarning(ctx, client, name, &event.NewJobs[0])
		}
		if warning != "" {
			screen.Notify("warning: %s", warning)
			warned = true
		}
	}
	return warned
}

// pinWarning tries a pin out, as the last of the messages.
func pinWarning(ctx context.Context, client *events.Client, name string, clock screen.Clock, pin schedule.Event, messages [][]byte) string {
	update, err := client.WhatIf(ctx, name, messages...)
	if err != nil || update.Events[len(update.Events)-1].Status != schedule.Applied {
		return ""
	}
	var at *schedule.Placement
	var reason string
	if i := slices.IndexFunc(update.Changes, func(c schedule.Change) bool { return c.Job == pin.Job }); i >= 0 {
		at = update.Changes[i].To
		_, reason, _ = strings.Cut(update.Changes[i].Reason, "unscheduled")
	} else if why, err := client.Explain(ctx, name, pin.Job); err == nil {
		at = why.Placement
	} else {
		return ""
	}
	if at == nil {
		return fmt.Sprintf("this pin cannot hold, and leaves %s unscheduled until it is unpinned%s", pin.Job, clock.Sentence(reason, update.Now))
	}
	elsewhere := slices.ContainsFunc(pin.Resources, func(id string) bool { return !slices.Contains(at.Resources, id) })
	absolute := pin.Start == at.Start.At(pin.Start.Unix()) // "+2h" means nothing until the daemon has it
	if elsewhere || absolute && pin.Start != at.Start {
		return fmt.Sprintf("this pin cannot hold: %s has started, and stays where it is", pin.Job)
	}
	return ""
}

func needsWarning(ctx context.Context, client *events.Client, name string, job *schedule.Job) string {
	if len(neededBy(job)) > 0 || job.Target != nil || job.Sky != nil { // an observation gets its needs from the sites
		return ""
	}
	why, err := client.Explain(ctx, name, job.ID)
	if err != nil || len(neededBy(&why.Job)) == 0 {
		return ""
	}
	return fmt.Sprintf("job.updated replaces the whole job, so %s will no longer need %s; job.amended keeps the fields left out",
		job.ID, strings.Join(neededBy(&why.Job), ", "))
}

// neededBy returns the resources that any of a job's modes may hold.
func neededBy(job *schedule.Job) (ids []string) {
	for mode := range job.ModeCount() {
		for _, need := range job.ModeAt(mode).Needs {
			ids = append(ids, need.Any...)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}
