package command

import (
	"bufio"
	"context"
	"embed"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"

	"reslot/cmd/reslot/internal/screen"

	"github.com/alecthomas/kong"
)

// Each script asks reslot itself, so it never goes stale, and falls back on the names of files.
//
//go:embed completion/*
var completionScripts embed.FS

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"One of ${enum}."`
	Line  string `hidden:"" help:"Print the words that could complete this command line."`
}

func (*completionCommand) Help() string {
	return `Add one of these lines to the shell's start-up file:

	source <(reslot completion bash)
	source <(reslot completion zsh)
	reslot completion fish | source`
}

func (c *completionCommand) Run(ctx context.Context, call *kong.Context) error {
	if c.Line == "" {
		script, err := completionScripts.ReadFile("completion/" + c.Shell)
		if err == nil {
			_, err = os.Stdout.Write(script)
		}
		return err
	}
	names := func(kind string, line partialLine) []string { return namesFromDaemon(ctx, kind, line) }
	out := bufio.NewWriter(os.Stdout)
	for _, word := range completions(call.Model.Node, c.Line, names) {
		fmt.Fprintln(out, word)
	}
	return out.Flush()
}

// partialLine is a command line that is still being typed.
type partialLine struct {
	command   *kong.Node
	arguments []string
	flags     map[string]string
	awaited   *kong.Flag // a flag whose value is being typed
	typed     string     // the last word, which may be empty
}

// completions returns the words that could stand for the last of the line. The names of schedules, jobs
// and resources are looked up for the values that have a "complete" tag.
func completions(root *kong.Node, text string, names func(kind string, line partialLine) []string) []string {
	line := readPartialLine(root, text)
	var words []string
	switch value := line.value(); {
	case value != nil && value.Tag.Has("complete"):
		words = names(value.Tag.Get("complete"), line)
	case value != nil:
		words = value.EnumSlice()
	case strings.HasPrefix(line.typed, "-"):
		for _, flag := range slices.Concat(line.command.AllFlags(true)...) {
			words = append(words, "--"+flag.Name)
		}
	default:
		for _, child := range line.command.Children {
			words = append(words, child.Name)
		}
	}
	return slices.DeleteFunc(words, func(word string) bool {
		return word == "" || !strings.HasPrefix(word, line.typed) || screen.Printable(word) != word
	})
}

func readPartialLine(root *kong.Node, text string) partialLine {
	words := shellWords(text)
	line := partialLine{command: root, flags: map[string]string{}, typed: words[len(words)-1]}
	for _, word := range words[min(1, len(words)-1) : len(words)-1] {
		child := slices.IndexFunc(line.command.Children, func(n *kong.Node) bool { return n.Name == word })
		switch name, value, joined := strings.Cut(word, "="); {
		case line.awaited != nil:
			line.flags[line.awaited.Name], line.awaited = word, nil
		case joined && strings.HasPrefix(word, "--"):
			line.flags[name[2:]] = value
		case strings.HasPrefix(word, "-") && word != "-":
			line.awaited = valueFlag(line.command, word)
		case child >= 0:
			line.command = line.command.Children[child]
		default:
			line.arguments = append(line.arguments, word)
		}
	}
	return line
}

// value returns the flag or argument whose value is being typed, if one is.
func (l partialLine) value() *kong.Value {
	positional := l.command.Positional
	switch {
	case l.awaited != nil:
		return l.awaited.Value
	case strings.HasPrefix(l.typed, "-"):
		return nil
	case len(l.arguments) < len(positional):
		return positional[len(l.arguments)]
	case len(positional) > 0 && positional[len(positional)-1].IsSlice():
		return positional[len(positional)-1]
	}
	return nil
}

func valueFlag(command *kong.Node, word string) *kong.Flag {
	for _, flag := range slices.Concat(command.AllFlags(true)...) {
		if (word == "--"+flag.Name || word == "-"+string(flag.Short)) && !flag.IsBool() {
			return flag
		}
	}
	return nil
}

// shellWords splits a line at spaces outside quotes. Its last word is empty after a space, and may lack its closing quote.
func shellWords(line string) []string {
	words := []string{""}
	var quote rune
	var escaped bool
	for _, r := range line {
		last := &words[len(words)-1]
		switch {
		case escaped:
			*last, escaped = *last+string(r), false
		case r == '\\' && quote != '\'':
			escaped = true
		case r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 || !unicode.IsSpace(r):
			*last += string(r)
		case *last != "":
			words = append(words, "")
		}
	}
	return words
}
