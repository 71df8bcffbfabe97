package dispatch

const (
	mostLooks     = 24   // entries of one queue that are tried before a resource is left idle
	mostWindows   = 32   // a mode with more joins its queue once, and not again for each
	mostIdleTimes = 1000 // changes of room with nothing to come and nothing started, before giving up
	leastSize     = 0.01 // a milestone's hold, in mean jobs
	leastPrice    = 0.01 // of needs that hold nothing, or nothing scarce
)

// firstRule is where tuning begins, and all that a very large problem gets.
var firstRule = Rule{Queueing: 1, Chain: 1, Delay: 6}

// Its lookahead is a share of the jobs' mean slack.
const lookaheadShare, leastFirstLookahead = 0.2, 0.3

// How each parameter is tuned.
var (
	lookahead   = parameter{of: func(r *Rule) *float64 { return &r.Lookahead }, factor: 2.5, least: 0.01, most: 1000}
	bottleneck  = parameter{of: func(r *Rule) *float64 { return &r.Bottleneck }, factor: 1, step: 0.8, most: 1}
	delay       = parameter{of: func(r *Rule) *float64 { return &r.Delay }, factor: 2, least: 0.1, most: 100}
	patience    = parameter{of: func(r *Rule) *float64 { return &r.Patience }, factor: 1, step: 0.15, most: 2}
	reservation = parameter{of: func(r *Rule) *float64 { return &r.Reservation }, factor: 1, step: 0.4, most: 4}
	serial      = parameter{of: func(r *Rule) *float64 { return &r.Serial }, factor: 1, step: 0.5, most: 1}
	queueing    = parameter{of: func(r *Rule) *float64 { return &r.Queueing }, factor: 1, step: 0.7, most: 10}
	chain       = parameter{of: func(r *Rule) *float64 { return &r.Chain }, factor: 1, step: 0.5, most: 2}
)

// wokenPerFlow is how many parked entries try again when a job starts on their stock. Each that then
// starts wakes as many more.
const wokenPerFlow = 2
