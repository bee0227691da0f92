package graphfile

import (
	"strings"
	"unicode"
)

// maxDepth limits how deeply the brackets of a format nest, since each open one takes memory.
const maxDepth = 100

func tooDeep(line int) error {
	return errorAt(line, "this is nested too deeply: the limit is %d, so flatten the graph", maxDepth)
}

// A cursor is the part of a text that is still to be read, and the line on which that begins.
type cursor struct {
	rest string
	line int
}

func (c *cursor) take(bytes int) string {
	taken := c.rest[:bytes]
	c.rest = c.rest[bytes:]
	c.line += strings.Count(taken, "\n")
	return taken
}

func (c *cursor) takeWhile(belongs func(rune) bool) string {
	return c.take(len(c.rest) - len(strings.TrimLeftFunc(c.rest, belongs)))
}

// takeThrough takes so many bytes, and then all up to and with a closing sign. Without that sign it takes all.
func (c *cursor) takeThrough(opening int, closing string) (taken string, isClosed bool) {
	length := strings.Index(c.rest[opening:], closing)
	if length < 0 {
		return c.take(len(c.rest)), false
	}
	return c.take(opening + length + len(closing)), true
}

func (c *cursor) skipSpace() { c.takeWhile(unicode.IsSpace) }
