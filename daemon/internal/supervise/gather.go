package supervise

import (
	"context"
	"time"

	"golang.org/x/time/rate"

	"reslot/daemon/internal/streams"
	"reslot/internal/wire"
)

// keepGathering keeps the streams' leaders on one server. Each move is a hiccup, so against whoever keeps
// moving them apart it soon tries only once a minute.
func (s *Supervisor) keepGathering(ctx context.Context) {
	if s.env.Config.LeaveLeaders {
		return
	}
	allowance := rate.NewLimiter(rate.Every(time.Minute), 20)
	for wire.Sleep(ctx, surveyEvery) == nil {
		s.mu.Lock()
		senior := s.members.senior()
		s.mu.Unlock()
		if !senior || allowance.Tokens() < 1 {
			continue
		}
		asked, err := streams.Gather(ctx, s.env.JS)
		if asked == 0 {
			continue // the survey reports a failure
		}
		allowance.Allow()
		if err != nil {
			s.env.Log.Warn("cannot bring the streams' leaders together on one NATS server", "error", err)
		} else {
			s.env.Log.Info("bringing the streams' leaders together on one NATS server", "moves", asked)
		}
	}
}
