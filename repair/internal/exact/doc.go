// Package exact solves a conflict among a few jobs by branch and bound, whatever the size of the schedule.
//
// It knows no rule of its own: every place comes from place, and the board settles and judges every plan.
// So it leaves the board valid and no worse, and where it fails to foresee a rule it misses a gain at most.
// It claims a proof only for jobs whose best plan is known to be among those that it lists: see provable.
package exact
