package document

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/go-json-experiment/json/jsontext"
	"go.yaml.in/yaml/v4"

	"reslot/internal/limits"
)

// yamlToJSON rewrites YAML as JSON that has each value on the same line. Scalars keep their spelling:
// all but null and JSON's own numbers become strings, for the Reader to take as the type it expects.
func yamlToJSON(data []byte) (converted []byte, line int, err error) {
	if len(data) > limits.YAMLBytes || estimateValues(data) > limits.YAMLValues {
		return nil, 0, fmt.Errorf("YAML is limited to %d bytes and about %d values; write a larger file as JSON",
			limits.YAMLBytes, limits.YAMLValues)
	}
	root, err := loadYAML(data)
	if load, ok := errors.AsType[*yaml.LoadError](err); ok {
		return nil, load.Mark.Line, fmt.Errorf("invalid YAML: %s%s", describe(load), yamlHint(data, load.Mark.Line))
	}
	if err != nil {
		return nil, 0, err
	}
	w := jsonWriter{out: make([]byte, 0, len(data)), line: 1}
	err = w.value(root, 0)
	return w.out, w.line, err
}

func describe(load *yaml.LoadError) string {
	if load.ContextMsg == "" || load.ContextMark.Line == 0 {
		return load.Message
	}
	return fmt.Sprintf("%s (%s, from line %d)", load.Message, load.ContextMsg, load.ContextMark.Line)
}

// estimateValues counts the marks that bring in values, to bound the tree before it is built.
func estimateValues(data []byte) int {
	count := 0
	for i, c := range data {
		spaced := i+1 == len(data) || data[i+1] <= ' '
		switch {
		case c == '[', c == '{', c == '-' && spaced:
			count++
		case c == ',', c == ':' && spaced, c == '?' && spaced: // a key and its value
			count += 2
		}
	}
	return count
}

func loadYAML(data []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(data))
	var root *yaml.Node
	for {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, errors.New("the file is empty")
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, err
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case root != nil:
			return nil, fmt.Errorf("a second YAML document begins at line %d; a file holds one", document.Line)
		default:
			root = document.Content[0]
		}
	}
}

func isNull(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null" }

type jsonWriter struct {
	out     []byte
	line    int
	aliases int // how many aliases lead to the node in hand
	copied  int // the bytes that aliases have added
}

// visit moves to the line of n, or charges n to the aliases if it is a copy.
func (w *jsonWriter) visit(n *yaml.Node, depth int) error {
	if w.aliases > 0 {
		w.copied += len(n.Value) + len(`"",`)
		if cap(w.out)-len(w.out) < 1<<10 { // append's own small steps would copy it over and over
			w.out = append(make([]byte, 0, 2*len(w.out)+1<<10), w.out...)
		}
	}
	for ; w.line < n.Line; w.line++ {
		w.out = append(w.out, '\n')
	}
	switch {
	case depth > limits.Nesting:
		return fmt.Errorf("values are nested more than %d deep, which is the limit", limits.Nesting)
	case w.copied > limits.YAMLAliasBytes:
		return fmt.Errorf("aliases expand to more than %d bytes, which is the limit", limits.YAMLAliasBytes)
	}
	return nil
}

func (w *jsonWriter) value(n *yaml.Node, depth int) error {
	if err := w.visit(n, depth); err != nil {
		return err
	}
	switch n.Kind {
	case yaml.AliasNode:
		w.aliases++
		defer func() { w.aliases-- }()
		return w.value(n.Alias, depth+1)
	case yaml.SequenceNode:
		return w.list(n, depth)
	case yaml.MappingNode:
		w.out = append(w.out, '{')
		err := w.members(n, nil, depth)
		w.close('}')
		return err
	}
	switch plain := n.Style == 0; {
	case isNull(n):
		w.out = append(w.out, "null"...)
	case plain && isJSONNumber(n.Value):
		w.out = append(w.out, n.Value...)
	default:
		w.quote(n.Value)
	}
	return nil
}

func isJSONNumber(s string) bool {
	if s == "" || s[0] != '-' && (s[0] < '0' || s[0] > '9') {
		return false
	}
	if _, whole := smallInt([]byte(s)); whole {
		return s[0] != '0' || s == "0"
	}
	return jsontext.Value(s).IsValid()
}

func (w *jsonWriter) quote(s string) {
	w.out, _ = jsontext.AppendQuote(w.out, s) // it fails only on invalid UTF-8, which the parser refuses
}

// close ends a list or an object, in place of the comma after its last entry.
func (w *jsonWriter) close(bracket byte) {
	w.out = append(bytes.TrimSuffix(w.out, []byte(",")), bracket)
}

func (w *jsonWriter) list(n *yaml.Node, depth int) error {
	w.out = append(w.out, '[')
	for _, element := range n.Content {
		if err := w.value(element, depth+1); err != nil {
			return err
		}
		w.out = append(w.out, ',')
	}
	w.close(']')
	return nil
}

// members writes those members of a mapping that are not taken, then those that it merges in.
func (w *jsonWriter) members(n *yaml.Node, taken map[string]bool, depth int) error {
	var merged []*yaml.Node
	for i := 0; i+1 < len(n.Content); i += 2 {
		key, value := target(n.Content[i]), n.Content[i+1]
		if err := w.visit(key, depth); err != nil {
			return err
		}
		switch {
		case key.Kind != yaml.ScalarNode:
			return errors.New("a key must be text, not a list or a mapping")
		case key.Value == "<<" && key.Style == 0:
			merged = append(merged, value)
		case !taken[key.Value]:
			w.quote(key.Value)
			w.out = append(w.out, ':')
			if err := w.value(value, depth+1); err != nil {
				return err
			}
			w.out = append(w.out, ',')
		}
		if key != n.Content[i] {
			w.copied += len(key.Value)
		}
	}
	if taken == nil && merged == nil {
		return nil
	}
	if taken == nil {
		taken = map[string]bool{}
	}
	for i := 0; i < len(n.Content); i += 2 {
		taken[target(n.Content[i]).Value] = true
	}
	return w.merge(merged, taken, depth+1)
}

func (w *jsonWriter) merge(sources []*yaml.Node, taken map[string]bool, depth int) error {
	w.aliases++
	defer func() { w.aliases-- }()
	for _, source := range sources {
		source = target(source)
		err := w.visit(source, depth)
		switch {
		case err != nil:
		case source.Kind == yaml.MappingNode:
			err = w.members(source, taken, depth)
		case source.Kind == yaml.SequenceNode:
			err = w.merge(source.Content, taken, depth+1)
		default:
			err = errors.New("<< merges only mappings")
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func target(n *yaml.Node) *yaml.Node {
	if n.Kind == yaml.AliasNode {
		return n.Alias
	}
	return n
}
