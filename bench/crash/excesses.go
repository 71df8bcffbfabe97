//go:build unix

package main

import (
	"fmt"
	"slices"
	"strings"

	"reslot/internal/limits"
)

// excess is an input just past one of the limits in docs/limits.md.
type excess struct {
	name    string
	content content
	refusal string
	command string
	file    string
}

func excesses() []excess {
	return slices.Concat(
		givenTo("check", "p.json", problemSizes(), problemCounts(), problemNumbers()),
		givenTo("check", "p.yaml", yamlExcesses()),
		givenTo("check", "p.csv", tableExcesses()),
		givenTo("check", "p.ecsv", []excess{past("ECSV metadata", repeat("# a@: 1", "\n", 500_000).in("# %ECSV 1.0\n# ---\n…\nid\n"), "more than 4194304 bytes")}),
		givenTo("check", "p.xlsx", workbookExcesses()),
		givenTo("check", "p.txt", benchmarkExcesses()),
		givenTo("csp color --colors 100", "g.col", graphExcesses()),
		givenTo("csp solve", "m.json", modelExcesses()),
		givenTo("send s", "e.jsonl", eventExcesses()),
		givenTo("whatif s", "e.jsonl", []excess{past("events in a what-if", repeat("{}", "\n", 10_001), "at most 10000")}),
	)
}

func past(name string, c content, refusal string) excess {
	return excess{name: name, content: c, refusal: refusal}
}

func givenTo(command, file string, groups ...[]excess) []excess {
	all := slices.Concat(groups...)
	for i := range all {
		all[i].command, all[i].file = command, file
	}
	return all
}

const (
	inProblem  = `{"start":0,…}`
	inJobs     = `{"start":0,"jobs":[…]}`
	inJob      = `{"start":0,"jobs":[{"id":"a","duration":1,…}]}`
	inResource = `{"start":0,"resources":[{"id":"r",…}]}`
)

func letters(n int) content { return repeat("x", "", n) }

func entries(limit int) string { return fmt.Sprintf("more than %d entries", limit) }

func problemSizes() []excess {
	return []excess{
		past("a file", repeat(strings.Repeat(" ", 1024), "", limits.FileBytes/1024).in(`{"start":0…}`), "the limit is 1073741824"),
		past("lists and objects", list("[]", limits.FileLists).in(inJobs), "more than 50000000 lists"),
		past("nesting in JSON", repeat("[", "", 100_000).in(`"labels":{"a":…}`).in(inJob), "exceeded max depth"),
		past("a name", letters(limits.NameBytes+1).in(`"name":"…"`).in(inProblem), "the limit is 128"),
		past("an id", letters(limits.IDBytes+1).in(`"group":"…"`).in(inJob), "the limit is 1024"),
		past("the ids held at once", list(`"`+strings.Repeat("x", 700)+`@"`, 100).in(`"needs":[…]`).in(inJob), "the limit is 65536"),
		past("a label", letters(limits.LabelBytes+1).in(`"labels":{"a":"…"}`).in(inJob), "the limit is 65536"),
		past("hours", letters(limits.HoursBytes+1).in(`"hours":"…"`).in(inResource), "the limit is 4096"),
	}
}

func problemCounts() []excess {
	const window = `[0,1]`
	stocks := list(`"s@":1`, limits.Stocks).String()
	return []excess{
		past("jobs", list(`{"id":"j@","duration":60,"needs":["r"]}`, limits.Jobs+1).in(inJobs), entries(limits.Jobs)),
		past("jobs, as visits", list(`{"id":"@","duration":1,"cadence":{"visits":10000}}`, 201).in(inJobs), "more than 2000000 jobs"),
		past("placements", list(`"j@":{"start":0,"end":1}`, limits.Jobs+1).in(`"placements":{…}`).in(inProblem), entries(limits.Jobs)),
		past("resources", list(`{"id":"@"}`, limits.Resources+1).in(`"resources":[…]`).in(inProblem), entries(limits.Resources)),
		past("modes", list(`{}`, limits.Modes+1).in(`"modes":[…]`).in(inJob), entries(limits.Modes)),
		past("needs", list(`"@"`, limits.Needs+1).in(`"needs":[…]`).in(inJob), entries(limits.Needs)),
		past("labels", list(`"@":""`, limits.Labels+1).in(`"labels":{…}`).in(inJob), entries(limits.Labels)),
		past("resources in one any", list(`"@"`, limits.Choices+1).in(`"needs":[{"any":[…]}]`).in(inJob), entries(limits.Choices)),
		past("windows of a mode", list(window, limits.Windows+1).in(`"windows":[…]`).in(inJob), entries(limits.Windows)),
		past("windows of a resource", list(window, limits.Windows+1).in(`"windows":[…]`).in(inResource), entries(limits.Windows)),
		past("links", list(`"@"`, limits.Links+1).in(`"after":[…]`).in(inJob), entries(limits.Links)),
		past("outages", list(`{"start":@}`, limits.Outages+1).in(`"outages":[…]`).in(inResource), entries(limits.Outages)),
		past("owners", list(`{"id":"@"}`, limits.Owners+1).in(`"owners":[…]`).in(inProblem), entries(limits.Owners)),
		past("stocks taken", list(`"@":1`, limits.Stocks+1).in(`"takes":{…}`).in(inJob), entries(limits.Stocks)),
		past("stocks given", list(`"@":1`, limits.Stocks+1).in(`"gives":{…}`).in(inJob), entries(limits.Stocks)),
		past("deliveries", list(`{"at":@,"amount":1}`, limits.Deliveries+1).in(`"stock":{"level":0,"deliveries":[…]}`).in(inResource), entries(limits.Deliveries)),
		past("closed dates", list(`"2027-01-01"`, limits.ClosedDates+1).in(`"closed":[…]`).in(inResource), entries(limits.ClosedDates)),
		past("pieces of a split job", text(`"split":{"min":1,"pieces":101}`).in(inJob), "from 1 to 100"),
		past("pieces of a paused job", list(`{"start":@,"end":1e6}`, limits.Pauses+1).in(`"placements":{"a":{"start":0,"end":1e6,"pieces":[…]}}`).in(inProblem), entries(limits.Pauses)),
		past("points of a horizon", list(`[0,0]`, limits.HorizonPoints+1).in(`"site":{"lat":0,"lon":0,"horizon":[…]}`).in(inResource), entries(limits.HorizonPoints)),
		past("rows of an ephemeris", list(`[@,0,0]`, limits.Positions+1).in(`"target":{"ephemeris":[…]}`).in(inJob), entries(limits.Positions)),
		past("families", list(`"@":{}`, limits.Families+1).in(`"changeover":{"matrix":{…}}`).in(inResource), entries(limits.Families)),
		past("visits", text(`"cadence":{"visits":10001}`).in(inJob), "from 1 to 10000"),
		past("parts, by inheritance", list(window, 60_000).in(`"modes":[{}`+strings.Repeat(",{}", 999)+`],"windows":[…]`).in(inJob), "more than 50000000 modes"),
		past("parts, by visits", list(window, 5000).in(`"cadence":{"visits":10000},"windows":[…]`).in(inJob), "more than 50000000 modes"),
		past("parts, as rows of an ephemeris", list(`[@,0,0]`, 5000).in(`"cadence":{"visits":10000},"target":{"ephemeris":[…]}`).in(inJob), "more than 50000000 modes"),
		past("parts, as stocks", list(`{"id":"@","duration":1,"cadence":{"visits":10000},"takes":{`+stocks+`}}`, 5).in(inJobs), "more than 50000000 modes"),
	}
}

func problemNumbers() []excess {
	const observation = `"jobs":[{"id":"a","duration":1,"target":{"ra":0,"dec":0},"sky":{}}]`
	return []excess{
		past("an instant", text(`"due":253402300800`).in(inJob), "9999"),
		past("a duration", text(`"setup":10000000001`).in(inJob), "the limit is 10000000000"),
		past("priority", text(`"priority":1000001`).in(inJob), "from 1 to 1000000"),
		past("capacity", text(`"capacity":1000000001`).in(inResource), "from 1 to 1000000000"),
		past("a stock's level", text(`"stock":{"level":1000000000001}`).in(inResource), "from 0 to 1000000000000"),
		past("a change to a stock", text(`"takes":{"r":1000000000001}`).in(inJob), "from 0 to 1000000000000"),
		past("grace", text(`"grace":0`).in(inProblem), "from 1 to"),
		past("the least piece", text(`"split":{"min":0}`).in(inJob), "from 1 to"),
		past("a phase's period", text(`"target":{"ra":0,"dec":0},"sky":{"phase":{"epoch":0,"period":59,"from":0,"to":0.5}}`).in(inJob), "from 60 to"),
		past("penalty", text(`"penalty":1000000001`).in(inJob), "from 0 to 1000000000"),
		past("airmass penalty", text(`"target":{"ra":0,"dec":0},"sky":{"airmass_penalty":1000001}`).in(inJob), "from 0 to 1000000"),
		past("a weight", text(`"weights":{"late":1000000000001}`).in(inProblem), "from 0 to 1000000000000"),
		past("slew rate", text(`"slew":{"rate":1e-7}`).in(inResource), "from 1e-06"),
		past("lateness", list(`{"id":"@","duration":1e9,"priority":1e6,"due":0}`, 200).in(inJobs), "overflows the score"),
		past("the sky's horizon", text(`{"start":0,"end":1e9,`+observation+`}`), "at most 30 years"),
		past("the sky's years", text(`{"start":8e9,`+observation+`}`), "1900 to 2199"),
	}
}

func yamlExcesses() []excess {
	aliases, merges := "a0: &a0 [x,x,x,x,x,x,x,x,x]\n", "a0: &a0 {a: x, b: x, c: x, d: x, e: x}\n"
	for i := 1; i < 12; i++ {
		earlier := strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9)
		aliases += fmt.Sprintf("a%d: &a%d [%s]\n", i, i, earlier)
		merges += fmt.Sprintf("a%d: &a%d {<<: [%s]}\n", i, i, earlier)
	}
	return []excess{
		past("a YAML file", letters(limits.YAMLBytes).in("jobs: []\n# …"), "write a larger file as JSON"),
		past("YAML values", repeat("- {id: j@, duration: 1}", "\n", limits.YAMLValues/5).in("jobs:\n…"), "write a larger file as JSON"),
		past("YAML aliases", text("jobs: []\n"+aliases), "aliases expand"),
		past("YAML merges", text("jobs: []\n"+merges), "aliases expand"),
		past("nesting in YAML", text("jobs: "+strings.Repeat("[", 40)+strings.Repeat("]", 40)), "nested more than 32"),
		past("nesting in YAML, by far", repeat("[", "", 1_000_000).in("jobs: …"), "depth"),
		past("windows in YAML", repeat("  - [0, @]", "\n", limits.Windows+1).in("start: 0\njobs:\n- id: a\n  duration: 1\n  windows:\n…"), entries(limits.Windows)),
		past("resources in YAML", repeat("- id: r@", "\n", limits.Resources+1).in("start: 0\nresources:\n…"), entries(limits.Resources)),
	}
}

func tableExcesses() []excess {
	const header = "id,duration,resource\n…"
	return []excess{
		past("rows of a table", repeat("j@,60,r", "\n", limits.Jobs+1).in(header), "more than 2000000 rows"),
		past("cells of a table", repeat("j@"+strings.Repeat(",1", 49), "\n", limits.TableCells/50+1).in(header), "more than 50000000 cells"),
		past("cells of a table, quoted", repeat("j@"+strings.Repeat(`,"1"`, 49), "\n", limits.TableCells/50+1).in(header), "more than 50000000 cells"),
		past("cells of a row", repeat(",", "", limits.TableCells-10).in("id,duration\n…"), "more than 65536 cells"),
		past("columns of a table", list("c@", limits.Labels).in("id,duration,…\na,1"), "the limit is 1000"),
		past("levels of an outline", text("id,duration,outline\na,60,33"), "at most 32 levels"),
		past("links of a table", repeat("j@,60,2,", "\n", 2300).in("id,duration,outline,after\nfirst,,1,\n…\nsecond,,1,first\n"+repeat("k@,60,2,", "\n", 2300).String()), "more than 5000000 links"),
		past("resources of a table", repeat("60,r@", "\n", limits.Resources+1).in("duration,resource\n…"), "more than 100000 resources"),
	}
}

func workbookExcesses() []excess {
	row := "<row>" + strings.Repeat(`<c s="1"><v>12.5</v></c>`, 10) + "</row>"
	return []excess{
		past("a workbook, unpacked", letters(limits.WorkbookBytes).asSheet(), "unpacks to more than"),
		past("cells of a workbook", repeat(row, "", limits.WorkbookCells/10).asSheet(), "more than 3000000 cells"),
		past("cells of a workbook, as gaps", repeat(`<row><c r="XFD1"/></row>`, "", 200).asSheet(), "more than 3000000 cells"),
		past("merged ranges", repeat(`<mergeCell ref="A1:A2"/>`, "", limits.WorkbookMerges+1).asSheet(), "more than 20000 merged"),
	}
}

func benchmarkExcesses() []excess {
	return []excess{
		past("jobs of a shop", text("2000001 1\n0 1\n"), "a shop has 1 to 2000000 jobs"),
		past("operations of a shop", repeat("0 7 1 7 2 7 3 7", "\n", limits.Jobs/4+1).in(fmt.Sprint(limits.Jobs/4+1, " 4\n…")), "more than 2000000 operations"),
		past("operations of a dated shop", list(`{"durations":[1,1,1,1],"resources":[0,1,2,3]}`, limits.Jobs/4+1).in(`{"jobs":[…]}`), "more than 2000000 operations"),
		past("tasks of a project", repeat("@ 1 0", "\n", limits.Jobs+1).in("PRECEDENCE RELATIONS:\n…"), "more than 2000000 tasks"),
	}
}

func graphExcesses() []excess {
	return []excess{
		past("vertices", text("p edge 1000001 0"), "from 0 to 1000000"),
		past("edges", text("p edge 10 10000001"), "from 0 to 10000000"),
		past("vertices × colours", repeat("e 500001 1@", "\n", 100).in("p edge 500001 100\n…"), "limit of 50000000"),
	}
}

func modelExcesses() []excess {
	const inVariables = `{"variables":{…}}`
	return []excess{
		past("a model file", letters(64<<20).in(`{"strategy":"…"}`), "67108864"),
		past("variables", list(`"v@":[1]`, 100_001).in(inVariables), "more than 100000 variables"),
		past("values of a variable", text(`"v":{"min":0,"max":100000}`).in(inVariables), "1 to 100000 values"),
		past("values of a model", list(`"v@":{"min":1,"max":100000}`, 101).in(inVariables), "more than 10000000 values"),
		past("constraints", list(`{"not_equal":["a","b"]}`, 1_000_001).in(`{"constraints":[…]}`), entries(1_000_000)),
	}
}

func eventExcesses() []excess {
	const added = `{"type":"job.added","jobs":[…]}`
	return []excess{
		past("an event", list(`{"id":"@","duration":1}`, 45_000).in(added), "the limit is 1048576"),
		past("jobs in an event", list(`{"id":"@","duration":1,"cadence":{"visits":10000}}`, 6).in(added), "more than 50000 jobs"),
		past("parts in an event", list("[0,1]", 300).in(`{"id":"a","duration":1,"cadence":{"visits":10000},"windows":[…]}`).in(added), "more than 2000000 modes"),
		past("a note", letters(limits.NoteBytes+1).in(`{"type":"optimize.requested","note":"…"}`), "the limit is 1024"),
		past("an expected outage", text(`{"type":"resource.failed","resource":"r","expected":0}`), "from 1 to"),
		past("a budget", text(`{"type":"optimize.requested","budget":"61m"}`), "from 0 to 1h"),
	}
}
