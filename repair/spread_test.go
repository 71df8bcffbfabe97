package repair

import (
	"testing"
)

func TestSlackIsSharedOutAndCostsNoPriority(t *testing.T) {
	const three = `
start: 0
slack: 8
resources: [{id: m}]
jobs: [{id: a, duration: 10, needs: [m]}, {id: b, duration: 10, needs: [m], after: [a]}, {id: c, duration: 10, needs: [m], after: [b]}]
`
	roomy := newScene(t, three+"end: 100")
	roomy.wantAt("a", "0-10 m", "b", "18-28 m", "c", "36-46 m")
	roomy.send(`{"type": "job.delayed", "job": "a", "at": 10, "end": 16}`)
	roomy.wantChanged("a")
	newScene(t, three+"end: 38").wantAt("a", "0-10 m", "b", "14-24 m", "c", "28-38 m")
	newScene(t, three+"end: 30").wantAt("a", "0-10 m", "b", "10-20 m", "c", "20-30 m")
}

func TestWithSlackNewJobsTakeTheLoosestWindow(t *testing.T) {
	const job = `"duration": 50, "needs": ["m"], "windows": [[0, 100], [1000, 1100]]`
	s := newScene(t, `{"start": 0, "slack": 20, "resources": [{"id": "m"}], "jobs": [{"id": "a", `+job+`}, {"id": "b", `+job+`}]}`)
	placed := s.engine.Snapshot().Placements
	if a, b := placed["a"].Start.Unix(), placed["b"].Start.Unix(); (a < 1000) == (b < 1000) {
		t.Errorf("they start at %d and %d, with no slack between", a, b)
	}
}
