// Package modelfile reads constraint problems, and assignments to start from, in JSON or YAML.
package modelfile

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"reslot/internal/document"
	"reslot/internal/notation"
	"reslot/internal/suggest"
	"reslot/repair/csp"
)

// Value is a word or, if Word is empty, a number.
type Value struct {
	Word   string
	Number int
}

func (v Value) String() string {
	if v.Word == "" {
		return strconv.Itoa(v.Number)
	}
	return v.Word
}

// Model is a problem with the names that its file gave.
type Model struct {
	Problem  csp.Problem
	Strategy csp.Strategy // empty if the file names none
	Names    []string     // of the variables, in the file's order

	variables map[string]int // in one Unicode form, since editors differ in how they save accents
	domains   [][]int        // sorted
	words     []string
	codes     map[string]int // of the words: above every number
}

// Parse reads the model in the file called name.
func Parse(data []byte, name string) (*Model, error) {
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("%s: the file has %d bytes; the limit is %d", name, len(data), maxFileBytes)
	}
	doc, err := document.Open(data, name)
	if err != nil {
		return nil, err
	}
	var f file
	if err := doc.Read(name, func(r *document.Reader) { fileFields.ReadRequiring(r, &f, "variables") }); err != nil {
		return nil, err
	}
	b := builder{Model: &Model{Strategy: f.strategy, variables: map[string]int{}, codes: map[string]int{}}}
	b.build(&f)
	doc.Locate(&b.Report)
	if err := b.Err(name); err != nil {
		return nil, err
	}
	return b.Model, nil
}

// Value returns what a value of Problem stands for.
func (m *Model) Value(code int) Value {
	if code > maxNumber {
		return Value{Word: m.words[code-maxNumber-1]}
	}
	return Value{Number: code}
}

func (m *Model) variable(name string) (int, error) {
	v, ok := m.variables[norm.NFC.String(name)]
	if !ok {
		return 0, fmt.Errorf("no variable %s%s", notation.Quote(name), suggest.Hint(name, maps.Keys(m.variables)))
	}
	return v, nil
}

// code is the reverse of Value, for a value that v can take.
func (m *Model) code(v int, value Value) (int, error) {
	code, known, shown, hint := value.Number, true, value.String(), ""
	if value.Word != "" {
		code, known = m.codes[value.Word]
	}
	if _, found := slices.BinarySearch(m.domains[v], code); found && known {
		return code, nil
	}
	if value.Word != "" {
		var words []string
		for _, code := range m.domains[v] {
			words = append(words, m.Value(code).String())
		}
		shown, hint = notation.Quote(value.Word), suggest.Hint(value.Word, slices.Values(words))
		if slices.Contains(words, value.Word) {
			hint = "; write the number without quotes"
		}
	}
	return 0, fmt.Errorf("%s has no value %s%s", notation.Quote(m.Names[v]), shown, hint)
}
