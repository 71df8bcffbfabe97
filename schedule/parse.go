package schedule

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"reslot/internal/document"
	"reslot/internal/limits"
	"reslot/internal/notation"
)

// Parse reads a problem file, as JSON or YAML in UTF-8, UTF-16 or UTF-32, and normalises it as
// Problem.Normalize does. name is the file's name: it gives the default Name, and begins each line of
// an error, before the line number, the path and the cause. A date must have a time zone,
// unless the file has a Timezone.
func Parse(data []byte, name string) (*Problem, error) { return ParseInZone(data, name, nil) }

// ParseInZone is Parse for a file whose dates may leave out their time zone. A Timezone in the file comes first.
func ParseInZone(data []byte, name string, zone *time.Location) (*Problem, error) {
	file := cmp.Or(name, "problem")
	doc, err := document.Open(data, file)
	if err != nil {
		return nil, err
	}
	if doc.Zone, err = ownZone(doc, file); err != nil {
		return nil, err
	}
	doc.Zone = cmp.Or(doc.Zone, zone)
	p := &Problem{Resources: []Resource{}, Jobs: []Job{}}
	if err := doc.Read(file, func(r *reader) { problemFields.Read(r, p) }); err != nil {
		return nil, err
	}
	p.Name = cmp.Or(p.Name, nameFromFile(name))
	v := validator{start: p.Start}
	if v.normalize(p); v.Len() > 0 {
		doc.Locate(&v.Report)
		return nil, v.Err(file)
	}
	return p, nil
}

// ownZone finds a file's timezone ahead of its dates, since it may be written after them.
func ownZone(doc document.Document, file string) (zone *time.Location, err error) {
	if !doc.Mentions(`"timezone"`) {
		return nil, nil //nolint:nilnil // a file need not have a zone
	}
	_ = doc.Read(file, func(r *reader) { // any other fault is for the full reading to report
		r.Members(func(name []byte) {
			if string(name) != "timezone" || r.Kind() != document.TextKind {
				r.Raw()
				return
			}
			var unknown error
			text := r.Text()
			if zone, unknown = notation.Zone(text); unknown != nil && text != "" {
				r.Enter("timezone")
				r.Failf("%v", unknown)
				r.Leave()
				err = r.Err(file)
			}
		})
	})
	return zone, err
}

var notInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// nameFromFile makes a schedule's name from a path: "plans/week 10.yaml" gives "week-10".
func nameFromFile(path string) string {
	base := filepath.Base(path)
	name := strings.Trim(notInName.ReplaceAllString(strings.TrimSuffix(base, filepath.Ext(base)), "-"), "-")
	return name[:min(len(name), limits.NameBytes)]
}

// Normalize does for a problem built in Go what Parse does for a file. It replaces each job that has a
// cadence by its visits, completes bare observations as Job.DefaultToSites does, puts every instant in
// the form of Start, spells the accents in references as their ids do, and validates.
// It changes p, and the jobs and resources that p holds.
func (p *Problem) Normalize() error {
	var v validator
	v.normalize(p)
	return v.Err("")
}

func (v *validator) normalize(p *Problem) {
	p.respell()
	var sited []string
	for _, resource := range p.Resources {
		if resource.Site != nil {
			sited = append(sited, resource.ID)
		}
	}
	for i := range p.Jobs {
		p.Jobs[i].DefaultToSites(sited)
	}
	if v.definitions(p); v.Len() == 0 {
		p.Jobs = v.expandCadences(p.Jobs)
		p.conform()
	} else if slices.ContainsFunc(p.Jobs, hasCadence) {
		return // references to visits cannot be judged without the visits
	}
	v.references(p)
}
