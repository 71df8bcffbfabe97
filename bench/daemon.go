package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"reslot/schedule"
)

// coldLoad times "reslot load" from its start to its exit, and a restart from the start of the
// process to the answer to an event.
func (b *bench) coldLoad(ctx context.Context) error {
	s, err := b.newSession(ctx, 2000)
	if err != nil {
		return err
	}
	defer s.close()
	memory, err := s.daemon.peakMegabytes()
	if err != nil {
		return err
	}
	b.atMost("cold load, to the first revision", s.loadTime.Seconds(), 3, inSeconds)
	b.note("the engine's part of it", float64(s.updates[0].TookMicros)/1e6, inSeconds)
	b.atMost("the daemon's peak resident memory", memory, 400, inMegabytes)

	s.close()
	restart, err := s.restart(ctx, s.events[0])
	if err != nil {
		return err
	}
	b.atMost("restart, to the first answer", restart.Seconds(), 1, inSeconds)
	return s.judge(ctx)
}

// publish sends each event to the daemon and to a pipeline with no repair in turn, so that both
// meet the same disk and the same noise.
func (b *bench) publish(ctx context.Context) error {
	s, err := b.newSession(ctx, sized(b, 2000, 200))
	if err != nil {
		return err
	}
	defer s.close()
	floor, err := startPipeline(ctx, s.folder)
	if err != nil {
		return err
	}
	defer floor.close()
	var floors sample
	for _, event := range s.events {
		if err := errors.Join(s.send(event), s.settle(ctx)); err != nil {
			return err
		}
		took, err := floor.roundTrip(ctx, event)
		if err != nil {
			return err
		}
		floors = append(floors, milliseconds(took))
	}
	engine := repairTimes(s.updates).median()
	b.note("the engine, median", engine, inMilliseconds)
	b.note("a pipeline with no repair, median", floors.median(), inMilliseconds)
	b.atMost("publish to update, median", s.roundTrips().median(), engine+2*floors.median(), inMilliseconds)
	b.note("a pipeline with no repair, p99", floors.percentile(99), inMilliseconds)
	b.note("publish to update, p99", s.roundTrips().percentile(99), inMilliseconds)
	return s.judge(ctx)
}

func (b *bench) burst(ctx context.Context) error {
	s, err := b.newSession(ctx, 2000)
	if err != nil {
		return err
	}
	defer s.close()
	for _, event := range s.events {
		if err := s.send(event); err != nil {
			return err
		}
	}
	if err := s.settle(ctx); err != nil {
		return err
	}
	b.atMost("2,000 events, all answered", s.answeredAt[len(s.sent)-1].Sub(s.sentAt[0]).Seconds(), 2, inSeconds)
	b.note("the engine's part of it", repairTimes(s.updates).sum()/1e3, inSeconds)
	b.note("revisions", float64(len(s.updates)-1), asCount)
	return s.judge(ctx)
}

// optimize streams the same events to two fresh daemons, of which the second re-optimises throughout.
func (b *bench) optimize(ctx context.Context) error {
	without, err := b.stream(ctx, false)
	if err != nil {
		return err
	}
	with, err := b.stream(ctx, true)
	if err != nil {
		return err
	}
	var gains, regained float64
	for i, update := range with.updates {
		if update.Cause == schedule.CauseOptimize {
			gains++
			regained += with.updates[i-1].Score.Lost - update.Score.Lost
		}
	}
	b.atLeast("gains published among the events", gains, 1, asCount)
	b.note("priority regained by them", regained, asCount)
	calm, calmTrips := repairTimes(without.updates).percentile(99), without.roundTrips().percentile(99)
	b.note("repair p99, without", calm, inMilliseconds)
	b.atMost("repair p99, with", repairTimes(with.updates).percentile(99), 2*calm, inMilliseconds)
	b.note("publish to update p99, without", calmTrips, inMilliseconds)
	b.atMost("publish to update p99, with", with.roundTrips().percentile(99), 2*calmTrips, inMilliseconds)
	return nil
}

// stream sends 50 events a second without waiting for their answers, and returns the closed session.
func (b *bench) stream(ctx context.Context, optimizing bool) (*session, error) {
	const rate = 50
	seconds := sized(b, 40, 4)
	s, err := b.newSession(ctx, rate*seconds)
	if err != nil {
		return nil, err
	}
	defer s.close()
	if optimizing {
		if err := s.send(fmt.Appendf(nil, `{"type": "optimize.requested", "budget": "%ds"}`, seconds)); err != nil {
			return nil, err
		}
	}
	beat := time.NewTicker(time.Second / rate)
	defer beat.Stop()
	for _, event := range s.events {
		<-beat.C
		if err := errors.Join(ctx.Err(), s.send(event)); err != nil {
			return nil, err
		}
	}
	if err := s.settle(ctx); err != nil {
		return nil, err
	}
	s.close()
	return s, s.judge(ctx)
}
