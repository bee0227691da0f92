package lint

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"go.starlark.net/syntax"

	"github.com/cocheck/cocheck/algorithms/internal/hints"
	"github.com/cocheck/cocheck/model/text"
)

// synonyms are what people write for a setting or for a property's prefix.
var synonyms = map[string]string{
	"properties": "claims", "topology": "network", "symmetry": "symmetric",
	"bound": "pulses", "pulse_bound": "pulses", "max_pulses": "pulses", "assumption": "assume",
	"invariant": "always", "never": "always", "infinitely": "repeatedly", "probability": "chance",
	"eventual": "eventually", "repeated": "repeatedly",
}

// intendedName returns the name with a meaning that a function's name is close to, or "".
// That is certain unless the function could well be a subroutine that is not used yet.
func (l *Linter) intendedName(f unusedFunction) (meant string, certain bool) {
	written, rest := l.splitPrefix(strings.TrimLeft(f.name, "_"))
	near := l.nearest(written, l.vocabulary.Prefixes)
	meant = near + "_" + cmp.Or(rest, "NAME")
	if near == "" {
		written = f.name
		near = l.nearest(f.name, settings["function"])
		meant = near
	}
	if near == "" {
		return "", false
	}
	mentionsPrimitive, readsNet := l.mentions(f.body)
	if f.takesNet() || readsNet {
		return meant, true
	}
	if mentionsPrimitive {
		return "", false
	}
	// Whatever the parameter is called, a subroutine would use it.
	if len(f.params) == 1 && len(l.variableOf(parameterName(f.params[0])).readers) == 0 {
		return meant, true
	}
	isSlipOfPrefix := l.isPrefix(near) && hints.IsSlip(strings.ToLower(written), near)
	return meant, len(f.params) <= 1 && (isSlipOfPrefix || strings.EqualFold(written, near))
}

// mentions reports whether a body mentions a primitive, as node code does, and a field of net, as a property does.
func (l *Linter) mentions(body []syntax.Stmt) (primitive, netField bool) {
	for _, statement := range body {
		walk(statement, func(node syntax.Node, _ []syntax.Node) {
			if name, ok := node.(*syntax.Ident); ok && l.primitiveOf(name).Gives != 0 {
				primitive = true
			}
			if isField(node, l.vocabulary.NetFields...) {
				netField = true
			}
		})
	}
	return primitive, netField
}

// splitPrefix cuts always_x, alwaysX and alwaysx after always. It cuts any other name after its first word.
func (l *Linter) splitPrefix(name string) (word, rest string) {
	for _, prefix := range l.vocabulary.Prefixes {
		hasPrefix := len(name) >= len(prefix) && strings.EqualFold(name[:len(prefix)], prefix)
		// A single letter before the underscore is a slip in the prefix, as in chances_x.
		hasExtraLetter := strings.Index(name, "_") == len(prefix)+1
		if hasPrefix && !hasExtraLetter {
			return prefix, strings.TrimLeft(name[len(prefix):], "_")
		}
	}
	return cutFirstWord(name)
}

// cutFirstWord cuts both first_rest and firstRest after first.
func cutFirstWord(name string) (word, rest string) {
	previous := rune(0)
	for i, c := range name {
		if c == '_' || unicode.IsUpper(c) && unicode.IsLower(previous) {
			return name[:i], strings.TrimLeft(name[i:], "_")
		}
		previous = c
	}
	return name, ""
}

// nearest returns the one of some names that a word was probably meant as, or "".
func (l *Linter) nearest(word string, names []string) string {
	word = strings.ToLower(word)
	for _, name := range names {
		// Change is one letter from chance, and a word in its own right.
		if synonyms[word] == name || hints.IsSlip(word, name) && word != "change" {
			return name
		}
	}
	for _, name := range names {
		if l.isPrefix(name) && !slices.Contains(l.vocabulary.ReservedPrefixes, name) {
			continue // Too many words are a little like these, such as status and channel.
		}
		if strings.HasPrefix(word, name[:1]) && len(word) > 3 && text.Suggest(word, []string{name}) != "" {
			return name
		}
	}
	return ""
}
