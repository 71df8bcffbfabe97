package command

import (
	"embed"
	"fmt"
	"os"
	"slices"
	"strings"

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

func (c *completionCommand) Run(call *kong.Context) error {
	if c.Line == "" {
		script, err := completionScripts.ReadFile("completion/" + c.Shell)
		if err == nil {
			_, err = os.Stdout.Write(script)
		}
		return err
	}
	for _, word := range completions(call.Model.Node, c.Line) {
		fmt.Println(word)
	}
	return nil
}

// completions returns the words that could stand for the last of the line, which may be empty.
func completions(command *kong.Node, line string) []string {
	words := strings.Fields(line + "\x00") // the mark makes a word of nothing after a space
	typed := strings.TrimSuffix(words[len(words)-1], "\x00")
	var awaited *kong.Flag // a flag whose value comes next
	var arguments int
	for _, word := range words[min(1, len(words)-1) : len(words)-1] {
		child := slices.IndexFunc(command.Children, func(n *kong.Node) bool { return n.Name == word })
		switch {
		case awaited != nil:
			awaited = nil
		case strings.HasPrefix(word, "-") && word != "-":
			awaited = valueFlag(command, word)
		case child >= 0:
			command = command.Children[child]
		default:
			arguments++
		}
	}
	return slices.DeleteFunc(offers(command, awaited, arguments, typed), func(word string) bool {
		return word == "" || !strings.HasPrefix(word, typed)
	})
}

func valueFlag(command *kong.Node, word string) *kong.Flag {
	for _, flag := range slices.Concat(command.AllFlags(true)...) {
		if (word == "--"+flag.Name || word == "-"+string(flag.Short)) && !flag.IsBool() {
			return flag
		}
	}
	return nil
}

func offers(command *kong.Node, awaited *kong.Flag, arguments int, typed string) (words []string) {
	switch {
	case awaited != nil:
		return awaited.EnumSlice()
	case strings.HasPrefix(typed, "-"):
		for _, flag := range slices.Concat(command.AllFlags(true)...) {
			words = append(words, "--"+flag.Name)
		}
	case arguments < len(command.Positional):
		return command.Positional[arguments].EnumSlice()
	default:
		for _, child := range command.Children {
			words = append(words, child.Name)
		}
	}
	return words
}
