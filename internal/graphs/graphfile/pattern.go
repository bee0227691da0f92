package graphfile

import (
	"regexp"
	"sync"
)

// pattern compiles a regular expression when it is first used. Compiling
// them all at the start would add two milliseconds to every command.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
