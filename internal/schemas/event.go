package schemas

import "reslot/internal/limits"

func event() schema {
	job := func() schema { return ref("id").says("The job's id.") }
	report := func(m members) members {
		m["job"], m["resources"], m["mode"] = job(), list(ref("id"), limits.Needs), integer(0, limits.Modes-1)
		return m
	}
	stock := func() members {
		return members{"resource": ref("id"), "amount": ref("quantity"), "start": ref("instant").says("Default: now.")}
	}
	oneOrList := []schema{schema{}.requires("job"), schema{}.requires("jobs")}
	kinds := []schema{
		eventOf("resource.failed", "Adds an outage.", members{
			"resource": ref("id"),
			"start":    ref("instant").says("Default: now."),
			"end":      ref("instant").says("Default: until restored."),
			"duration": ref("duration").says("Its length, in place of end."),
			"expected": ref("duration").says("A guess at its length, in place of end. It grows by as much again until restored."),
			"amount":   ref("amount").says("Default: all of the resource."),
			"outage":   ref("id").says("The outage's id. Default: the event's."),
		}, "resource"),
		eventOf("resource.restored", "Ends an outage now, or drops it if it has not begun.", members{
			"resource": ref("id"),
			"outage":   ref("id").says("Default: all that are in effect now."),
		}, "resource"),
		eventOf("resource.added", "Adds a resource.", members{"resource": ref("resource")}, "resource"),
		eventOf("resource.updated", "Replaces a resource. Without outages, it keeps those it has.",
			members{"resource": ref("resource")}, "resource"),
		eventOf("job.added", "Adds one job, or several.", members{
			"job":  ref("job"),
			"jobs": list(ref("job"), limits.EventJobs).with("minItems", 1),
		}).with("oneOf", oneOrList),
		eventOf("job.updated", "Replaces a job. A placement that is still valid stays.", members{"job": ref("job")}, "job"),
		eventOf("job.amended", "Changes some fields of a job. Those left out stay, and null clears one.", members{"job": amendment()}, "job"),
		eventOf("job.cancelled", "Removes jobs. Their followers take over their links, without the gaps.", members{
			"job":  ref("id").says("A job's id, or a cadence's."),
			"jobs": list(ref("id"), limits.EventJobs).with("minItems", 1),
		}).with("oneOf", oneOrList),
		eventOf("job.started", "Reports when a job really began.", report(members{"start": ref("instant").says("Default: now.")}), "job"),
		eventOf("job.delayed", "Reports when a started job will end.", members{"job": job(), "end": ref("instant")}, "job", "end"),
		eventOf("job.finished", "Reports when a job really ended.",
			report(members{"start": ref("instant"), "end": ref("instant").says("Default: now.")}), "job"),
		eventOf("job.failed", "Voids the attempt, so that the job is scheduled again.", members{"job": job()}, "job"),
		eventOf("job.pinned", "Sets a job's pin; with neither start nor resources, to its present placement.",
			members{"job": job(), "start": ref("instant"), "resources": list(ref("id"), limits.Needs)}, "job"),
		eventOf("job.unpinned", "Clears a job's pin.", members{"job": job()}, "job"),
		eventOf("event.withdrawn", "Undoes what an earlier event did.", members{"event": ref("id")}, "event"),
		eventOf("stock.delivered", "Adds to a stock.", stock(), "resource", "amount"),
		eventOf("stock.counted", "Sets the level of a stock.", stock(), "resource", "amount"),
		eventOf("clock.advanced", "Only moves a manual clock.", members{}, "at"),
		eventOf("optimize.requested", "Starts a re-optimisation.", members{
			"budget": anyOf(number(0, limits.Budget.Seconds()), typed("string")).says(`Seconds, or text such as "100ms".`),
		}),
	}
	return typed("object").with("oneOf", kinds).says("One thing that happened to a schedule. It applies whole or not at all.")
}

func amendment() schema {
	m := jobMembers()
	delete(m, "cadence")
	for name, field := range m {
		m[name] = anyOf(field, typed("null"))
	}
	m["id"] = ref("id")
	return object(m).requires("id")
}

func eventOf(name, effect string, m members, required ...string) schema {
	m["type"] = schema{"const": name}.says(effect)
	m["id"] = typed("string").with("maxLength", limits.IDBytes).says("An id that was applied before is answered duplicate.")
	m["note"] = typed("string").with("maxLength", limits.NoteBytes).says("Text for reasons and history to show.")
	m["at"] = ref("instant").says("On a manual clock, moves now forward.")
	return object(m).requires(append([]string{"type"}, required...)...).with("title", name)
}
