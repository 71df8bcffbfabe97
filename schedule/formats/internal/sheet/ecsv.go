package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v4"
)

// longestMetadata bounds the YAML of an ECSV file, which is held as a tree.
const longestMetadata = 4 << 20

// IsECSV reports whether text begins as astropy's enhanced CSV does.
func IsECSV(text []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(text, "\" \r\n"), []byte("# %ECSV"))
}

// ECSV reads a table whose comments declare, in YAML, its delimiter and each column's unit, frame and time scale.
func ECSV(data []byte) (Sheet, error) {
	meta, err := ecsvMetadata(data)
	if err != nil {
		return Sheet{}, err
	}
	delimiter := byte(' ')
	if declared := member(meta, "delimiter").Value; declared != "" {
		delimiter = declared[0]
	}
	s, err := Split(data, delimiter)
	if s.Rows = slices.DeleteFunc(s.Rows, Row.IsComment); err != nil || len(s.Rows) == 0 {
		return s, err
	}
	header, columns := s.Rows[0], member(meta, "datatype").Content
	if len(header.Cells) != len(columns) {
		return s, fmt.Errorf("line %d: the header has %d columns, and the ECSV metadata %d", header.Line, len(header.Cells), len(columns))
	}
	serialized := member(member(meta, "meta"), "__serialized_columns__")
	for i, name := range header.Cells {
		if declared := member(columns[i], "name").Value; declared != name {
			return s, fmt.Errorf("line %d: column %d is %q in the header, and %q in the ECSV metadata", header.Line, i+1, name, declared)
		}
		object, _, _ := strings.Cut(name, ".") // a SkyCoord "c" is written as "c.ra" and "c.dec"
		class := member(serialized, object)
		said := []string{member(columns[i], "unit").Value, member(class, "format").Value, strings.ToUpper(member(class, "scale").Value),
			member(class, "frame").Value, equinoxYear(member(class, "equinox"))}
		s.Declared = append(s.Declared, strings.Join(slices.DeleteFunc(said, func(word string) bool { return word == "" }), ", "))
	}
	return s, nil
}

// equinoxYear returns the year of a time that is written as the two parts of a Julian date.
func equinoxYear(time *yaml.Node) string {
	if time.Kind == 0 {
		return ""
	}
	first, _ := strconv.ParseFloat(member(time, "jd1").Value, 64) // without it the year is absurd, and is refused
	second, _ := strconv.ParseFloat(member(time, "jd2").Value, 64)
	return fmt.Sprintf("%.2f", 2000+(first+second-2451545)/365.25)
}

func ecsvMetadata(data []byte) (*yaml.Node, error) {
	var text []byte
	for line := range bytes.Lines(data) {
		content, comment := bytes.CutPrefix(line, []byte("# "))
		switch line = bytes.TrimSpace(line); {
		case len(text) > longestMetadata:
			return nil, fmt.Errorf("the ECSV metadata has more than %d bytes, which is the limit", longestMetadata)
		case comment && !bytes.HasPrefix(content, []byte("%ECSV")):
			text = append(text, content...)
			continue
		case len(line) == 0 || line[0] == '#':
			text = append(text, '\n') // so that an error has the file's line
			continue
		}
		break
	}
	var root yaml.Node
	if err := yaml.Unmarshal(text, &root); err != nil {
		return nil, fmt.Errorf("the ECSV metadata is damaged: %w", err)
	}
	if len(root.Content) == 0 {
		return nil, errors.New("the ECSV metadata is missing or damaged, as it is once a spreadsheet has saved the file")
	}
	return root.Content[0], nil
}

// member returns a value of a mapping, or of an ordered one, which is a list of mappings. What is missing is an empty node.
func member(n *yaml.Node, key string) *yaml.Node {
	mappings := []*yaml.Node{n}
	if n.Kind == yaml.SequenceNode {
		mappings = n.Content
	}
	for _, m := range mappings {
		for i := 0; m.Kind == yaml.MappingNode && i+1 < len(m.Content); i += 2 {
			if value := m.Content[i+1]; m.Content[i].Value == key && value.Alias != nil {
				return value.Alias
			} else if m.Content[i].Value == key {
				return value
			}
		}
	}
	return &yaml.Node{}
}
