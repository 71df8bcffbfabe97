package formats

import (
	"bytes"
	"errors"
	"regexp"
	"strings"

	"reslot/schedule/formats/internal/benchmark"
	"reslot/schedule/formats/internal/table"
)

const (
	// eitherShop is a job shop or a flexible one, which only all of its numbers can tell.
	eitherShop   Format = "shop"
	markup       Format = "XML or HTML"
	unrecognised Format = "unrecognised"
)

var (
	markupTag = regexp.MustCompile(`\A\s*<[?!a-zA-Z][^<]*>\s*<`)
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
	case markupTag.MatchString(opening):
		return markup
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

func describeMarkup(data []byte) error {
	if bytes.Contains(table.Opening(data), []byte("<VOTABLE")) {
		return errors.New("this is a VOTable, which reslot does not read; save it as ECSV or CSV, as TOPCAT and astropy can")
	}
	return errors.New("this is XML or HTML, which reslot does not read; save the table as CSV or xlsx")
}
