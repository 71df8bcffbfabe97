package shop

// ticksPerStep lets the searches count work finer than a step: a tick is about a nanosecond.
const ticksPerStep = 100

// meter counts the work done against an Effort.
type meter struct {
	effort          Effort
	ticks, nextPoll int64
	// clockAtStart is the share of the caller's time that was gone before the search began.
	clockAtStart float64
	// share is the part of the effort that is spent, by steps or by time, as of the last poll.
	share float64
}

func newMeter(effort Effort) meter {
	m := meter{effort: effort}
	if effort.Progress != nil {
		m.clockAtStart = effort.Progress()
	}
	return m
}

func (m *meter) spend(ticks int) { m.ticks += int64(ticks) }

// reached reports whether a share of the effort is spent.
func (m *meter) reached(share float64) bool {
	if m.ticks >= m.nextPoll && m.share < 1 {
		m.poll()
	}
	return m.share >= share
}

func (m *meter) poll() {
	steps := m.ticks / ticksPerStep
	if steps >= m.effort.Steps || m.clockAtStart >= 1 {
		m.stop()
		return
	}
	m.nextPoll = m.ticks + ticksPerStep*min(pollSteps, 1+m.effort.Steps/256)
	m.share = max(m.share, float64(steps)/float64(m.effort.Steps))
	if m.effort.Progress != nil {
		m.share = max(m.share, (m.effort.Progress()-m.clockAtStart)/(1-m.clockAtStart))
	}
}

// stop declares the whole effort spent.
func (m *meter) stop() { m.share = 1 }

// totalSteps estimates the steps of the whole effort from those spent so far.
func (m *meter) totalSteps() float64 {
	if m.share == 0 {
		return float64(m.effort.Steps)
	}
	return float64(m.ticks) / ticksPerStep / m.share
}
