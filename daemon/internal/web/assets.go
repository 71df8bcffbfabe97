package web

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"time"

	"reslot/internal/schemas"
)

//go:embed openapi.yaml page
var files embed.FS

// mediaTypes stands in for the system's table, which on Windows may call a module plain text.
var mediaTypes = map[string]string{
	".css":  "text/css; charset=utf-8",
	".html": "text/html; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
	".yaml": "application/yaml",
}

func pageFiles() []route {
	routes := []route{{pattern: "GET /{$}", handler: asset("page/index.html"), open: true}}
	_ = fs.WalkDir(files, "page", func(name string, _ fs.DirEntry, _ error) error { // embedded files do not fail
		if kind := path.Ext(name); mediaTypes[kind] != "" && kind != ".html" {
			routes = append(routes, route{pattern: "GET /" + name, handler: asset(name), open: true})
		}
		return nil
	})
	return routes
}

// asset serves an embedded file. Browsers keep it but ask each time, so a new binary brings a new page.
func asset(name string) http.Handler {
	content, err := files.ReadFile(name)
	if err != nil {
		panic(err) // it was embedded by that name
	}
	tag := fmt.Sprintf(`"%.12x"`, sha256.Sum256(content))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", mediaTypes[path.Ext(name)])
		w.Header().Set("Cache-Control", "no-cache")
		w.Header().Set("ETag", tag)
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	})
}

// schema serves the JSON Schemas that openapi.yaml refers to.
func (s *server) schema(w http.ResponseWriter, r *http.Request) {
	schema, err := schemas.JSON(strings.TrimSuffix(r.PathValue("file"), ".json"))
	if err != nil {
		s.refuse(w, r, refusef(http.StatusNotFound, "%v", err))
		return
	}
	w.Header().Set("Content-Type", "application/schema+json")
	_, _ = w.Write(schema)
}
