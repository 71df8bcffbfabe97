package lead

import "context"

// MostVerifying bounds the loops that verify their schedules at once. After a lapse of the lease all have to, and
// their calls must not crowd out its next renewal.
const MostVerifying = 8

// Verify has the loop make sure that it still leads, and that NATS still has its copy of the schedule.
func (l *Loop) Verify() {
	l.doubts.Add(1)
	l.Tick()
}

// turnToVerify is nil unless the loop has to. The loop sends to take its turn, and answers events until then.
func (l *Loop) turnToVerify() chan<- struct{} {
	if l.doubts.Load() == 0 {
		return nil
	}
	return l.env.Verifying
}

// verify leaves its doubts to the next session if it fails.
func (l *Loop) verify(ctx context.Context) error {
	defer func() { <-l.env.Verifying }()
	doubts := l.doubts.Load()
	if err := l.ledger.Verify(ctx); err != nil {
		return err
	}
	l.doubts.Add(-doubts)
	return nil
}
