package web

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"reslot/events"
	"reslot/internal/notation"
	"reslot/schedule/formats"
)

// loadParameters are named after the flags of "reslot load", which the readers' errors speak of.
var loadParameters = []string{
	"merge", "dry_run", "format", "encoding", "timezone", "map", "set", "site", "hours", "start", "end", "sheet", "dates", "decimal",
}

// loadOptions refuses a parameter that it does not know: a misspelt dry_run would replace the schedule.
func loadOptions(rawQuery string, now time.Time) (how events.LoadOptions, options formats.Options, err error) {
	query, err := url.ParseQuery(rawQuery)
	if err != nil {
		return how, options, refusef(http.StatusBadRequest, "cannot read the query: %v", err)
	}
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if !slices.Contains(loadParameters, name) {
			return how, options, refusef(http.StatusBadRequest, "unknown parameter %q; a load takes %s", name, strings.Join(loadParameters, ", "))
		}
	}
	if how.Merge, err = isOn(query, "merge"); err != nil {
		return how, options, err
	}
	if how.DryRun, err = isOn(query, "dry_run"); err != nil {
		return how, options, err
	}
	options, err = readOptions(query, now)
	return how, options, err
}

// isOn reads a switch, which is on if it is given with no value.
func isOn(query url.Values, name string) (bool, error) {
	text := query.Get(name)
	if text == "" {
		return query.Has(name), nil
	}
	on, err := strconv.ParseBool(text)
	if err != nil {
		return false, refusef(http.StatusBadRequest, "%s: want true or false, found %q", name, text)
	}
	return on, nil
}

func readOptions(query url.Values, now time.Time) (options formats.Options, err error) {
	options = formats.Options{
		Format: formats.Format(query.Get("format")), Encoding: query.Get("encoding"),
		Sheet: query.Get("sheet"), Dates: query.Get("dates"), Decimal: query.Get("decimal"),
	}
	if name := query.Get("timezone"); name != "" {
		if options.Timezone, err = notation.Zone(name); err != nil {
			return options, refusef(http.StatusBadRequest, "timezone: %v", err)
		}
	}
	if options.Map, err = assignments(query, "map"); err != nil {
		return options, err
	}
	if options.Set, err = assignments(query, "set"); err != nil {
		return options, err
	}
	short := map[string]string{"problem.start": query.Get("start"), "problem.end": query.Get("end"), "resource.hours": query.Get("hours")}
	if query.Get("start") == "now" {
		short["problem.start"] = now.UTC().Format(time.RFC3339)
	}
	if site := query.Get("site"); site != "" {
		parts := append(strings.Split(site, ","), "")
		if len(parts) < 3 || len(parts) > 4 {
			return options, refusef(http.StatusBadRequest, "site: want LAT,LON or LAT,LON,METRES, found %q", site)
		}
		short["resource.lat"], short["resource.lon"], short["resource.elevation"] = parts[0], parts[1], parts[2]
	}
	for field, value := range short {
		if value != "" {
			options.Set[field] = strings.TrimSpace(value)
		}
	}
	return options, nil
}

func assignments(query url.Values, name string) (map[string]string, error) {
	assigned := map[string]string{}
	for _, text := range query[name] {
		field, value, found := strings.Cut(text, "=")
		if !found {
			return nil, refusef(http.StatusBadRequest, `%s: want a field, "=" and its value or column, found %q`, name, text)
		}
		assigned[strings.TrimSpace(field)] = strings.TrimSpace(value)
	}
	return assigned, nil
}
