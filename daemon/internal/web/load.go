package web

import (
	"cmp"
	"errors"
	"io"
	"mime"
	"net/http"
	"time"

	"reslot/events"
	"reslot/schedule/formats"
)

// reading tells how a file was understood, whether or not it could be loaded.
type reading struct {
	Columns []formats.Column `json:"columns,omitempty"`
	Notes   []string         `json:"notes,omitempty"`
}

type loaded struct {
	*events.Revision
	reading
	ReadJobs int `json:"read_jobs"`
}

// withFile bounds the size of a file, and the time that it may take to come.
func withFile(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.Body = http.MaxBytesReader(w, r.Body, maxFileBytes)
		_ = http.NewResponseController(w).SetReadDeadline(time.Now().Add(2 * answerTimeout))
		next.ServeHTTP(w, r)
	})
}

// load reads the body as "reslot load" reads a file, and gives it to the daemon.
func (s *server) load(r *http.Request, name string) (any, error) {
	how, options, err := loadOptions(r.URL.RawQuery, time.Now())
	if err != nil {
		return nil, err
	}
	file, resources, err := readFiles(r)
	if err != nil {
		return nil, err
	}
	var read reading
	options.Resources = resources
	options.Note = func(note string) { read.Notes = append(read.Notes, note) }
	options.Columns = func(columns []formats.Column) { read.Columns = append(read.Columns, columns...) }
	problem, err := formats.Read(file.Data, cmp.Or(file.Name, name), options)
	if err != nil {
		refused := refusef(http.StatusBadRequest, "%v", err)
		refused.reading = read
		return nil, refused
	}
	revision, err := s.Client.LoadWith(r.Context(), name, problem, how)
	if err != nil {
		refused := asRefusal(err)
		refused.reading = read
		return nil, refused
	}
	return loaded{revision, read, len(problem.Jobs)}, nil
}

// readFiles takes the body as the file, unless it is a form, which may bring a table of resources too.
func readFiles(r *http.Request) (file, resources *formats.File, err error) {
	if r.ContentLength > maxFileBytes {
		return nil, nil, unreadBody(&http.MaxBytesError{})
	}
	if encoding := r.Header.Get("Content-Encoding"); encoding != "" && encoding != "identity" {
		return nil, nil, refusef(http.StatusBadRequest, "Content-Encoding %q is not read; send the file as it is", encoding)
	}
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "multipart/form-data" {
		file, err = readFile("", r.Body)
		return file, nil, err
	}
	parts, err := r.MultipartReader()
	if err != nil {
		return nil, nil, unreadBody(err)
	}
	found := map[string]*formats.File{}
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) && found["file"] != nil {
			return found["file"], found["resources"], nil
		}
		if errors.Is(err, io.EOF) {
			return nil, nil, refusef(http.StatusBadRequest, `the form has no part named "file"`)
		}
		if err != nil {
			return nil, nil, unreadBody(err)
		}
		name := part.FormName()
		if name != "file" && name != "resources" || found[name] != nil {
			return nil, nil, refusef(http.StatusBadRequest, `the form has a part %q; it takes one "file" and one "resources", and options go in the query`, name)
		}
		if found[name], err = readFile(part.FileName(), part); err != nil {
			return nil, nil, err
		}
	}
}

func readFile(name string, from io.Reader) (*formats.File, error) {
	data, err := io.ReadAll(from)
	if err != nil {
		return nil, unreadBody(err)
	}
	if len(data) == 0 {
		return nil, refusef(http.StatusBadRequest, "%s is empty", cmp.Or(name, "the body"))
	}
	return &formats.File{Name: name, Data: data}, nil
}

func unreadBody(err error) error {
	if _, over := errors.AsType[*http.MaxBytesError](err); over {
		return refusef(http.StatusRequestEntityTooLarge, `a load over HTTP takes at most %d MiB; "reslot load" takes more`, maxFileBytes>>20)
	}
	return refusef(http.StatusBadRequest, "cannot read the body: %v", err)
}
