// Package tomlfile reads a TOML file as a sequence of sections, each headed like
// [[check]]. It keeps the order and the line numbers that decoding into structs would lose.
package tomlfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// A Section is a heading [[Name]] and the keys below it. The keys above the first
// heading form a section without a name.
type Section struct {
	Name    string
	Line    int
	Entries []Entry
}

// An Entry is one key and its value. A dotted key, an inline table or a
// [sub.table] gives an Entry for each inner key, which is then its Field.
type Entry struct {
	Key, Field string
	Line       int
	Value      Value
}

// A Value is a string, a number, a truth value or a list.
type Value struct {
	// Literal spells the value as a script would.
	Literal string
	// Text spells it as a flag would: the same, but a string has no quotes.
	Text string
	// Items has the members of a list, each spelled like Text. Any other value is its own only item.
	Items []string
}

// An Error is a mistake on one line.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return e.Message }

// Read returns the sections in order. Any error is an [*Error].
func Read(content string) ([]Section, error) {
	if err := validate(content); err != nil {
		return nil, err
	}
	r := reader{sections: []Section{{Line: 1}}, line: 1}
	r.parser.Reset([]byte(content))
	for r.parser.NextExpression() {
		if err := r.add(r.parser.Expression()); err != nil {
			return nil, &Error{r.line, err.Error()}
		}
	}
	return r.sections, nil
}

var quotelessValue = regexp.MustCompile(`=\s*[^\s"'\[{]`)

func validate(content string) error {
	var document map[string]any
	err := toml.Unmarshal([]byte(content), &document)
	if err == nil {
		return nil
	}
	message := strings.TrimPrefix(err.Error(), "toml: ")
	line, column := 1, 1
	if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column = located.Position()
	}
	lines := strings.Split(content, "\n")
	definedTwice := strings.Contains(message, "already")
	if line > len(lines) || definedTwice {
		return &Error{line, message}
	}
	source := lines[line-1]
	start := min(max(column-1, 0), len(source))
	return &Error{line, withWholeCharacter(message, source[start:]) + cureFor(source)}
}

// cureFor guesses what is wrong with a line that is not valid TOML, and returns advice to append to the message.
func cureFor(source string) string {
	switch {
	case strings.ContainsRune(source, '\u00a0'):
		return "; the line has a no-break space, as text from a web page does: type a plain one"
	case strings.HasPrefix(strings.TrimSpace(source), "```"):
		return "; remove this Markdown fence, and the one at the end"
	case strings.Contains(source, `\`):
		return "; write paths with / or in 'single quotes'"
	case quotelessValue.MatchString(source):
		return `; put anything but a plain number, true or false in "straight quotes"`
	}
	return ""
}

var firstByte = regexp.MustCompile(`U\+00[C-F][0-9A-F] '.'`)

// withWholeCharacter corrects a message of the TOML library, which names the first
// byte of a character as if it were one. Rest is the line from the mistake on.
func withWholeCharacter(message, rest string) string {
	for _, r := range rest {
		if r >= utf8.RuneSelf {
			return firstByte.ReplaceAllLiteralString(message, fmt.Sprintf("%#U", r))
		}
	}
	return message
}

type reader struct {
	parser   unstable.Parser
	sections []Section
	// prefix is the key of the open [sub.table].
	prefix []string
	// offset is where the latest key starts, in bytes, and line is the line that it is on.
	line, offset int
}

func (r *reader) add(node *unstable.Node) error {
	if node.Kind == unstable.KeyValue {
		return r.addEntry(r.prefix, node)
	}
	key := r.key(node)
	name := strings.Join(key, ".")
	switch {
	case node.Kind == unstable.ArrayTable:
		r.sections = append(r.sections, Section{Name: name, Line: r.line})
		r.prefix = nil
	case len(key) == 1:
		return fmt.Errorf("[%.40s] has single brackets: start each case with [[check]] or [[sweep]]", name)
	case key[0] != r.sections[len(r.sections)-1].Name:
		return fmt.Errorf("[%.40s] does not follow a [[%.40s]]: move it below the one that it belongs to", name, key[0])
	default:
		r.prefix = key[1:]
	}
	return nil
}

// key returns a node's key split at its dots, and advances r.line to where the key stands.
func (r *reader) key(node *unstable.Node) []string {
	var parts []string
	for part := node.Key(); part.Next(); {
		parts = append(parts, string(part.Node().Data))
		offset := max(r.offset, int(part.Node().Raw.Offset))
		r.line += strings.Count(string(r.parser.Data()[r.offset:offset]), "\n")
		r.offset = offset
	}
	return parts
}

func (r *reader) addEntry(prefix []string, node *unstable.Node) error {
	key := slices.Concat(prefix, r.key(node))
	if len(key) > 2 {
		return fmt.Errorf("%.40s is nested too deeply", strings.Join(key, "."))
	}
	if node.Value().Kind == unstable.InlineTable {
		for child := node.Value().Children(); child.Next(); {
			if err := r.addEntry(key, child.Node()); err != nil {
				return err
			}
		}
		return nil
	}
	value, err := valueOf(node.Value())
	if err != nil {
		return fmt.Errorf("%.40s: %w", key[0], err)
	}
	section := &r.sections[len(r.sections)-1]
	section.Entries = append(section.Entries, Entry{key[0], strings.Join(key[1:], ""), r.line, value})
	return nil
}

func valueOf(node *unstable.Node) (Value, error) {
	word := string(node.Data)
	switch node.Kind {
	case unstable.String:
		return Value{strconv.Quote(word), word, []string{word}}, nil
	case unstable.Array:
		return listOf(node)
	case unstable.Bool:
		word = strings.ToUpper(word[:1]) + word[1:]
	case unstable.Integer:
		if n, err := strconv.ParseInt(word, 0, 64); err == nil {
			word = strconv.FormatInt(n, 10)
		}
	case unstable.InlineTable:
		return Value{}, errors.New("a list cannot hold tables: " +
			"start each case with [[check]] or [[sweep]] on its own line")
	}
	return Value{word, word, []string{word}}, nil
}

func listOf(node *unstable.Node) (Value, error) {
	var literals, items []string
	for child := node.Children(); child.Next(); {
		item, err := valueOf(child.Node())
		if err != nil {
			return Value{}, err
		}
		literals = append(literals, item.Literal)
		items = append(items, item.Text)
	}
	list := "[" + strings.Join(literals, ", ") + "]"
	return Value{list, list, items}, nil
}
