package schedule

// Bound is a score that no plan of a problem can beat.
type Bound struct {
	Lost float64 `json:"lost"`
	// Cost and Makespan bound the plans that lose nothing, and are 0 if no such plan was found. With a
	// weight on lost priority, Cost bounds every plan.
	Cost     float64 `json:"cost"`
	Makespan int64   `json:"makespan"`
	// Proved is set if the score meets the bound, so that no plan is better.
	Proved bool `json:"proved"`
}
