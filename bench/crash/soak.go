//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"path/filepath"
	"strings"
	"time"

	"reslot/bench/internal/loopback"
	"reslot/events"
	"reslot/schedule"
)

const soakName = "soak"

type soakTrial struct {
	Events int `default:"2000000" help:"How many events. Resident memory takes about a million to reach its level."`
	Live   int `default:"2000" help:"How many jobs there are at any time."`
	Rate   int `default:"4000" help:"The most events a second. NATS remembers two minutes of message ids, so a run must last well beyond that."`
}

// gauges are what has to level off, as the highest seen in a tenth of the run.
var gauges = [...]string{"Resident MB", "Schedule's file MB", "Streams MB", "Goroutines"}

type reading [len(gauges)]float64

// Run keeps adding a job and removing the oldest, with the daemon's default retention, in bursts of
// 1 to 400 events.
func (s *soakTrial) Run(ctx context.Context, l *lab) error {
	addresses, err := loopback.FreeAddresses(2)
	if err != nil {
		return err
	}
	daemon := l.daemon("daemon", "--listen", addresses[0], "--http", addresses[1])
	if err := daemon.start(); err != nil {
		return err
	}
	conn, err := dial(ctx, "nats://"+addresses[0])
	if err != nil {
		return err
	}
	defer conn.Close()
	client := events.NewClient(conn)
	empty := &schedule.Problem{Start: schedule.Tick(0), Resources: []schedule.Resource{{ID: "a"}, {ID: "b"}, {ID: "c"}}}
	if _, err := client.Load(ctx, soakName, empty); err != nil {
		return err
	}
	fmt.Printf("| Events | Seconds | %s |\n|%s\n", strings.Join(gauges[:], " | "), strings.Repeat("---|", 2+len(gauges)))
	var tenths [10]reading
	began, sent := time.Now(), 0
	for i := range tenths {
		for read := (time.Time{}); sent < s.Events*(i+1)/len(tenths); {
			if sent, err = s.sendBurst(ctx, client, sent); err != nil {
				return err
			}
			time.Sleep(time.Until(began.Add(time.Duration(sent) * time.Second / time.Duration(s.Rate))))
			if time.Since(read) > 500*time.Millisecond {
				if read, err = time.Now(), tenths[i].raise(addresses[1], daemon.data); err != nil {
					return err
				}
			}
		}
		r := tenths[i]
		fmt.Printf("| %d | %.0f | %.0f | %.0f | %.0f | %.0f |\n", sent, time.Since(began).Seconds(), r[0], r[1], r[2], r[3])
	}
	return levelled(tenths)
}

func (s *soakTrial) sendBurst(ctx context.Context, client *events.Client, sent int) (int, error) {
	var burst [][]byte
	for range 1 + sent*7919%400 {
		job, now := sent/2, sent/2*10
		event := fmt.Appendf(nil, `{"id":"e%d","at":%d,"type":"job.cancelled","job":"j%d"}`, sent, now, job-s.Live)
		if sent%2 == 0 {
			opens := now + 5*s.Live
			event = fmt.Appendf(nil, `{"id":"e%d","at":%d,"type":"job.added","job":{"id":"j%d","duration":%d,"needs":[{"any":["a","b","c"]}],"windows":[[%d,%d]]}}`,
				sent, now, job, 5+job%20, opens, opens+200)
		}
		if sent++; job >= s.Live || sent%2 == 1 {
			burst = append(burst, event)
		}
	}
	receipts, err := client.SendRaw(ctx, soakName, burst...)
	for _, receipt := range receipts {
		if receipt.Status != schedule.Applied {
			return sent, fmt.Errorf("an event was answered %+v", receipt)
		}
	}
	return sent, err
}

func (r *reading) raise(address, data string) error {
	response, err := http.Get("http://" + address + "/metrics")
	if err != nil {
		return err
	}
	defer response.Body.Close()
	metrics, err := io.ReadAll(response.Body)
	metric := func(name string) (value float64) {
		_, rest, _ := strings.Cut(string(metrics), "\n"+name+" ")
		if _, missing := fmt.Sscan(rest, &value); missing != nil {
			err = errors.Join(err, fmt.Errorf("the daemon has no metric %s", name))
		}
		return value
	}
	now := reading{
		metric("process_resident_memory_bytes") / 1e6, megabytesIn(filepath.Join(data, "schedules")),
		megabytesIn(filepath.Join(data, "nats")), metric("go_goroutines"),
	}
	for i := range r {
		r[i] = max(r[i], now[i])
	}
	return err
}

func megabytesIn(folder string) (total float64) {
	_ = filepath.WalkDir(folder, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil { // files come and go
			if info, err := entry.Info(); err == nil {
				total += float64(info.Size()) / 1e6
			}
		}
		return nil
	})
	return total
}

// levelled compares the last three tenths with the three before. What grew in step with the events would
// be 1.43 times as large.
func levelled(tenths [10]reading) (err error) {
	const allowance = 1.15
	for g, name := range gauges {
		before, last := max(tenths[4][g], tenths[5][g], tenths[6][g]), max(tenths[7][g], tenths[8][g], tenths[9][g])
		if last > allowance*before {
			err = errors.Join(err, fmt.Errorf("%s grew from %.0f to %.0f", name, before, last))
		}
	}
	return err
}
