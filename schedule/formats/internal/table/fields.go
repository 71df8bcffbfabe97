package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// kind is what a field's cells hold.
type kind int

const (
	words kind = iota
	number
	length
	angle
	instant
)

// field is something that a column can say.
type field struct {
	name string
	kind kind
	// headers mean the field, as its name does. Two columns with such headers are ambiguous.
	headers string
	// fallbacks mean the field if no column has one of the headers; the earliest here wins.
	fallbacks string
}

// schema is the fields of one kind of table.
type schema struct {
	prefix string // of the fields' names in --map and --set
	fields []field
	// meanings gives, by the key of a header, its field and its rank: 0 for headers, then the fallbacks.
	meanings map[string]meaning
}

type meaning struct {
	field *field
	rank  int
}

var jobSchema = newSchema("", []field{
	{"id", words, "", "unique_id job_id task_id obs_id observation_id request_id job job_no job_number task name job_name task_name " +
		"activity observation target target_name object star star_name order order_id order_no order_number work_order title"},
	{"step", words, "", "step_no op_no operation_no operation_number sequence seq op operation"},
	{"duration", length, "dur processing_time process_time run_time work_time",
		"exptime exposure exposure_time texp hours hrs minutes mins seconds days length time"},
	{"min_duration", length, "minimum_duration", ""},
	{"setup", length, "setup_time overhead", ""},
	{"teardown", length, "teardown_time cleanup cleanup_time", ""},
	{"priority", number, "prio", "importance worth"},
	{"penalty", number, "", ""},
	{"needs", words, "need resource resources requires resource_id machine machines machine_id work_center work_centre " +
		"workstation station telescope antenna equipment operator worker room", ""},
	{"any", words, "any_of alternatives alternative alternative_machines eligible eligible_machines eligible_resources", ""},
	{"amount", number, "resource_amount", ""},
	{"release", instant, "release_date release_time earliest earliest_start not_before window_start available_from ready",
		"start start_time start_date from"},
	{"deadline", instant, "latest latest_end latest_finish not_after window_end available_until", "end end_time end_date finish stop until to"},
	{"due", instant, "due_date due_time due_by", ""},
	{"pin", instant, "pinned_start fixed_start fixed_time", ""},
	{"after", words, "predecessor predecessors depends_on dependencies dependency follows", ""},
	{"min_gap", length, "minimum_gap", "gap lag cadence interval visit_gap spacing"},
	{"max_gap", length, "maximum_gap max_lag", ""},
	{"gap_from", words, "", ""},
	{"visits", number, "n_visits num_visits number_of_visits", ""},
	{"group", words, "group_id", ""},
	{"family", words, "product_family setup_family", ""},
	{"preempts", words, "preempt", ""},
	{"active", words, "enabled", ""},
	{"ra", angle, "right_ascension ra_j2000 ra2000", ""},
	{"dec", angle, "declination decl dec_j2000 de_j2000 dec2000", ""},
	{"min_altitude", angle, "minimum_altitude min_alt min_elevation minimum_elevation", ""},
	{"max_airmass", number, "maximum_airmass airmass_limit", ""},
	{"max_sun_altitude", angle, "maximum_sun_altitude", ""},
	{"min_moon_distance", angle, "minimum_moon_distance min_moon_separation minimum_moon_separation min_moon_sep", ""},
	{"airmass_penalty", number, "", ""},
})

var resourceSchema = newSchema("resource.", []field{
	{"id", words, "", "resource resource_id machine machine_id telescope antenna work_center work_centre station room name"},
	{"capacity", number, "", "units count quantity"},
	{"date", instant, "", "night"},
	{"start", instant, "start_time start_date from begin open opens available_from window_start", ""},
	{"end", instant, "end_time end_date stop stop_time to until close closes available_until window_end", ""},
	{"days", words, "weekdays weekday day", ""},
	{"hours", words, "opening_hours working_hours", "shifts shift availability"},
	{"outage_start", instant, "down_from maintenance_start", ""},
	{"outage_end", instant, "down_until maintenance_end", ""},
	{"changeover", length, "changeover_time", ""},
	{"slew_rate", number, "", ""},
	{"settle", length, "settle_time", ""},
	{"lat", angle, "latitude", ""},
	{"lon", angle, "longitude long lng", ""},
	{"elevation", number, "elev height altitude", ""},
})

// problemSchema has no table: its fields come from --set alone.
var problemSchema = newSchema("problem.", []field{
	{name: "name"}, {name: "clock"},
	{name: "start", kind: instant}, {name: "end", kind: instant},
	{name: "notice", kind: length}, {name: "freeze", kind: length}, {name: "slack", kind: length},
	{name: "weights.move", kind: number}, {name: "weights.shift", kind: number}, {name: "weights.late", kind: number},
	{name: "weights.makespan", kind: number}, {name: "weights.penalty", kind: number}, {name: "weights.lost", kind: number},
})

func newSchema(prefix string, fields []field) *schema {
	s := &schema{prefix: prefix, fields: fields, meanings: map[string]meaning{}}
	for i := range fields {
		f := &fields[i]
		for header := range strings.FieldsSeq(f.name + " " + f.headers) {
			s.meanings[key(header)] = meaning{f, 0}
		}
		for rank, header := range strings.Fields(f.fallbacks) {
			s.meanings[key(header)] = meaning{f, 1 + rank}
		}
	}
	return s
}

// label spells a header in lower case, with its words joined by underscores.
func label(header string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(norm.NFC.String(header)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r)
	}), "_")
}

// folded spells a resource or a family so that "Lathe" in one row and "lathe." in the next are the same.
func folded(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII }) { // folding is slow, even of nothing
		name = width.Fold.String(name)
	}
	return strings.TrimSuffix(strings.ToLower(name), ".")
}

// key spells a header so that "Due date", "due_date" and "DueDate" are the same.
func key(header string) string { return strings.ReplaceAll(label(header), "_", "") }

var (
	bracketed = regexp.MustCompile(`(?s)^(.*?)\s*[(\[]([^()\[\]]*)[)\]]\W*$`)
	// lastWord finds the "min" of "duration_min", "durationMin" and "Duration in min".
	lastWord = regexp.MustCompile(`^(.*?)(?:[\W_]+(?i:in)[\W_]+(\pL+)|[\W_]+(\pL+)|(\p{Lu}\p{Ll}*|UTC))\W*$`)
	// otherQualifiers may end a header, as units of time may.
	otherQualifiers = []string{"deg", "degrees", "utc", "ut", "gmt", "local", "j2000"}
)

func isQualifier(word string) bool {
	return unitOf(word) != 0 || slices.Contains(otherQualifiers, word)
}

// qualified splits a header into its name and what it says of the values: a unit, a zone or a layout.
func qualified(header string) (name, qualifier string) {
	if match := bracketed.FindStringSubmatch(header); match != nil {
		return match[1], match[2]
	}
	if match := lastWord.FindStringSubmatch(header); match != nil {
		if word := key(match[2] + match[3] + match[4]); isQualifier(word) {
			return match[1], word
		}
	}
	return header, ""
}

// meaning returns what a header usually means. Its field is nil if there is no such thing.
func (s *schema) meaning(header string) meaning {
	if m, ok := s.meanings[key(header)]; ok {
		return m
	}
	name, _ := qualified(header)
	return s.meanings[key(name)]
}
