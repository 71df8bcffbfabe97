package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"reslot/internal/limits"
	"reslot/schedule"
	"reslot/schedule/formats"
)

// textFlags settle what any text file, of a problem or of events, can leave open.
type textFlags struct {
	Encoding string `group:"Reading files" placeholder:"NAME" help:"Encoding of text that is not UTF-8 or UTF-16, such as windows-1252."`
	Timezone zone   `group:"Reading files" placeholder:"ZONE" help:"Zone of times that name none: UTC, Europe/Berlin, -10:00 or Local."`
}

// inputFlags say how to read a problem.
type inputFlags struct {
	Format string `group:"Reading files" placeholder:"F" enum:"auto,json,yaml,csv,tsv,xlsx,jobshop,flexible,psplib,sadeh" default:"auto" help:"Format of the problem: ${enum}."`
	textFlags
	tableFlags
}

// readProblem reads a problem in any format from a file, or from standard input if path is "-".
func (f *inputFlags) readProblem(path string) (*schedule.Problem, error) {
	options := f.options()
	if f.Format != "auto" {
		options.Format = formats.Format(f.Format)
	}
	if err := f.addTo(&options); err != nil {
		return nil, err
	}
	data, name, err := readInput(path)
	if err != nil {
		return nil, err
	}
	return formats.Read(data, name, options)
}

// readEvents reads the events of a file, or of standard input if path is "-".
func (f *textFlags) readEvents(path string) ([]formats.EventLine, error) {
	data, name, err := readInput(path)
	if err != nil {
		return nil, err
	}
	return formats.ReadEvents(data, name, f.options())
}

func (f *textFlags) options() formats.Options {
	return formats.Options{Encoding: f.Encoding, Timezone: f.Timezone.location}
}

// readInput stops just past the limit on a file's size, which the formats then refuse.
func readInput(path string) (data []byte, name string, err error) {
	file, name := os.Stdin, "stdin"
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, "", err
		}
		defer file.Close()
		name = path
	}
	content := new(bytes.Buffer)
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		if info.Size() > limits.FileBytes {
			return nil, "", fmt.Errorf("%s: the file has %d bytes; the limit is %d", name, info.Size(), limits.FileBytes)
		}
		content = bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead)) // Grow would first write zeros all over it
	}
	_, err = content.ReadFrom(io.LimitReader(file, limits.FileBytes+1))
	return content.Bytes(), name, err
}

// zone is the value of --timezone.
type zone struct{ location *time.Location }

var zoneOffset = regexp.MustCompile(`^(?:UTC|GMT)?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?$`)

func (z *zone) UnmarshalText(text []byte) (err error) {
	name := string(text)
	upper := strings.ToUpper(name)
	switch offset := zoneOffset.FindStringSubmatch(upper); {
	case offset != nil:
		hours, _ := strconv.Atoi(offset[1] + offset[2])
		minutes, _ := strconv.Atoi(offset[1] + "0" + offset[3])
		z.location = time.FixedZone(name, hours*3600+minutes*60)
	case upper == "UTC" || upper == "Z":
		z.location = time.UTC
	case upper == "LOCAL":
		z.location = time.Local
	default:
		if z.location, err = time.LoadLocation(name); err != nil {
			return fmt.Errorf("unknown time zone %q; write UTC, a name such as Europe/Berlin, or an offset such as +01:00", name)
		}
	}
	return nil
}
