package input

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"reslot/internal/limits"
	"reslot/schedule"
	"reslot/schedule/formats"
)

// largeFile is the size in bytes from which parsing a file twice is worth avoiding.
const largeFile = 1 << 20

// A File is a problem in any format, not yet parsed.
type File struct {
	Data    []byte
	name    string
	options formats.Options
}

// ReadFile reads a file, or standard input if path is "-".
func (f *Flags) ReadFile(path string) (file *File, err error) {
	file = &File{options: f.Options()}
	if f.Format != "auto" {
		file.options.Format = formats.Format(f.Format)
	}
	if err := f.addTo(&file.options); err != nil {
		return nil, err
	}
	file.Data, file.name, err = Read(path)
	return file, err
}

// Problem parses the file.
func (f *File) Problem() (*schedule.Problem, error) { return formats.Read(f.Data, f.name, f.options) }

// Settings returns the problem without its jobs, if the file is large, is JSON, and needs no flag to be understood.
// Otherwise, or if it finds any fault, it returns nil.
func (f *File) Settings() *schedule.Problem {
	if len(f.Data) < largeFile || f.options.Encoding != "" || f.options.Timezone != nil {
		return nil
	}
	members, ok := smallMembers(f.Data)
	if !ok {
		return nil
	}
	settings, err := formats.Read(fmt.Appendf(nil, "{%s}", bytes.Join(members, []byte(","))), f.name, f.options)
	if err != nil {
		return nil
	}
	return settings
}

// smallMembers returns the members of a JSON object, but for those that grow with the jobs. It is not ok for
// anything but a sound object with no more jobs than the limit.
func smallMembers(data []byte) (members [][]byte, ok bool) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(data), jsontext.AllowDuplicateNames(true))
	if opening, err := decoder.ReadToken(); err != nil || opening.Kind() != '{' {
		return nil, false
	}
	for decoder.PeekKind() == '"' {
		quoted, err := decoder.ReadValue()
		var value []byte
		switch name := string(quoted); {
		case err != nil:
		case name == `"jobs"` && decoder.PeekKind() == '[':
			err = skipJobs(decoder)
		case name == `"placements"` || name == `"reasons"`:
			_, err = decoder.ReadValue()
		default:
			value, err = decoder.ReadValue()
			members = append(members, fmt.Appendf(nil, "%s:%s", name, value))
		}
		if err != nil {
			return nil, false
		}
	}
	_, err := decoder.ReadToken()
	return members, err == nil && len(bytes.TrimSpace(data[decoder.InputOffset():])) == 0
}

func skipJobs(decoder *jsontext.Decoder) error {
	_, err := decoder.ReadToken()
	for jobs := 0; err == nil && jobs < limits.Jobs && decoder.PeekKind() != ']'; jobs++ {
		_, err = decoder.ReadValue()
	}
	if err != nil || decoder.PeekKind() != ']' {
		return errors.New("the jobs are too many, or no JSON")
	}
	_, err = decoder.ReadToken()
	return err
}

// NameIn puts the file's name before the faults that a daemon found in it, where that put the schedule's.
func (f *File) NameIn(err error, scheduleName string) error {
	if err == nil || !strings.HasPrefix(err.Error(), scheduleName+":") {
		return err
	}
	return errors.New(strings.ReplaceAll("\n"+err.Error(), "\n"+scheduleName+":", "\n"+f.name+":")[1:])
}
