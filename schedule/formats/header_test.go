package formats_test

import (
	"slices"
	"strings"
	"testing"

	"reslot/schedule/formats"
)

func TestWhatAHeaderSaysIsHonoured(t *testing.T) {
	const release = "duration,release\n1h,2027-01-04T06:00:00Z"
	table := formats.Options{Format: formats.CSV, Timezone: utc.Timezone}
	for file, clean := range map[string]string{
		"duration (ms)\n1500000":                                 "duration\n25m",
		"name,duration\n,5":                                      "duration\n5",
		"duration_ms\n200":                                       "duration\n1",
		"id,exptime\n1,0.2":                                      "duration\n1",
		"Duration (decimal hours)\n1.5":                          "duration\n90m",
		"Duration in min\n90":                                    "duration\n90m",
		"Duration (mm:ss)\n1:30":                                 "duration\n90",
		"duration,Machine hours\n1h,3":                           "duration,machine_hours\n1h,3",
		"duration,setup,Unit\n2,1,h\n30,5,min":                   "duration,setup,unit\n2h,1h,h\n30m,5m,min",
		"duration,setup,setup unit\n2,1,h":                       "duration,setup,setup_unit\n2s,1h,h",
		"duration,Start (HST)\n1h,2027-01-03 20:00":              release,
		"duration,start_hst\n1h,2027-01-03 20:00":                release,
		"duration,Start UTC+5:30\n1h,2027-01-04 11:30":           release,
		"duration,Start [Asia/Tokyo]\n1h,2027-01-04 15:00":       release,
		"duration,Start (planned)\n1h,2027-01-04 06:00":          release,
		"duration,Start (dd/mm/yyyy)\n1h,4/1/2027 6:00":          release,
		"duration,start (MJD)\n1h,61409.25":                      release,
		"duration,MJD_BEGIN\n1h,61409.25":                        release,
		"duration,start_jd\n1h,2461409.75":                       release,
		"duration,start (Unix ms)\n1h,1799042400000":             release,
		"duration,start (yyyymmdd)\n1h,20270104":                 "duration,start\n1h,2027-01-04",
		"duration,start,tz\n1h,2027-01-04 07:00,CET":             "duration,start,tz\n1h,2027-01-04T06:00Z,CET",
		"duration,start (ms),Priority (1-5)\n1h,2000,3":          "duration,start,priority\n1h,2,3",
		"id,duration,start\n,[min],(HST)\n1,60,2027-01-03 20:00": release,
	} {
		wantSame(t, read(t, file, table), read(t, clean, table))
	}
	wantSame(t, read(t, "duration\n1h", withResources("id,Lat (S),Longitude (deg W),Elevation (ft),slew rate (deg/min)\nt,30,70,10000,30")),
		read(t, "duration\n1h", withResources("id,lat,lon,elevation,slew_rate\nt,-30,-70,3048,0.5")))
}

func TestWhatAHeaderSaysIsRefused(t *testing.T) {
	for file, phrase := range map[string]string{
		"duration,Start (CST)\n1h,2027-01-04 08:00":      `"CST" names no single time zone`,
		"duration,Start (BJD)\n1h,2461409.75":            "BJD",
		"duration,start (MJD)\n1h,2461409.75":            "read as modified Julian dates",
		"duration (min/piece)\n5":                        "no known unit",
		"id,duration (h)\n,min\na,5":                     "no known unit",
		"duration,unit\n5,h\n6,pcs":                      `"pcs" in column "unit"`,
		"duration,unit\n5,h\n6,":                         "no known unit",
		"duration,priority (1=high)\n1h,1":               `"1=high" is not understood`,
		"duration,ra (apparent),dec\n1h,1,1":             `"apparent"`,
		"duration,coord1 (Gal J2000)\n1h,1 +1":           "Gal",
		"duration,ra (deg),dec\n1h,05:35:17,1":           "looks like hours",
		"duration,ra (hh:mm:ss),dec\n1h,5.5,1":           "a plain number",
		"duration,RA1950,DE2000\n1h,1,1":                 "equinox 1950",
		"duration,start,end\n3,2027-01-04,2027-01-06":    "may count days",
		"Dear reader,\nthis is\na name\nand little else": "no header",
		"saw,5\nroom,6":                                  "no header",
	} {
		wantRefusal(t, file, flags("duration=1h"), phrase)
	}
	wantRefusal(t, "duration\n1h", withResources("machine,capacity (h/day)\nsaw,8"), `r:1: column "capacity (h/day)"`)
}

func TestFlagsBeatGuesses(t *testing.T) {
	for _, c := range []struct {
		file    string
		options formats.Options
		seconds int
	}{
		{"id,length\na,12", flags("duration=30m"), 1800},
		{"id,Date,Time\na,2027-01-04,14:30", flags("duration=30m"), 1800},
		{"id,exptime\na,12", flags("duration=30m"), 12},
		{"id,hours\na,2", flags("map duration=hours*1h"), 7200},
		{"id,hours\na,2", flags("map duration=hours*1m"), 120},
		{"id,hours\na,2", flags("map duration=hours*2+1m"), 14460},
	} {
		if got := *read(t, c.file, c.options).Jobs[0].Duration; int(got) != c.seconds {
			t.Errorf("%q: a duration of %d, want %d", c.file, got, c.seconds)
		}
	}
}

func TestGuessesAreSaid(t *testing.T) {
	for file, phrase := range map[string]string{
		"duration,ra,dec\n1h,0.7,41\n1h,22,18":                    "every right ascension is below 24",
		"duration,start,due\n1h,20270104,20270108":                `f:2: release is read as seconds, but "20270104" looks like a date`,
		"duration,Start (Days)\n5,1":                              `"duration" has no unit`,
		"id,duration\na,1h":                                       "--set needs=none",
		"duration,machine\n1h,M1/M2\n1h,M1":                       `"M1/M2" is read as one resource`,
		"id,duration\na,0":                                        "every duration is 0",
		"start,end\n0,60":                                         "lasts from its release to its deadline",
		"id,duration\n":                                           "no row makes a job",
		"id,duration\na,2 days":                                   "problem.workday=8h",
		"duration,start,end\n1h,0,60":                             `"1" is longer than`,
		"id,op,duration\na,weld,1h\na,cut,1h":                     "order of their rows",
		"Week 1\nid,duration\na,1h\n# b,1h\n# c,1h\nd,1h\n# e,1h": "line 1 is left out: above the header\nf: lines 4-5, 7 are left out: a comment",
	} {
		if notes := notesOn(t, file, formats.Options{}); !strings.Contains(notes, phrase) {
			t.Errorf("%q: the notes lack %q: %s", file, phrase, notes)
		}
	}
	if notes := notesOn(t, "name,alpha,delta\na,1,2", observing()); !strings.Contains(notes, "no job has a target") {
		t.Errorf("nothing is said of a site with no targets: %s", notes)
	}
	if notes := notesOn(t, "id,duration,machine,ra (h),dec\na,1h,A/B,5,5", observing()); notes != "" {
		t.Errorf("a plain table has the notes %s", notes)
	}
}

func TestColumnsSayHowTheyWereRead(t *testing.T) {
	var got []formats.Column
	options := withResources("machine,lon (W),lat,maker\nsaw,5,5,x")
	options.Columns = func(columns []formats.Column) { got = columns }
	wantRefusal(t, "Order;Hours;Setup;Due;RA (B1950);Dec;Customer\nA;1,5;60;13/1/27;5:00:00;?;Acme", options, "not an angle")
	want := []formats.Column{
		{File: "f", Header: "Order", Field: "id", As: ""},
		{File: "f", Header: "Hours", Field: "duration", As: "hours, decimal comma"},
		{File: "f", Header: "Setup", Field: "setup", As: "seconds, as no unit is given, decimal comma"},
		{File: "f", Header: "Due", Field: "due", As: "in UTC, day first"},
		{File: "f", Header: "RA (B1950)", Field: "ra", As: "hours, minutes and seconds, decimal comma, precessed from 1950 to J2000"},
		{File: "f", Header: "Dec", Field: "dec", As: "degrees, minutes and seconds, decimal comma"},
		{File: "f", Header: "Customer", Field: "", As: "a label"},
		{File: "r", Header: "machine", Field: "resource.id", As: ""},
		{File: "r", Header: "lon (W)", Field: "resource.lon", As: "degrees, as no unit is given, west positive"},
		{File: "r", Header: "lat", Field: "resource.lat", As: "degrees, as no unit is given"},
		{File: "r", Header: "maker", Field: "", As: "not used"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
