package dispatch

import "reslot/repair/internal/model"

// Room only shrinks during a sweep, but a stock also grows. So an entry that is short of one is parked
// there, and each job that starts on that stock lets the next few try again.

// park lists an entry at the stock that keeps it from starting now, if one does.
func (d *Dispatcher) park(e entry) {
	jb := &d.board.Jobs[d.tasks[e.task].job]
	m := &jb.Def.Modes[e.mode]
	if flow, _ := d.board.Shortage(jb, d.now+m.Setup, d.now+m.Setup+m.Length); flow != nil && !d.isParked[e.task] {
		d.parked[flow.Stock], d.isParked[e.task] = append(d.parked[flow.Stock], e), true
	}
}

func (d *Dispatcher) unpark(def *model.Job) {
	for _, flow := range def.Flows {
		line := d.parked[flow.Stock]
		for woken := 0; len(line) > 0 && woken < wokenPerFlow; line = line[1:] {
			delete(d.isParked, line[0].task)
			if !d.stale(&line[0]) {
				d.arrivals.Push(d.now+1, arrival{line[0], -1})
				woken++
			}
		}
		d.parked[flow.Stock] = line
	}
}
