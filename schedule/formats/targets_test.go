package formats_test

import (
	"math"
	"strings"
	"testing"

	"reslot/schedule/formats"
)

func observing() formats.Options {
	return flags("resource.lat=30S", "resource.lon=70W", "problem.start=2027-01-04", "duration=10m")
}

const ecsvOpening = "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: name, datatype: string}\n"

// targetLists each have one target: M 42, at 05:35:17.3 -05:23:28 in J2000.
var targetLists = map[string]string{
	"starlist":            "# tonight\nM 42    05 35 17.3 -05 23 28 2000.0 vmag=4 # the nebula\n",
	"starlist for 1950":   "M 42 05:32:49.8 -05:25:21 B1950\n",
	"starlist in degrees": "M 42\t83.8221\t-5.3911\t2000\n",
	"starlist with a key": "# name ra dec equinox\nM 42 5 35 17.3 - 5 23 28\n",
	"spaces":              "name     RA (J2000)  dec       mag\n-------- ----------- --------- ---\n\"M 42\"   05 35 17.3  -05 23 28 4\n",
	"commented header":    "# a list\n# name ra dec\n\"M 42\" 83.8221 -5.3911\n",
	"ECSV": ecsvOpening + "# - {name: ra, unit: hourangle, datatype: float64}\n# - {name: dec, unit: rad, datatype: float64}\n" +
		"name ra dec\n\"M 42\" 5.58814 -0.094093\n",
	"ECSV with a frame": ecsvOpening + "# - {name: coord.ra, unit: deg}\n# - {name: coord.dec, unit: deg}\n# delimiter: ','\n# meta: !!omap\n" +
		"# - __serialized_columns__:\n#     coord:\n#       frame: fk4\n#       equinox: !astropy.time.Time {jd1: 2433282.0, jd2: 0.4234}\n" +
		"name,coord.ra,coord.dec\nM 42,83.2075,-5.4225\n",
	"VizieR": strings.Repeat("#Column\tName\t\"(a17)\tCommon name, or none\n", 3000) +
		"Name|_RAJ2000|_DEJ2000|RAJ2000|DEJ2000|f\n |deg|deg|\"h:m:s\"|\"d:m:s\"|2.54cm\n---|---|---|---|---|-\nM 42|83.8221|-5.3911|05 35 17|-05 23.5|E\n" +
		"\n#Table\tnotes\nName|VT\nM 42|4\n",
	"SIMBAD": "C.D.S.  -  SIMBAD4\n\nNumber of objects : 1\n\n# |identifier|coord1 (ICRS,J2000/2000)|coord2 (Gal,J2000/2000)|Mag V\n--|---|---|---\n" +
		"1 |M 42|05 35 17.3 -05 23 28|209.0 -19.4|~\n==========\n",
	"commented units":     "name\tra\tdec\n# \th\tdeg\nM 42\t5.58814\t-5.3911\n",
	"spaced units":        "# name ra dec\n#      h  deg\n\"M 42\" 5.58814 -5.3911\n",
	"remark":              "name\u00a0ra\u00a0dec\n\"M 42\" 83.8221 -5.3911 # bright\n",
	"saved as one column": "Name|RAJ2000|DEJ2000\n\" |\"\"h:m:s\"\"|\"\"d:m:s\"\"\"\n\"M 42|05 35 17.3|-05 23 28\"\n",
	"Greek":               "name,α (J2000),δ (J2000)\nM 42,83.8221,-5.3911\n",
	"one column":          "name,coordinates\nM 42,\"83.8221, -5.3911\"\n",
	"packed":              "name,RA/Dec\nM 42,J053517.3-052328\n",
	"parts":               "Name,RAh,RAm,RAs,DE-,DEd,DEm,DEs\nM 42,5,35,17.3,-,5,23,28\n",
	"marks":               "main_id,R.A.,Decl.\nM 42,5ʰ 35ᵐ 17ˢ.3,−05° 23′ 28″\n",
	"compass":             "object,RAdeg,DEdeg\nM 42,83.8221,S 5.3911\n",
	"hours":               "name,RA (decimal hours),Dec\nM 42,5.58814,-5.3911\n",
	"radians":             "name,ra_rad,dec_rad\nM 42,1.462972,-0.094093\n",
	"degrees of arc":      "name,ra (d:m:s),dec\nM 42,83:49:19.5,-5.3911\n",
	"B1950":               "name,RA (B1950),Dec (B1950)\nM 42,05:32:49.8,-05:25:21\n",
	"an old epoch":        "name,ra,dec,epoch\nM 42,05:32:49.8,-05:25:21,1950.0\n",
	"Gaia's epoch":        "name,RA_ICRS,DE_ICRS,epoch\nM 42,83.8221,-5.3911,2016.0\n",
}

func TestTargetLists(t *testing.T) {
	for name, file := range targetLists {
		t.Run(name, func(t *testing.T) {
			jobs := read(t, file, observing()).Jobs
			if len(jobs) != 1 || jobs[0].ID != "M 42" || jobs[0].Target == nil {
				t.Fatalf("got %+v", jobs)
			}
			if at := jobs[0].Target; math.Hypot(at.RA-83.8221, at.Dec+5.3911) > 0.001 {
				t.Errorf("the target is at %v, %v", at.RA, at.Dec)
			}
		})
	}
}

func TestStarlistKeywordsAreColumns(t *testing.T) {
	jobs := read(t, "a 1 0 0 +1 0 0 2000 vmag=5\nb 2 0 0 2 0 0 2000 faint exptime=90 vmag=9\n", observing()).Jobs
	if *jobs[0].Duration != 600 || *jobs[1].Duration != 90 || jobs[1].Labels["vmag"] != "9" || jobs[1].Labels["comment"] != "faint" {
		t.Errorf("got %+v", jobs)
	}
}

func TestFaultyTargetLists(t *testing.T) {
	for file, phrase := range map[string]string{
		"a 1 0 0 +1 0 0 2000\nb 2 0 0\n":                                         "line 2",
		"a 1 0 0 +1 0 0 2000\nb 2 0 0 +1 0 0 APP\n":                              `f:2: column "ra": "APP"`,
		"name,ra,dec,epoch\na,1,1,J2000\nb,1,1,NOW\n":                            `f:3: column "ra": "NOW"`,
		"name ra dec mag exptime\na 1 1 5 60\nb 1 1 60\n":                        "f:3: the row has 4 cells and the header 5",
		"name ra dec\nM 42 1 1\n":                                                "f:2: the row has 4 cells and the header 3",
		ecsvOpening + "name ra\na 1\n":                                           "the header has 2 columns, and the ECSV metadata 1",
		ecsvOpening + "# - {name: ra\nname ra\na 1\n":                            "metadata is damaged",
		ecsvOpening + "# - {name: start, unit: TDB}\nname start\na 2027-01-04\n": "TDB",
	} {
		wantRefusal(t, file, observing(), phrase)
	}
}
