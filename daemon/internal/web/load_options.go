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
	"reslot/internal/tableflags"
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
	typed := tableflags.Flags{
		Map: query["map"], Set: query["set"], Site: query.Get("site"), Hours: query.Get("hours"), Start: query.Get("start"), End: query.Get("end"),
	}
	if options.Map, options.Set, err = typed.Read(now); err != nil {
		return options, refusef(http.StatusBadRequest, "%v", err)
	}
	return options, nil
}
