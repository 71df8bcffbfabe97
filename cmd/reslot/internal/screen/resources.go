package screen

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"reslot/cmd/reslot/internal/view"
	"reslot/schedule"
)

const outagesShown = 3

// uses gives each resource's use over the filter's day, or else over the whole plan, and its outages to come.
func (s *Screen) uses(p *schedule.Problem, filter view.Filter) {
	period, ahead := view.Extent(p), view.Period{Start: nowOf(p).Unix(), End: math.MaxInt64}
	if filter.Period != nil {
		period, ahead = *filter.Period, *filter.Period
	}
	rows := [][]Span{heading("RESOURCE", "USE", "OUTAGES")}
	for _, use := range view.Uses(p, period) {
		outages := s.outages(use.Resource, ahead, nowOf(p))
		if !filter.HasResource(use.ID) || use.Stock != nil && use.Held == 0 && outages.text == "" {
			continue
		}
		share := "-"
		if use.Open > 0 {
			share = fmt.Sprintf("%.0f%%", 100*use.Held/use.Open)
		}
		rows = append(rows, []Span{Plain(use.ID), figure(share), outages})
	}
	s.section(rows)
}

// outages is red if one is in effect now.
func (s *Screen) outages(r *schedule.Resource, period view.Period, now schedule.Instant) Span {
	var words []string
	ink := Yellow
	byStart := func(a, b schedule.Outage) int { return cmp.Compare(a.Start.Unix(), b.Start.Unix()) }
	for _, outage := range slices.SortedStableFunc(slices.Values(r.Outages), byStart) {
		if period.Overlap(outage.Start.Unix(), outage.End.Or(math.MaxInt64)) == 0 {
			continue
		}
		if outage.Start.Unix() <= now.Unix() && now.Unix() < outage.End.Or(math.MaxInt64) {
			ink = Red
		}
		words = append(words, s.Outage(outage, now))
	}
	return ink.On(Listed(words, outagesShown))
}

// Outage writes "down from 10:00 until 12:00".
func (c Clock) Outage(outage schedule.Outage, now schedule.Instant) string {
	what, end := "down", "further notice"
	if outage.Amount != nil {
		what = Counted(*outage.Amount, "unit") + " down"
	}
	if !outage.End.IsZero() {
		end = c.Near(outage.End, now)
	}
	if outage.Expected > 0 {
		end = "about " + end
	}
	return fmt.Sprintf("%s from %s until %s", what, c.Near(outage.Start, now), end)
}

func (s *Screen) stocks(p *schedule.Problem, filter view.Filter) {
	rows := [][]Span{heading("STOCK", "NOW", "AT THE END", "HIGHEST", "MAX", "LOWEST")}
	for _, levels := range view.Stocks(p) {
		if !filter.HasResource(levels.ID) {
			continue
		}
		most := figure("-")
		if levels.Stock.Max != nil {
			most = figure(*levels.Stock.Max)
		}
		lowest := fmt.Sprintf("%d at %s", levels.Lowest, s.Near(p.Start.At(levels.LowestAt), nowOf(p)))
		rows = append(rows, []Span{Plain(levels.ID), figure(levels.Now), figure(levels.Last), figure(levels.Highest), most, Plain(lowest)})
	}
	s.section(rows)
}

func (s *Screen) shares(p *schedule.Problem, filter view.Filter) {
	rows := [][]Span{heading("OWNER", "WORK", "FLOOR", "QUOTA", "STATE")}
	for _, share := range view.Shares(p) {
		if !filter.HasOwner(share.ID) {
			continue
		}
		floor, quota, state := "-", "-", ""
		if share.Floor > 0 {
			floor = Length(int64(share.Floor), p.Start)
		}
		if share.Quota != nil {
			quota = Length(int64(*share.Quota), p.Start)
		}
		if short := int64(share.Floor) - share.Work; short > 0 {
			state = Length(short, p.Start) + " short"
		}
		rows = append(rows, []Span{Plain(share.ID), figure(Length(share.Work, p.Start)), figure(floor), figure(quota), Red.On(state)})
	}
	s.section(rows)
}
