package shop

// ticksPerStep lets the searches count work finer than a step: a tick is about a nanosecond.
const ticksPerStep = 100

// meter counts the work done against an Effort.
type meter struct {
	effort                     Effort
	ticks, nextPoll, firstTick int64
	// clockAtStart is the share of the caller's time that was gone before the search began.
	clockAtStart float64
	// The method in hand has the whole effort from one share of it until another.
	from, until float64
	// share is the part of that which is spent, by steps or by time, as of the last poll.
	share float64
	// stopped is set once no method should go on.
	stopped bool
}

func newMeter(effort Effort) meter {
	m := meter{effort: effort, until: 1}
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
	spent := float64(steps) / float64(m.effort.Steps)
	if m.effort.Progress != nil {
		spent = max(spent, (m.effort.Progress()-m.clockAtStart)/(1-m.clockAtStart))
	}
	m.share = max(m.share, (spent-m.from)/(m.until-m.from))
}

// allot gives the next method the effort that is left, up to a share of the whole. It reports whether there is any.
func (m *meter) allot(until float64) bool {
	m.from += m.share * (m.until - m.from)
	m.until, m.share, m.firstTick = until, 0, m.ticks
	if m.stopped || m.from >= until {
		m.until, m.share = m.from, 1
	}
	return !m.reached(1)
}

// stop declares the whole effort spent.
func (m *meter) stop() { m.share, m.stopped = 1, true }

// totalSteps estimates the steps that the method in hand has, from those spent so far.
func (m *meter) totalSteps() float64 {
	if m.share == 0 {
		return float64(m.effort.Steps) * (m.until - m.from)
	}
	return float64(m.ticks-m.firstTick) / ticksPerStep / m.share
}
