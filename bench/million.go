package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"reslot/bench/internal/workload"
	"reslot/schedule"
)

// million loads two schedules of a million jobs, and takes the plainer one through a restart and a backup.
func (b *bench) million(ctx context.Context) error {
	jobs := sized(b, 1_000_000, 10_000)
	plain, err := b.savePlainJobs(jobs)
	if err != nil {
		return err
	}
	s, err := b.loadSession(ctx, plain)
	if err != nil {
		return err
	}
	if err = s.measureLoad("one window"); err == nil {
		err = s.measureUpkeep(ctx)
	}
	s.close()
	if err != nil {
		return err
	}
	network, err := workload.Write(ctx, b.folder, jobs, 1)
	if err != nil {
		return err
	}
	if s, err = b.loadSession(ctx, network); err != nil {
		return err
	}
	defer s.close()
	return s.measureLoad("the network")
}

// savePlainJobs writes jobs that just fill 50 resources, each with one window of six hours and a choice of two
// resources, and two failures.
func (b *bench) savePlainJobs(jobs int) (files workload.Files, err error) {
	const resources, meanDuration, window = 50, 1800, 6 * 3600
	rng := rand.New(rand.NewPCG(1, 1))
	data := fmt.Appendf(nil, `{"name":%q,"start":0,"resources":[`, workload.Name)
	for r := range resources {
		data = fmt.Appendf(data, `{"id":"r%d"},`, r)
	}
	data = append(data[:len(data)-1], `],"jobs":[`...)
	for j := range jobs {
		opens, first := rng.IntN(jobs/resources*meanDuration), rng.IntN(resources)
		data = fmt.Appendf(data, `{"id":"j%d","priority":%d,"duration":%d,"needs":[{"any":["r%d","r%d"]}],"windows":[[%d,%d]]},`,
			j, 1+rng.IntN(9), meanDuration-1200+rng.IntN(2400), first, (first+1+rng.IntN(resources-1))%resources, opens, opens+window)
	}
	var eventsErr error
	files.Problem, err = b.save("plain.json", append(data[:len(data)-1], "]}"...))
	files.Events, eventsErr = b.save("plain.jsonl",
		[]byte(`{"type":"resource.failed","resource":"r1","start":86400,"end":93600}`),
		[]byte(`{"type":"resource.failed","resource":"r2","start":172800,"end":180000}`))
	return files, errors.Join(err, eventsErr)
}

// measureLoad reports the session's load, and checks the plan. The referee would take too long.
func (s *session) measureLoad(shape string) error {
	memory, err := s.daemon.peakMegabytes()
	if err != nil {
		return err
	}
	s.bench.atMost(shape+": cold load", s.loadTime.Seconds(), 40, inSeconds)
	s.bench.note(shape+": the engine's part of it", float64(s.updates[0].TookMicros)/1e6, inSeconds)
	s.bench.atMost(shape+": the daemon's peak resident memory", memory, 3000, inMegabytes)
	s.bench.note(shape+": jobs left out", float64(s.updates[0].Score.Unscheduled), asCount)
	p, err := readProblem(s.problem)
	if err != nil {
		return err
	}
	p.Placements = make(map[string]schedule.Placement, len(p.Jobs))
	for _, message := range s.heard {
		var part schedule.Update
		if err := json.Unmarshal(message, &part); err != nil {
			return err
		}
		for _, change := range part.Changes {
			if change.To != nil {
				p.Placements[change.Job] = *change.To
			}
		}
	}
	if out := len(p.Jobs) - len(p.Placements); out != s.updates[0].Score.Unscheduled {
		return fmt.Errorf("the update leaves %d jobs out, and its score %d", out, s.updates[0].Score.Unscheduled)
	}
	return firstViolation(p)
}

// measureUpkeep times an event, a restart, a backup and a restore.
func (s *session) measureUpkeep(ctx context.Context) error {
	b := s.bench
	if err := errors.Join(s.send(s.events[0]), s.settle(ctx)); err != nil {
		return err
	}
	b.note("a failure, to its answer", s.roundTrips()[0], inMilliseconds)
	s.close()
	restart, err := s.restart(ctx, s.events[1])
	if err != nil {
		return err
	}
	b.note("restart, to the first answer", restart.Seconds(), inSeconds)
	archive := filepath.Join(s.folder, "backup.zip")
	for _, command := range [][]string{{"backup", archive}, {"restore", archive, "--replace"}} {
		if _, err := b.reslot(ctx, append(command, "--nats", s.daemon.url)...); err != nil {
			return err
		}
		b.note("reslot "+command[0], b.lastRun.Seconds(), inSeconds)
	}
	return nil
}
