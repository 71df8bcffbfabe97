package web

import (
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var importedFile = regexp.MustCompile(`(?m)^(?:import|export|}) [^;(]*?"(\.[^"]+)";$`)

// pageImports returns what each of the page's modules imports.
func pageImports(t *testing.T) map[string][]string {
	t.Helper()
	imports := map[string][]string{}
	err := fs.WalkDir(files, "page", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".js" {
			return err
		}
		source, err := files.ReadFile(name)
		for _, match := range importedFile.FindAllStringSubmatch(string(source), -1) {
			imports[name] = append(imports[name], path.Join(path.Dir(name), match[1]))
		}
		return err
	})
	if err != nil || !slices.Contains(imports["page/main.js"], "page/state.js") {
		t.Fatalf("cannot read the imports: found %v: %v", imports, err)
	}
	return imports
}

func TestThePagesImportsHaveNoCycle(t *testing.T) {
	imports := pageImports(t)
	done := map[string]bool{}
	var visit func(trail []string, module string)
	visit = func(trail []string, module string) {
		if i := slices.Index(trail, module); i >= 0 {
			t.Fatalf("a cycle: %s imports %s", strings.Join(trail[i:], " imports "), module)
		}
		if done[module] {
			return
		}
		for _, imported := range imports[module] {
			visit(append(trail, module), imported)
		}
		done[module] = true
	}
	for module := range imports {
		visit(nil, module)
	}
}

func TestThePagesFoldersImportOneWay(t *testing.T) {
	order := []string{"page/model", "page/net", "page/draw", "page/actions", "page/forms", "page/ui"}
	for module, imported := range pageImports(t) {
		own := slices.Index(order, path.Dir(module))
		for _, other := range imported {
			if own >= 0 && slices.Index(order, path.Dir(other)) > own {
				t.Errorf("%s imports %s; a folder may import only those before it in %v", module, other, order)
			}
		}
	}
}
