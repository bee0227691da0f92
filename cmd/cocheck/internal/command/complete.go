package command

import (
	"embed"
	"slices"
	"strings"
)

// CompleteName is the hidden command that the completion scripts call, with the
// words before the cursor and then "@" followed by the word at it. The "@"
// keeps an empty word from being dropped on the way.
const CompleteName = "__complete"

// Shells are those that have a completion script.
var Shells = []string{"bash", "zsh", "fish", "powershell"}

//go:embed scripts
var scripts embed.FS

// Script returns the completion script of a shell.
func Script(shell string) (string, error) {
	shell, err := Choose("shell", shell, Shells)
	if err != nil {
		return "", err
	}
	script, err := scripts.ReadFile("scripts/" + shell)
	return string(script), err
}

// Complete returns what the last word could become. Where it returns nothing,
// the shell offers files.
func (all Specs) Complete(words []string) []string {
	if len(words) == 0 {
		return nil
	}
	prefix := strings.TrimPrefix(words[len(words)-1], "@")
	return slices.DeleteFunc(slices.Clone(all.candidates(words[:len(words)-1], prefix)), func(candidate string) bool {
		return !strings.HasPrefix(candidate, prefix)
	})
}

func (all Specs) candidates(before []string, prefix string) []string {
	if len(before) == 0 {
		if strings.HasPrefix(prefix, "-") {
			return []string{"--help", "--version"}
		}
		return all.Names()
	}
	spec, err := all.Find(before[0])
	if err != nil {
		return nil
	}
	var open *Flag
	operands := 0
	for _, word := range before[1:] {
		switch flag := spec.flag(word); {
		case word == "=": // Bash splits --format=svg in three.
		case flag != nil && flag.Value != "":
			open = flag
		case open == nil && !isFlag(word) && hasLetter(word):
			operands++
		default:
			open = nil
		}
	}
	switch {
	case open != nil && open.Offers != nil:
		return open.Offers(prefix)
	case open != nil:
		return open.Choices
	case strings.HasPrefix(prefix, "-"):
		return spec.flagNames()
	case operands < len(spec.Operands) && spec.Operands[operands].Choices != nil:
		return spec.Operands[operands].Choices(prefix)
	}
	return nil
}
