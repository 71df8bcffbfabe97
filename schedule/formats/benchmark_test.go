package formats_test

import (
	"strings"
	"testing"

	"reslot/schedule/formats"
)

const shopProblem = `
start: 0
weights: {makespan: 1, move: 3}
resources: [{id: m0}, {id: m1}]
jobs:
- {id: j0.0, duration: 30, needs: [m0]}
- {id: j0.1, duration: 20, needs: [m1], after: [j0.0]}
- {id: j1.0, duration: 40, needs: [m1]}
- {id: j1.1, duration: 10, needs: [m0], after: [j1.0]}`

func TestJobShopCopies(t *testing.T) {
	fromOne := strings.NewReplacer("m0", "m1", "m1", "m2").Replace(shopProblem)
	for name, c := range map[string]struct{ file, want string }{
		"plain":           {"2 2\n0 30 1 20\n1 40 0 10\n", shopProblem},
		"comments":        {"#+++\n# instance: 2, 2\n2\t2 # size\n\n0 30 1 20\n1 40 0 10", shopProblem},
		"a title":         {" instance x1\n +++++\n Somebody 2x2 instance (Table 1, instance 5)\n 2 2\n 0 30 1 20\n 1 40 0 10\n +++++\n", shopProblem},
		"wrapped":         {"2 2\n0 30\n1 20 1 40\n0 10\n", shopProblem},
		"terminated":      {"2 2\n0 30 1 20 -1 -1\n1 40 0 10 -1 -1\n", shopProblem},
		"old Macintosh":   {"2 2\r0 30 1 20\r1 40 0 10\r", shopProblem},
		"machines from 1": {"2 2\r\n1 30 2 20\r\n2 40 1 10\r\n", fromOne},
		"Taillard":        {"Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n2 2 1 2 60 60\nTimes\n30 20\n40 10\nMachines\n1 2\n2 1\n", fromOne},
	} {
		t.Run(name, func(t *testing.T) { wantProblem(t, read(t, c.file, formats.Options{}), c.want) })
	}
}

func TestFlexibleShopCopies(t *testing.T) {
	const want = `
start: 0
weights: {makespan: 1, move: 1}
resources: [{id: m1}, {id: m2}, {id: m3}]
jobs:
- {id: j0.0, modes: [{duration: 5, needs: [m1]}, {duration: 7, needs: [m2]}]}
- {id: j0.1, duration: 4, needs: [m2], after: [j0.0]}
- {id: j1.0, duration: 6, needs: [m1]}`
	for _, header := range []string{"2 3", "2\t3\t1.33", "2 3 1,33"} {
		wantProblem(t, read(t, header+"\n2 2 1 5 2 7 1 2 4\n1 1 1 6\n", formats.Options{}), want)
	}
	fromZero := strings.NewReplacer("m1", "m0", "m2", "m1", "m3", "m2").Replace(want)
	wantProblem(t, read(t, "2 3\n2 2 0 5 1 7 1 1 4\n1 1 0 6\n", formats.Options{}), fromZero)
}

func TestShopThatFitsBothKinds(t *testing.T) {
	const file = "1 2\n1 1 2 5\n"
	wantRefusal(t, file, formats.Options{}, "--format jobshop or --format flexible")
	for format, operations := range map[formats.Format]int{formats.JobShop: 2, formats.Flexible: 1} {
		if got := len(read(t, file, formats.Options{Format: format}).Jobs); got != operations {
			t.Errorf("as %s it has %d operations, want %d", format, got, operations)
		}
	}
}

func TestFlexibleShopThatIsAlsoAnOddJobShop(t *testing.T) {
	const file = "2 6\n5 2 0 3 1 4 2 1 4 2 5 2 2 5 3 4 2 3 3 4 5 2 4 4 5 4\n5 2 0 4 1 4 2 1 5 2 5 2 2 3 3 4 2 3 4 4 5 2 4 5 5 4\n"
	wantSame(t, read(t, file, formats.Options{}), read(t, file, formats.Options{Format: formats.Flexible}))
}

const patterson = "3 2\n12 3\n0 0 0 2 2\n 3\n8 4 1 1 3\n0 0 0 0\n"

func TestPattersonProject(t *testing.T) {
	wantProblem(t, read(t, patterson, formats.Options{}), `
start: 0
weights: {makespan: 1, move: 1}
resources: [{id: r1, capacity: 12}, {id: r2, capacity: 3}]
jobs:
- {id: t1, duration: 0}
- {id: t2, duration: 8, after: [t1], needs: [{resource: r1, amount: 4}, {resource: r2, amount: 1}]}
- {id: t3, duration: 0, after: [t1, t2]}`)
	wantRefusal(t, strings.Replace(patterson, "1 3\n", "1 9\n", 1), formats.Options{Format: formats.Patterson}, "f:5: there is no task 9")
}

func TestFilesAreNamedForWhatTheyAre(t *testing.T) {
	const shop = " +++++\n 2 2\n 0 1 1 2\n 1 3 0 4\n +++++\n"
	for file, phrase := range map[string]string{
		strings.Repeat("Some prose.\n", 40) + " instance one\n" + shop + " instance two\n" + shop: "f:49: the file holds several instances",
		shop + shop: "several instances",
		"<?xml version=\"1.0\"?>\n<VOTABLE><RESOURCE/></VOTABLE>": "is a VOTable",
		"<table><tr><td>id</td></tr></table>":                     "is XML or HTML",
		"|name|ra|\n|char|double|\n a 1\n":                        "IPAC",
		"SIMPLE  =                    T":                          "FITS",
	} {
		wantRefusal(t, file, formats.Options{}, phrase)
	}
}

func TestBrokenShops(t *testing.T) {
	for file, phrase := range map[string]string{
		"1000000000 5\n0 1\n":                  "f:1: a shop has 1 to 2000000 jobs",
		"2000000 100000\n0 1\n":                "ends after 0 of the 2000000 jobs",
		"1 2 1\n999999999999 1 1 1\n":          "ends after 0 of the 1 jobs",
		"3 2\n0 30 1 20\n1 40 0 10\n":          "ends after 2 of the 3 jobs",
		"3 2\n0 30 1 20\n1 40 0 10\n1 7\n":     "line 4 has fewer operations",
		"1 2\n0 30 1 20\n1 40 0 10\n":          "line 3: more follows",
		"2 2\n0 30 1 20\n2 40 0 10\n":          "one too many",
		"2 2\n0 30 7 20\n1 40 0 10\n":          "line 2: there is no machine 7",
		"2 2\n0 30 1 20\n1 4o 0 10\n":          `f:3: "4o" is not a whole number`,
		"2 2\n0 30 1 -20\n1 40 0 10\n":         "a duration is from 0",
		"2 2 1\n2 1 1 5 1 2\n4 1 1 1 6\n":      "f:2: its counts",
		"Dear reader\nthis is not a problem\n": "not a problem in JSON or YAML",
		"\x1f\x8b\x08":                         "gzip",
		"\xd0\xcf\x11\xe0\xa1":                 ".xls",
	} {
		wantRefusal(t, file, formats.Options{}, phrase)
	}
}

const project = `****************
jobs (incl. supersource/sink ):  3
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
****************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           3
   3        1          0
****************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
----------------
  1      1     0       0    0
  2      1     8       4    0
         2     5       4    2
  3      1     0       0    0
****************
RESOURCEAVAILABILITIES:
  R 1  R 2
   12   3
****************
`

func TestProject(t *testing.T) {
	wantProblem(t, read(t, project, formats.Options{}), `
start: 0
weights: {makespan: 1, move: 1}
resources: [{id: r1, capacity: 12}, {id: r2, capacity: 3}]
jobs:
- {id: t1, duration: 0}
- id: t2
  after: [t1]
  modes:
  - {duration: 8, needs: [{resource: r1, amount: 4}]}
  - {duration: 5, needs: [{resource: r1, amount: 4}, {resource: r2, amount: 2}]}
- {id: t3, duration: 0, after: [t1, t2]}`)

	for _, c := range [][3]string{
		{":  0   N", ":  2   N", "f:5: the project has resources that are used up"},
		{"2   3\n", "2   9\n", "f:9: there is no task 9"},
		{"   3        1          0", "   3 1 1 1", "cycle"},
		{"   12   3\n", "", "RESOURCEAVAILABILITIES is missing"},
		{"8       4    0", "8", "f:17: want task 2"},
	} {
		wantRefusal(t, strings.Replace(project, c[0], c[1], 1), formats.Options{}, c[2])
	}
}

const datedShop = `{"jobs": [{"durations": [3, 4], "resources": [1, 0], "releaseDate": 2, "dueDate": 20}]}`

func TestShopWithDates(t *testing.T) {
	wantProblem(t, read(t, datedShop, formats.Options{}), `
start: 0
weights: {makespan: 1, move: 1}
resources: [{id: m0}, {id: m1}]
jobs:
- {id: j0.0, duration: 3, needs: [m1], windows: [[2, 20]]}
- {id: j0.1, duration: 4, needs: [m0], windows: [[2, 20]], after: [j0.0]}`)
	wantRefusal(t, strings.Replace(datedShop, "[1, 0]", "[1]", 1), formats.Options{}, "2 durations for 1 resources")
	wantSame(t, read(t, strings.Replace(datedShop, "3", "3.0", 1), utc), read(t, datedShop, utc))
	wantRefusal(t, strings.Replace(datedShop, "3", "\nnull", 1), utc, "f:2: jobs[0].durations[0]: want a number")
}

func TestNameOfTheFileDoesNotDecide(t *testing.T) {
	for name, file := range map[string]string{"a.json": "2 2\n0 30 1 20\n1 40 0 10\n", "a.csv": shopProblem, "a.txt": "id\tduration\n1\t5\n2\t6\n3\t7\n4\t8\n"} {
		if p, err := formats.Read([]byte(file), name, formats.Options{}); err != nil || p.Name != "a" || len(p.Jobs) != 4 {
			t.Errorf("%s: %+v, %v", name, p, err)
		}
	}
}
