package command

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"reslot/cmd/reslot/internal/screen"
	"reslot/events"
	"reslot/schedule"
)

// demoTour is what the demo says between the updates.
type demoTour struct {
	*screen.Screen
	problem    *schedule.Problem
	nats, page string
	lastEvent  string
}

func (t *demoTour) welcome(loaded *events.Revision) {
	t.Loaded(loaded, len(t.problem.Jobs))
	t.Since(loaded.Revision, loaded.Score)
	t.Line()
	t.Table(2, t.directions())
	t.Line()
	t.Line(screen.Plain("Disruptions follow, over NATS. Each is answered by the smallest good change, with its reasons."))
	t.Line()
}

func (t *demoTour) invite() {
	t.Line(screen.Bold.On("Your turn."), screen.Plain(" The daemon runs until Ctrl-C, and its repairs show here and on the page."))
	t.Line()
	rows := append(t.directions(),
		[]screen.Span{screen.Faint.On("Or with nats"), screen.Command(fmt.Sprintf("nats -s %s pub reslot.events.%s '%s'", t.nats, t.problem.Name, t.sampleEvent()))},
		[]screen.Span{screen.Faint.On("Take it back"), screen.Command(t.command("undo"))},
		[]screen.Span{screen.Faint.On("The schedule"), screen.Command(t.command("show"))},
		[]screen.Span{screen.Faint.On("Why there?"), screen.Command(t.command("explain", t.problem.Jobs[1].ID))})
	if t.page != "" {
		rows = append(rows, []screen.Span{screen.Faint.On("First repair"), screen.Cyan.On(t.page + "/#schedule=" + t.problem.Name + "&revision=2")})
	}
	t.Table(2, rows)
	t.Line()
}

func (t *demoTour) directions() (rows [][]screen.Span) {
	if t.page != "" {
		rows = append(rows, []screen.Span{screen.Faint.On("Live timeline"), screen.Cyan.On(t.page)})
	}
	return append(rows,
		[]screen.Span{screen.Faint.On("NATS"), screen.Plain(t.nats)},
		[]screen.Span{screen.Faint.On("Send an event"), screen.Command(t.command("down", t.problem.Resources[0].ID, "--for", "1h"))})
}

func (t *demoTour) sampleEvent() string {
	return fmt.Sprintf(`{"type":"resource.failed","resource":%q}`, t.problem.Resources[0].ID)
}

// command writes a command line on the demo's schedule, as this user would type it.
func (t *demoTour) command(verb string, args ...string) string {
	program := os.Args[0]
	if strings.Contains(program, "go-build") {
		program = "go run ./cmd/reslot"
	}
	if t.nats != "nats://"+defaultNATSAddress || os.Getenv("NATS_URL") != "" {
		args = append(args, "--nats", t.nats)
	}
	return strings.Join(append([]string{program, verb, t.problem.Name}, args...), " ")
}

func (t *demoTour) announce(event schedule.Event) {
	note := string(event.Type)
	if event.ID == t.lastEvent {
		note += ", sent again under the same id"
	}
	t.lastEvent = event.ID
	t.Line(screen.Yellow.On("▶ "+eventInWords(t.Clock, event)), screen.Faint.On("  "+note))
}

// eventInWords tells the events of the examples.
func eventInWords(clock screen.Clock, e schedule.Event) string {
	switch e.Type {
	case schedule.ResourceFailed:
		return e.Resource + " is " + clock.Outage(outageOf(e), e.At)
	case schedule.ResourceRestored:
		return e.Resource + " is back"
	case schedule.JobAdded:
		var ids []string
		for _, job := range e.NewJobs {
			ids = append(ids, job.ID)
		}
		return fmt.Sprintf("New work at priority %d: %s", e.NewJobs[0].Worth(), strings.Join(ids, ", "))
	case schedule.JobCancelled:
		return e.Job + " is cancelled"
	case schedule.JobPinned:
		return e.Job + " must start at " + clock.Near(e.Start, e.At)
	}
	return cmp.Or(e.Note, e.ID)
}

func outageOf(e schedule.Event) schedule.Outage {
	outage := schedule.Outage{Start: cmp.Or(e.Start, e.At), End: e.End, Amount: e.Amount}
	if length := cmp.Or(e.Duration, e.Expected); length != nil {
		outage.End = outage.Start.At(outage.Start.Unix() + int64(*length))
	}
	if e.Expected != nil {
		outage.Expected = *e.Expected
	}
	return outage
}
