package screen

import (
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

const progressSteps = 1000

// Unmeasured is the fraction done of work whose size is not known.
const Unmeasured = -1

// Progress shows long work on standard error, if that is a terminal. Quick work shows nothing.
type Progress struct {
	mu       sync.Mutex
	fraction float64
	note     string

	Stop func()
}

// StartProgress begins to show a note, until Stop is called.
func StartProgress(note string) *Progress {
	p := &Progress{fraction: Unmeasured, note: note, Stop: func() {}}
	if IsTerminal(os.Stderr) {
		var drawing sync.WaitGroup
		stopped := make(chan struct{})
		drawing.Go(func() { p.draw(stopped) })
		p.Stop = sync.OnceFunc(func() {
			close(stopped)
			drawing.Wait()
		})
	}
	return p
}

// Set may be called from any goroutine, as often as is convenient.
func (p *Progress) Set(fraction float64, note string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.fraction, p.note = fraction, note
}

// draw ignores errors: the work goes on, whether or not it can be shown.
func (p *Progress) draw(stopped <-chan struct{}) {
	var bar *progressbar.ProgressBar
	var measured bool
	for wait := 400 * time.Millisecond; ; wait = 100 * time.Millisecond {
		select {
		case <-stopped:
			if bar != nil {
				_ = bar.Clear()
			}
			return
		case <-time.After(wait):
		}
		p.mu.Lock()
		fraction, note := p.fraction, Printable(p.note)
		p.mu.Unlock()
		if bar == nil || measured != (fraction >= 0) {
			measured = fraction >= 0
			bar = newBar(measured)
		}
		bar.Describe(note)
		_ = bar.Set(int(min(max(fraction, 0)*progressSteps, progressSteps-1)))
	}
}

func newBar(measured bool) *progressbar.ProgressBar {
	steps := -1 // a spinner
	if measured {
		steps = progressSteps
	}
	return progressbar.NewOptions(steps,
		progressbar.OptionSetWriter(os.Stderr), progressbar.OptionUseANSICodes(true), progressbar.OptionSetWidth(20),
		progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
		progressbar.OptionSpinnerType(14), progressbar.OptionSetSpinnerChangeInterval(0))
}
