// Package tableflags reads what a user says about a job table, as flags of a command or as parameters of a load over HTTP.
package tableflags

import (
	"fmt"
	"strings"
	"time"
)

// Flags are as they were typed. Site, Hours, Start and End each stand for a Set.
type Flags struct {
	Map, Set                []string
	Site, Hours, Start, End string
}

// Read returns the column or formula of each mapped field, and the value of each that is set.
func (f Flags) Read(now time.Time) (mapped, set map[string]string, err error) {
	if mapped, err = assignments("--map", "FIELD=COLUMN", f.Map); err != nil {
		return nil, nil, err
	}
	if set, err = assignments("--set", "FIELD=VALUE", f.Set); err != nil {
		return nil, nil, err
	}
	values := map[string]string{"problem.start": f.Start, "problem.end": f.End, "resource.hours": f.Hours}
	if f.Start == "now" {
		values["problem.start"] = now.UTC().Format(time.RFC3339)
	}
	if f.Site != "" {
		parts := strings.Split(f.Site, ",")
		if len(parts) < 2 || len(parts) > 3 {
			return nil, nil, fmt.Errorf("--site is LAT,LON or LAT,LON,METRES, such as 19.826N,155.4747W, not %q", f.Site)
		}
		for i, part := range parts {
			values[[]string{"resource.lat", "resource.lon", "resource.elevation"}[i]] = part
		}
	}
	for field, value := range values {
		if value = strings.TrimSpace(value); value != "" {
			set[field] = value
		}
	}
	return mapped, set, nil
}

func assignments(flag, form string, given []string) (map[string]string, error) {
	values := map[string]string{}
	for _, assignment := range given {
		field, value, ok := strings.Cut(assignment, "=")
		if !ok {
			return nil, fmt.Errorf("%s takes %s, not %q", flag, form, assignment)
		}
		field = strings.ToLower(strings.TrimSpace(field))
		if _, repeated := values[field]; repeated {
			return nil, fmt.Errorf("%s gives %q twice", flag, field)
		}
		values[field] = strings.TrimSpace(value)
	}
	return values, nil
}
