package command

import (
	"context"
	"time"

	"github.com/go-json-experiment/json"

	"reslot/cmd/reslot/internal/input"
	"reslot/events"
)

// completionPatience is as long as a shell can be kept waiting.
const completionPatience = 2 * time.Second

// namesFromDaemon returns the names of a kind that could follow on a command line, or none if no daemon answers.
func namesFromDaemon(ctx context.Context, kind string, line partialLine) (names []string) {
	flags := natsFlags{NATS: line.flags["nats"], Timeout: input.TimeSpan(completionPatience), impatient: true}
	flags.Namespace = line.flags["namespace"]
	_ = flags.withClient(ctx, func(ctx context.Context, client *events.Client) (err error) {
		switch {
		case kind == "schedule":
			names, err = scheduleNames(ctx, client)
		case len(line.arguments) == 0:
		case kind == "resource":
			names, err = resourceIDs(ctx, client, line.arguments[0])
		default:
			names, err = jobIDs(ctx, client, line.arguments[0])
		}
		return err
	})
	return names
}

func scheduleNames(ctx context.Context, client *events.Client) (names []string, err error) {
	statuses, err := client.List(ctx)
	for _, status := range statuses {
		names = append(names, status.Name)
	}
	return names, err
}

func resourceIDs(ctx context.Context, client *events.Client, name string) (ids []string, err error) {
	resources, err := client.Resources(ctx, name)
	for _, resource := range resources {
		ids = append(ids, resource.ID)
	}
	return ids, err
}

func jobIDs(ctx context.Context, client *events.Client, name string) (ids []string, err error) {
	data, err := client.OutlineJSON(ctx, name)
	if err != nil {
		return nil, err
	}
	var outline struct {
		Jobs []struct {
			ID string `json:"id"`
		} `json:"jobs"`
	}
	err = json.Unmarshal(data, &outline)
	for _, job := range outline.Jobs {
		ids = append(ids, job.ID)
	}
	return ids, err
}
