package table

import (
	"strings"

	"reslot/schedule/formats/internal/cell"
)

// field is something that a column can say.
type field struct {
	name string
	kind cell.Kind
	// headers mean the field, as its name does. Two columns with such headers are ambiguous.
	headers string
	// fallbacks mean the field if no column has one of the headers; the earliest here wins. Those that
	// end in a question mark often mean something else, and are only guesses.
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
	guess bool
}

var jobSchema = newSchema("", []field{
	{"id", cell.Text, "", "unique_id job_id task_id obs_id observation_id request_id job job_no job_number task name job_name task_name " +
		"activity observation target target_name object star star_name order order_id order_no order_number work_order title " +
		"activity_id work_order_id work_order_no work_order_number wo wo_id wo_no wo_number production_order " +
		"identifier main_id object_name obj_name source_name target_id object_id source_id designation source?"},
	{"step", cell.Text, "", "step_no step_number sequence seq seq_no sequence_no sequence_number op_seq operation_seq operation_sequence " +
		"op_no operation_no operation_number op operation op_id operation_id"},
	{"outline", cell.Text, "outline_level", "outline_number"},
	{"duration", cell.Length, "dur processing_time process_time run_time work_time",
		"original_duration planned_duration estimated_duration est_duration exptime exposure exposure_time texp integration_time " +
			"hours hrs estimated_hours est_hours planned_hours minutes mins seconds days? length? time?"},
	{"min_duration", cell.Length, "minimum_duration", ""},
	{"setup", cell.Length, "setup_time overhead", ""},
	{"teardown", cell.Length, "teardown_time cleanup cleanup_time", ""},
	{"priority", cell.Number, "prio", "importance? worth?"},
	{"penalty", cell.Number, "", ""},
	{"needs", cell.Text, "need resource resources requires resource_id machine machines machine_id work_center work_centre " +
		"workstation station telescope antenna equipment operator worker room",
		"resource_names resource_name work_center_id work_centre_id machine_no machine_name"},
	{"any", cell.Text, "any_of alternatives alternative alternative_machines eligible eligible_machines eligible_resources", ""},
	{"amount", cell.Number, "resource_amount", ""},
	{"release", cell.Instant, "release_date release_time earliest earliest_start not_before window_start available_from ready",
		"start start_time start_date begin begin_date mjd_start mjd_begin jd_start utc_start ut_start from?"},
	{"deadline", cell.Instant, "latest latest_end latest_finish not_after window_end available_until",
		"end end_time end_date finish finish_time finish_date stop stop_time mjd_end jd_end utc_end ut_end until to?"},
	{"due", cell.Instant, "due_date due_time due_by", ""},
	{"pin", cell.Instant, "pinned_start fixed_start fixed_time", ""},
	{"after", cell.Text, "predecessor predecessors depends_on dependencies dependency follows", ""},
	{"min_gap", cell.Length, "minimum_gap", "gap lag visit_gap cadence? interval? spacing?"},
	{"max_gap", cell.Length, "maximum_gap max_lag", ""},
	{"gap_from", cell.Text, "", ""},
	{"visits", cell.Number, "n_visits num_visits number_of_visits", ""},
	{"group", cell.Text, "group_id", ""},
	{"family", cell.Text, "product_family setup_family", ""},
	{"preempts", cell.Text, "preempt", ""},
	{"asap", cell.Text, "", "asap?"},
	{"pause", cell.Text, "pausable can_pause", "pause?"},
	{"split", cell.Length, "min_split min_piece", "split?"},
	{"max_pieces", cell.Number, "split_pieces", ""},
	{"takes", cell.Text, "", "takes?"},
	{"gives", cell.Text, "", ""},
	{"owner", cell.Text, "", ""},
	{"owner_quota", cell.Length, "", ""},
	{"owner_floor", cell.Length, "", ""},
	{"active", cell.Text, "enabled", ""},
	{"ra", cell.RA, "right_ascension", "raj alpha_j2000 target_ra obj_ra s_ra coord_ra coords_ra skycoord_ra α"},
	{"dec", cell.Dec, "declination decl", "decj delta_j2000 target_dec obj_dec s_dec coord_dec coords_dec skycoord_dec de? δ?"},
	{"position", cell.Position, "ra_dec", "coord1 skycoord coord? coords? coordinates? position?"},
	{"tle", cell.Text, "tle1 tle_line1", ""},
	{"tle2", cell.Text, "tle_line2", ""},
	{"min_altitude", cell.Angle, "minimum_altitude min_alt min_elevation minimum_elevation", ""},
	{"max_airmass", cell.Number, "maximum_airmass airmass_limit airmass_max", ""},
	{"max_sun_altitude", cell.Angle, "maximum_sun_altitude", ""},
	{"min_moon_distance", cell.Angle, "minimum_moon_distance min_moon_separation minimum_moon_separation min_moon_sep", ""},
	{"min_sun_altitude", cell.Angle, "minimum_sun_altitude", ""},
	{"min_sun_distance", cell.Angle, "minimum_sun_distance min_sun_separation minimum_sun_separation", ""},
	{"max_moon_illumination", cell.Fraction, "maximum_moon_illumination max_moon_illum max_lunar_phase", ""},
	{"phase_epoch", cell.Instant, "", ""},
	{"phase_period", cell.Length, "", ""},
	{"phase_from", cell.Fraction, "", ""},
	{"phase_to", cell.Fraction, "", ""},
	{"airmass_penalty", cell.Number, "", ""},
})

var resourceSchema = newSchema("resource.", []field{
	{"id", cell.Text, "", "resource resource_id machine machine_id telescope antenna work_center work_centre station room name"},
	{"capacity", cell.Number, "", "units? count? quantity?"},
	{"date", cell.Instant, "", "night"},
	{"start", cell.Instant, "start_time start_date from begin open opens available_from window_start", ""},
	{"end", cell.Instant, "end_time end_date stop stop_time to until close closes available_until window_end", ""},
	{"days", cell.Text, "weekdays weekday day", ""},
	{"hours", cell.Text, "opening_hours working_hours", "shifts? shift? availability?"},
	{"closed", cell.Instant, "closed_dates holidays", ""},
	{"outage_start", cell.Instant, "down_from maintenance_start", ""},
	{"outage_end", cell.Instant, "down_until maintenance_end", ""},
	{"changeover", cell.Length, "changeover_time", ""},
	{"slew_rate", cell.Rate, "", ""},
	{"settle", cell.Length, "settle_time", ""},
	{"lat", cell.Latitude, "latitude", ""},
	{"lon", cell.Longitude, "longitude long lng", ""},
	{"elevation", cell.Height, "elev height altitude", ""},
	{"horizon", cell.Text, "", ""},
	{"max_altitude", cell.Angle, "maximum_altitude max_elevation", ""},
	{"max_hour_angle", cell.HourAngle, "maximum_hour_angle max_ha", ""},
	{"stock", cell.Number, "stock_level", "on_hand"},
	{"max_stock", cell.Number, "stock_max", ""},
	{"delivery_at", cell.Instant, "delivery_date", ""},
	{"delivery_amount", cell.Number, "delivery_quantity", ""},
})

var problemSchema = newSchema("problem.", []field{
	{name: "name"}, {name: "clock"},
	{name: "start", kind: cell.Instant}, {name: "end", kind: cell.Instant},
	{name: "notice", kind: cell.Length}, {name: "freeze", kind: cell.Length}, {name: "slack", kind: cell.Length},
	{name: "grace", kind: cell.Length}, {name: "workday", kind: cell.Length},
	{name: "weights.move", kind: cell.Number}, {name: "weights.shift", kind: cell.Number}, {name: "weights.late", kind: cell.Number},
	{name: "weights.makespan", kind: cell.Number}, {name: "weights.penalty", kind: cell.Number}, {name: "weights.lost", kind: cell.Number},
})

func newSchema(prefix string, fields []field) *schema {
	s := &schema{prefix: prefix, fields: fields, meanings: map[string]meaning{}}
	for i := range fields {
		f := &fields[i]
		for header := range strings.FieldsSeq(f.name + " " + f.headers) {
			s.meanings[key(header)] = meaning{field: f}
		}
		for rank, header := range strings.Fields(f.fallbacks) {
			s.meanings[key(header)] = meaning{f, 1 + rank, strings.HasSuffix(header, "?")}
		}
	}
	return s
}
