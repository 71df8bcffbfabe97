// Package pyephem compares satellite passes with those of PyEphem, which Debian has as python3-ephem.
package pyephem

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"

	"reslot/schedule"
)

//go:embed passes.py
var script string

// Track is the passes that reslot finds for one satellite at one site.
type Track struct {
	TLE      [2]string     `json:"tle"`
	Site     schedule.Site `json:"site"`
	Altitude float64       `json:"altitude"`
	From     int64         `json:"from"`
	To       int64         `json:"to"`
	Passes   [][2]int64    `json:"passes"`
	// Scan asks for a look at each minute too, to find passes that reslot has missed. That is slow.
	Scan bool `json:"scan"`
}

// Verdict is how far PyEphem disagrees.
type Verdict struct {
	// Rises is how many seconds PyEphem's rise lies from each of reslot's.
	Rises []float64 `json:"rises"`
	// Grazing counts the passes that PyEphem has just under the altitude, by at most GrazingBy degrees.
	Grazing   int     `json:"grazing"`
	GrazingBy float64 `json:"grazing_by"`
	// Missed counts the minutes at which PyEphem sees a satellite, and no pass is within 10 seconds.
	Missed int `json:"missed"`
}

// Compare runs PyEphem, without refraction, on every rise.
func Compare(ctx context.Context, tracks []Track) (verdict Verdict, err error) {
	input, err := json.Marshal(tracks)
	if err != nil {
		return verdict, err
	}
	// Debian's packages serve only its own Python, which need not be first on the path.
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(ctx, python, "-c", "import ephem").Run() != nil {
			continue
		}
		var stderr bytes.Buffer
		command := exec.CommandContext(ctx, python, "-c", script)
		command.Stdin, command.Stderr = bytes.NewReader(input), &stderr
		output, err := command.Output()
		if err != nil {
			return verdict, fmt.Errorf("PyEphem: %s (%w)", bytes.TrimSpace(stderr.Bytes()), err)
		}
		err = json.Unmarshal(output, &verdict)
		return verdict, err
	}
	return verdict, errors.New("PyEphem is not installed; Debian has it as python3-ephem")
}
