package schemas

import (
	"maps"

	"reslot/internal/limits"
)

func problem() schema {
	weight := func(what string, fallback int) schema {
		return integer(0, limits.Weight).says("The cost of "+what+".").with("default", fallback)
	}
	return object(members{
		"$schema": typed("string").says("Where an editor finds this schema."),
		"name": typed("string").with("pattern", "^[A-Za-z0-9_-]*$").with("maxLength", limits.NameBytes).
			says("The schedule's name. Default: the file's name."),
		"start":    ref("instant").says("The start of the horizon. Output writes every time in the form of this one."),
		"end":      ref("instant").says("The end of the horizon. Default: open."),
		"clock":    enum("wall", "manual").says("A manual clock moves only with the events' at. Default: wall if start is a date."),
		"now":      ref("instant").says("Where a manual clock stands at first. Default: start."),
		"notice":   ref("duration").says("No hold is made or changed to begin before now + notice."),
		"freeze":   ref("duration").says("Re-optimisation leaves alone all that begins before now + freeze."),
		"grace":    ref("duration").says("Reports are expected this soon. Without one, a job is missed or overdue. Default: none."),
		"timezone": typed("string").says("An IANA name: the clock of hours, and of times written with no zone."),
		"owners": list(object(members{
			"id":    ref("id"),
			"quota": ref("duration").says("The most work that its jobs may get."),
			"floor": ref("duration").says("The work that it should get. What it lacks is the score's short."),
		}).requires("id"), limits.Owners),
		"slack": ref("duration").says("Idle time worth keeping after a hold, to absorb failures."),
		"weights": object(members{
			"move":     weight("moving a job", 600),
			"shift":    weight("a second of changed start", 0),
			"late":     weight("a point of priority for a second past due", 1),
			"makespan": weight("a second from start to the last end", 0),
			"penalty":  weight("a point of penalty", 1),
			"lost":     integer(0, limits.Weight).says("The cost of a point of lost priority. Left out, lost priority outranks any cost."),
		}),
		"resources":  list(ref("resource"), limits.Resources),
		"jobs":       list(ref("job"), limits.Jobs),
		"placements": dictionary(ref("placement"), limits.Jobs).says("A schedule to start from, by job id."),
		"revision":   typed("integer").says("Written in output; ignored in input."),
		"bound": record(members{
			"lost":     typed("number").says("No plan loses less priority."),
			"cost":     typed("number").says("No plan that loses nothing costs less."),
			"makespan": typed("integer").says("No plan that loses nothing is shorter."),
			"proved":   typed("boolean").says("The score meets the bound, so no plan is better."),
		}).says("Written by solve; ignored in input."),
		"score":   ref("score").says("Written in output; ignored in input."),
		"memory":  dictionary(typed("string"), 2*limits.Jobs).says("What the engine remembers of past events. Written in backups; ignored in input."),
		"reasons": dictionary(typed("string"), limits.Jobs).says("Why jobs are unscheduled. Written in output; ignored in input."),
	}).requires("start")
}

func definitions() members {
	return members{
		"id": typed("string").with("minLength", 1).with("maxLength", limits.IDBytes),
		"instant": anyOf(typed("string").with("pattern", `^\s*[0-9+]`), integer(limits.FirstInstant, limits.LastInstant)).
			says(`RFC 3339, a time with no zone in the problem's timezone, or an integer of Unix seconds or ticks. In an event, also "+2h".`),
		"duration": anyOf(integer(0, limits.Duration), typed("string").with("pattern", `^\s*[0-9Pp]`)).
			says(`Seconds, or text such as "1h30m", "2d" or "PT20M".`),
		"amount":    integer(1, limits.Capacity),
		"quantity":  integer(0, limits.Stock),
		"penalty":   integer(0, limits.Penalty),
		"window":    window(),
		"resource":  resource(),
		"job":       job(),
		"mode":      object(modeMembers()),
		"need":      need(),
		"link":      anyOf(ref("id"), object(withGaps(members{"job": ref("id")})).requires("job")),
		"placement": placement(members{"pieces": list(placement(members{}), limits.Pauses).says("The stretches of a paused or split job, in order.")}),
		"target":    target(),
		"sky":       sky(),
		"score":     score(),
	}
}

func window() schema {
	return anyOf(
		list(anyOf(ref("instant"), typed("null")), 2).with("minItems", 2),
		object(members{"start": ref("instant"), "end": ref("instant"), "penalty": ref("penalty")}),
	).says("[start, end] or {start, end, penalty}. A side left out is open.")
}

func resource() schema {
	return object(members{
		"id":       ref("id"),
		"capacity": ref("amount").says("Units that can be in use at once.").with("default", 1),
		"windows":  list(ref("window"), limits.Windows).says("When it can be used. Default: always. An empty list is never."),
		"outages": list(object(members{
			"id":       ref("id"),
			"start":    ref("instant"),
			"end":      ref("instant").says("Default: until restored."),
			"amount":   ref("amount").says("Default: all of the resource."),
			"expected": ref("duration").says("Makes end a guess, which grows by this much until restored."),
		}).requires("start"), limits.Outages),
		"changeover": object(members{
			"default": ref("duration").says("Applies between different families."),
			"matrix": dictionary(dictionary(ref("duration"), limits.Families), limits.Families).
				says("By the earlier job's family, then the later one's."),
		}).says("The least gap between one job's hold and the next. Capacity 1 only."),
		"slew": object(members{
			"rate":   number(limits.MinSlewRate, 1/limits.MinSlewRate).says("Degrees a second."),
			"settle": ref("duration"),
		}).requires("rate").says("The time to turn from one job's target to the next. Capacity 1 only."),
		"site":   site(),
		"hours":  typed("string").with("maxLength", limits.HoursBytes).says(`Its week in the problem's timezone, as in "Mon-Fri 08:00-12:00, 13:00-17:00; Sat 22:00-06:00".`),
		"closed": list(typed("string").with("format", "date"), limits.ClosedDates).says("Dates in the problem's timezone, such as holidays."),
		"stock": object(members{
			"level": ref("quantity").says("What there is before any job or delivery."),
			"max":   ref("quantity").says("No job takes the level above this, and what a delivery brings beyond it is lost."),
			"deliveries": list(object(members{
				"id":      ref("id"),
				"at":      ref("instant"),
				"amount":  ref("quantity"),
				"counted": typed("boolean").says("The amount is the level found then, not an addition to it."),
			}).requires("at", "amount"), limits.Deliveries),
		}).says("Material, charge or storage, which jobs take and give."),
	}).requires("id")
}

func modeMembers() members {
	return members{
		"duration":     ref("duration").says("The length of the work. 0 makes a milestone, which holds nothing."),
		"min_duration": ref("duration").says("The work may be cut down to this, and earns that share of its priority."),
		"setup":        ref("duration").says("Resources are held this long before the work."),
		"teardown":     ref("duration").says("Resources are held this long after the work."),
		"needs":        list(ref("need"), limits.Needs).says("All are held at once."),
		"windows":      list(ref("window"), limits.Windows).says("The work lies wholly inside one. Default: always. An empty list is never."),
		"penalty":      ref("penalty").says("Paid when the job is placed this way."),
	}
}

func need() schema {
	return anyOf(
		ref("id"),
		object(members{"resource": ref("id"), "amount": ref("amount")}).requires("resource"),
		object(members{"any": list(ref("id"), limits.Choices).with("minItems", 1), "amount": ref("amount")}).requires("any"),
	)
}

func withGaps(m members) members {
	m["min_gap"] = ref("duration").with("default", 0)
	m["max_gap"] = ref("duration").says("Default: none.")
	m["lapse"] = typed("boolean").says("max_gap after a started job binds only while it can be met. Default: true in a cadence, else false.")
	m["from"] = enum("end", "start").says("The edge of the earlier job from which the gaps count.").with("default", "end")
	return m
}

func job() schema {
	return object(jobMembers()).requires("id").with("anyOf", []schema{schema{}.requires("duration"), schema{}.requires("modes")})
}

func jobMembers() members {
	m := members{
		"id":       ref("id"),
		"priority": integer(1, limits.Priority).says("Its worth; more is worth more.").with("default", 1),
		"modes":    list(ref("mode"), limits.Modes).says("Ways to do it. Each takes what it leaves out from the job."),
		"due":      ref("instant").says("Ending later costs the late weight."),
		"after":    list(ref("link"), limits.Links).says("The jobs that it follows. It is placed only if they are."),
		"group":    typed("string").says("Jobs with the same group are all placed, or none."),
		"pin": object(members{"start": ref("instant"), "resources": list(ref("id"), limits.Needs)}).with("minProperties", 1).
			says("It goes there only, and no other job displaces it."),
		"preempts": typed("boolean").says("It may interrupt running jobs of lower priority."),
		"family":   typed("string").says("For a resource's changeover."),
		"target":   ref("target"),
		"sky":      ref("sky"),
		"asap":     typed("boolean").says("Short for a due of the moment at which the job arrives."),
		"pause":    typed("boolean").says("The work stops while one of its resources is closed or down. It keeps them meanwhile."),
		"split": object(members{
			"min":    ref("duration").says("The least length of a piece."),
			"pieces": integer(1, limits.Pieces).says("The most pieces.").with("default", 2),
		}).requires("min").says("It may be done in pieces, with other work between them."),
		"takes": dictionary(ref("quantity"), limits.Stocks).says("Stock taken at the work's start, by resource."),
		"gives": dictionary(ref("quantity"), limits.Stocks).says("Stock given at the work's end, by resource."),
		"owner": typed("string").says("Whose work it is. If the problem lists owners, one of them."),
		"cadence": object(withGaps(members{"visits": integer(1, limits.Visits)})).requires("visits").
			says("Replaces the job by linked visits, with the ids ID#1, ID#2 and so on."),
		"labels": dictionary(typed("string"), limits.Labels).says("Carried along untouched."),
	}
	maps.Copy(m, modeMembers())
	return m
}

func placement(m members) schema {
	maps.Copy(m, members{
		"start":     ref("instant").says("The start of the work, after any setup."),
		"end":       ref("instant").says("The end of the work, before any teardown."),
		"resources": list(ref("id"), limits.Needs).says("resources[i] meets needs[i]."),
		"mode":      integer(0, limits.Modes-1).says("An index into modes.").with("default", 0),
		"state":     enum("started", "finished").says("Makes the placement a reported fact."),
	})
	return object(m).requires("start", "end")
}
