package paste

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// name reads a name, and writes it normalised and without invisible characters.
func (r *respelling) name() {
	after := strings.TrimLeftFunc(r.rest, mayBeInPastedName)
	pasted := r.rest[:len(r.rest)-len(after)]
	visible := strings.Map(dropInvisible, pasted)
	r.replace(len(pasted), NormalName(visible))
}

func mayBeInPastedName(c rune) bool {
	isSubscript := c >= '₀' && c <= '₉'
	return continuesName(c) && string(c) != stroke || isSubscript || strings.ContainsRune(invisibles, c)
}

func dropInvisible(c rune) rune {
	if strings.ContainsRune(invisibles, c) {
		return -1
	}
	return c
}

func beginsName(c rune) bool { return c == '_' || unicode.In(c, unicode.Letter, unicode.Nl) }

func continuesName(c rune) bool {
	return beginsName(c) || unicode.In(c, unicode.Nd, unicode.Mn, unicode.Mc, unicode.Pc)
}

// NormalName returns a name in Unicode's form NFKC, unless it would then be no name.
func NormalName(name string) string {
	normal := norm.NFKC.String(name)
	if strings.TrimLeftFunc(normal, continuesName) != "" {
		return name
	}
	return normal
}
