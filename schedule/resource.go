package schedule

// Resource is something that jobs hold while they run: an antenna, a person, a power supply.
type Resource struct {
	ID string `json:"id"`
	// Capacity is the units that can be in use at once. Default 1.
	Capacity *int `json:"capacity,omitzero"`
	// Windows is when it can be used. Nil is always, and empty is never.
	Windows []Window `json:"windows,omitzero"`
	// Hours narrows Windows to a week such as "Mon-Fri 08:00-12:00, 13:00-17:00", in the problem's Timezone.
	Hours string `json:"hours,omitzero"`
	// Closed lists dates in the problem's Timezone, such as "2027-12-25".
	Closed     []string    `json:"closed,omitzero"`
	Outages    []Outage    `json:"outages,omitzero"`
	Changeover *Changeover `json:"changeover,omitzero"`
	Slew       *Slew       `json:"slew,omitzero"`
	Site       *Site       `json:"site,omitzero"`
	Stock      *Stock      `json:"stock,omitzero"`
}

// Units returns the resource's capacity, or its default.
func (r *Resource) Units() int {
	if r.Capacity == nil {
		return 1
	}
	return *r.Capacity
}

// Outage takes some or all of a resource away for a time.
type Outage struct {
	ID    string  `json:"id,omitzero"`
	Start Instant `json:"start"`
	// End defaults to open: until restored.
	End Instant `json:"end,omitzero"`
	// Amount defaults to all of the resource.
	Amount *int `json:"amount,omitzero"`
	// Expected makes End a guess, which grows by this much whenever it comes with no restore.
	// End then defaults to Start + Expected.
	Expected Duration `json:"expected,omitzero"`
}

// Changeover is the least gap between one job's hold and the next, by the jobs' families.
type Changeover struct {
	// Default applies between different families that Matrix does not list.
	Default Duration `json:"default,omitzero"`
	// Matrix is keyed by the earlier job's family, then the later one's.
	Matrix map[string]map[string]Duration `json:"matrix,omitzero"`
}

// Slew is the time that a resource takes to turn from one job's target to the next.
type Slew struct {
	Rate   float64  `json:"rate"` // degrees a second
	Settle Duration `json:"settle,omitzero"`
}

// Stock is material, charge or storage. Its level never falls below 0, and no job takes it above Max.
// At one instant, what jobs give comes first, then Deliveries in their order, then what jobs take.
type Stock struct {
	// Level is what there is before any job or delivery.
	Level int64 `json:"level"`
	// Max defaults to none. What a delivery brings beyond it is lost.
	Max        *int64     `json:"max,omitzero"`
	Deliveries []Delivery `json:"deliveries,omitzero"`
}

// Delivery adds to a stock, or corrects its level.
type Delivery struct {
	// ID names the event that reported it, if one did.
	ID     string  `json:"id,omitzero"`
	At     Instant `json:"at"`
	Amount int64   `json:"amount"`
	// Counted makes Amount the level found at that time, in place of an addition to it.
	Counted bool `json:"counted,omitzero"`
}
