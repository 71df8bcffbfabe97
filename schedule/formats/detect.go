package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"reslot/schedule/formats/internal/benchmark"
	"reslot/schedule/formats/internal/table"
)

const (
	// eitherShop is a job shop or a flexible one, which only all of its numbers can tell.
	eitherShop   Format = "shop"
	foreignTable Format = "a table that is not read"
	unrecognised Format = "unrecognised"
)

var (
	markupTag = regexp.MustCompile(`\A\s*<[?!a-zA-Z][^<]*>\s*<`)
	ipacTypes = regexp.MustCompile(`(?m)^\|(?: *(?:char|double|float|real|int|long) *\|){2,}\s*$`)
	yamlKey   = regexp.MustCompile(`(?m)^\s*(["']?\w+["']?\s*:(\s|$)|[\[{]|- )|\A\s*\z`)
	delimited = regexp.MustCompile(`(?m)^[^#\n]*\pL.*[,;\t|].*\n.*[,;\t|]`)
	yamlList  = regexp.MustCompile(`(?m)^\s*["']?(jobs|resources)["']?\s*:\s*($|[\[#&*])`)
)

// detect tells the format of a text from how it begins. mapped says that the options describe a table.
func detect(data []byte, mapped bool) Format {
	opening := string(table.Opening(data))
	switch {
	case benchmark.IsSadeh(opening):
		return Sadeh
	case strings.HasPrefix(strings.TrimSpace(opening), "{"):
		return JSON
	case markupTag.MatchString(opening) || ipacTypes.MatchString(opening):
		return foreignTable
	case yamlList.MatchString(opening):
		return YAML
	case benchmark.IsProject(opening):
		return PSPLIB
	case mapped || table.IsTable(data):
		return CSV
	case benchmark.IsShop(opening):
		return eitherShop
	case yamlKey.MatchString(opening):
		return YAML
	case delimited.MatchString(opening):
		return CSV
	}
	return unrecognised
}

func nameForeignTable(data []byte) error {
	kind := "XML or HTML"
	switch opening := table.Opening(data); {
	case bytes.Contains(opening, []byte("<VOTABLE")):
		kind = "a VOTable"
	case ipacTypes.Match(opening):
		kind = "an IPAC table"
	}
	return fmt.Errorf("this is %s, which reslot does not read; save the table as CSV, ECSV or xlsx", kind)
}
