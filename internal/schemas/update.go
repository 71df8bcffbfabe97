package schemas

func update() schema {
	answer := record(members{
		"id":       typed("string"),
		"status":   enum("applied", "duplicate", "rejected"),
		"error":    typed("string").says("Why it was rejected."),
		"type":     typed("string").says("The type of an applied event."),
		"summary":  typed("string").says("What an applied event did, in the words of reasons."),
		"note":     typed("string").says("The event's note."),
		"withdrew": typed("string").says("The id of the event that this one took back."),
	}).requires("status")
	change := record(members{
		"job":     ref("id"),
		"reason":  typed("string"),
		"from":    anyOf(ref("placement"), typed("null")).says("Null for a job that had no place."),
		"to":      anyOf(ref("placement"), typed("null")).says("Null for a job that has no place now."),
		"due":     ref("instant").says("The job's due time."),
		"removed": typed("boolean").says("The job no longer exists."),
	}).requires("job", "reason", "from", "to")
	return record(members{
		"schedule":  typed("string"),
		"revision":  typed("integer").says("Counts up from 1 with no gap. 0 answers events for a schedule that does not exist."),
		"now":       ref("instant").says("The time as of which the revision was made."),
		"cause":     enum("load", "repair", "optimize", "delete"),
		"restored":  typed("boolean").says("The load came from a backup."),
		"events":    typed("array").with("items", answer).says("The events that it answers, in their order."),
		"changes":   typed("array").with("items", change).says("The differences from the revision before."),
		"resources": typed("array").with("items", ref("id")).says("Those that were added, or whose definition or outages changed."),
		"jobs":      typed("array").with("items", ref("id")).says("Those, not new, whose definition changed."),
		"score":     ref("score"),
		"took_us":   typed("integer").says("Microseconds from taking up the batch to having the plan."),
		"part":      typed("integer").says("The number of this message, from 1, in an update too large for one."),
		"parts":     typed("integer").says("How many messages the update has."),
	}).requires("schedule", "revision", "cause", "events", "changes", "score", "took_us").says("One revision of a schedule.")
}

func score() schema {
	return record(members{
		"short":       typed("integer").says("The seconds by which owners fall short of their floors. It ranks above lost. Left out when 0."),
		"lost":        typed("number").says("The priority of unscheduled jobs, plus the share that shortened jobs miss."),
		"cost":        typed("number").says("The weighted sum of moved, shift, late, makespan and penalty."),
		"unscheduled": typed("integer").says("Jobs that have no place."),
		"moved":       typed("integer").says("Jobs placed in both this revision and the last, differently."),
		"shift":       typed("integer").says("The sum of the moved jobs' changes of start, in seconds."),
		"late":        typed("integer").says("The sum of priority × seconds past due."),
		"makespan":    typed("integer").says("The last end minus the problem's start."),
		"penalty":     typed("integer").says("The sum of window and mode penalties."),
	})
}
