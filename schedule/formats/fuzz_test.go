package formats_test

import (
	"bytes"
	"io"
	"testing"
	"time"

	"reslot/schedule"
	"reslot/schedule/formats"
)

// survives checks that whatever is accepted is a valid problem file once written, and can be drawn.
func survives(t *testing.T, file string, options formats.Options) {
	t.Helper()
	p, err := formats.Read([]byte(file), "f", options)
	if err != nil {
		return
	}
	again, err := schedule.Parse([]byte(asJSON(t, p)), "f")
	if err != nil || len(again.Jobs) != len(p.Jobs) {
		t.Fatalf("%q was accepted, and does not read back: %v", file, err)
	}
	must(t, formats.WriteCSV(io.Discard, p))
	must(t, formats.WriteSVG(io.Discard, p))
}

func FuzzBenchmarks(f *testing.F) {
	for _, file := range []string{"2 2\n0 30 1 20\n1 40 0 10\n", "2 3 1\n2 2 1 5 2 7 1 2 4\n1 1 1 6\n", "2 2\n3 2\n4 1\n1 2\n2 1", project, datedShop, patterson} {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) { survives(t, file, formats.Options{}) })
}

func FuzzTable(f *testing.F) {
	f.Add(cleanTable, "id,hours\nsäge,Mon-Fri 8:00-17:00", "priority*2")
	f.Add("job;op;time;after;ra;dec;visits;gap;needs\nA;1;1,5 h;;1:2:3;4;2;1d;a|b+c*2\nA;2;1:30;A.1", "date,start,end,lat,lon\n13/1/27,22:00,6:00,1N,2W", "max(1,[time]/1h)")
	f.Fuzz(func(t *testing.T, jobs, resources, formula string) {
		options := formats.Options{Timezone: time.UTC, Map: map[string]string{"penalty": formula}}
		if resources != "" {
			options.Resources = &formats.File{Name: "r", Data: []byte(resources)}
		}
		survives(t, jobs, options)
	})
}

func FuzzTargetLists(f *testing.F) {
	for _, file := range targetLists {
		f.Add(file[max(0, len(file)-1000):]) // long comments would only slow it
	}
	f.Fuzz(func(t *testing.T, file string) { survives(t, file, observing()) })
}

func FuzzPlans(f *testing.F) {
	f.Add(projectExport)
	f.Add(outlined)
	f.Add("order,op,Date,Start (HST),End,run time,unit\nA,OP10,4.1.27,22:00,2:00,5,min\nTotal hours,,,,,5\n\nid,name\n")
	f.Fuzz(func(t *testing.T, file string) { survives(t, file, flags("problem.workday=8h")) })
}

// FuzzWorkbook varies a sheet's XML, since a change to the archive would only break its checksum.
func FuzzWorkbook(f *testing.F) {
	f.Add(`<sheetData><row r="1"><c r="A1" t="inlineStr"><is><t>duration</t></is></c></row><row r="2"><c r="A2" s="0"><f>1</f><v>5</v></c>` +
		`<c t="b"><v>1</v></c><c t="s"><v>0</v></c></row></sheetData><mergeCells><mergeCell ref="A2:A3"/></mergeCells>`)
	f.Fuzz(func(t *testing.T, xml string) { survives(t, withSheetXML(t, xml), utc) })
}

func FuzzEvents(f *testing.F) {
	f.Add([]byte("{\"at\":\"2027-01-04 08:00\"}\n# x\n{\n \"job\": {\"windows\": [[\"2027-01-04\", 5]]}\n}\n"))
	f.Add([]byte(`[{"id":"a"},{"id":"b"}]`))
	f.Fuzz(func(t *testing.T, file []byte) {
		before := bytes.Clone(file)
		events, _ := formats.ReadEvents(file, "f", utc)
		for i, e := range events {
			if len(e.Data) == 0 || e.Line < 1 || i > 0 && e.Line < events[i-1].Line {
				t.Fatalf("event %d is %q, at line %d", i, e.Data, e.Line)
			}
		}
		if !bytes.Equal(file, before) {
			t.Fatal("the file was changed")
		}
	})
}
