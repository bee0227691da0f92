package lint

import (
	"fmt"
	"slices"
	"strings"
)

// The words with which a name can go on to speak of time, by the prefix that they stand for.
var (
	wordsForAlways     = []string{"always", "globally", "forever", "permanently", "henceforth", "never"}
	wordsForEventually = []string{"eventually", "finally", "sometimes"}
	wordsForRepeatedly = []string{"repeatedly", "infinitely"}
)

// doublePrefixes warns of a property such as eventually_always_X. Only its first word is a prefix, so it is checked as
// plain "eventually", and passes on executions that its name rules out.
func (l *Linter) doublePrefixes(checked []string) []Warning {
	var warnings []Warning
	for _, global := range l.main.Globals {
		if !slices.Contains(checked, global.Name) || !l.isProperty(global.Name) {
			continue
		}
		prefix, name, _ := strings.Cut(global.Name, "_")
		if cure := cureForName(prefix, name); cure != "" {
			message := fmt.Sprintf("%s is checked as plain %q, since only its first word is a prefix; %s",
				global.Name, prefix, cure)
			warnings = append(warnings, Warning{global.Pos, message})
		}
	}
	return warnings
}

// cureForName returns "" unless the name of a property says more about time than its prefix does.
func cureForName(prefix, name string) string {
	second, rest := cutFirstWord(name)
	second = strings.ToLower(second)
	rest = strings.TrimPrefix(rest, "often_")
	if rest == "" {
		rest = "X"
	}
	meant := combinedPrefix(prefix, second)
	if meant == "" {
		// The second word of time may also come later, as in eventually_leader_forever.
		second = laterWordOfTime(name)
		rest = "X"
		meant = combinedPrefix(prefix, second)
	}
	switch meant {
	case "", prefix:
		return ""
	case inexpressible:
		return "no prefix means the two together, so rename it if the plain meaning is the one that you want"
	}
	meanings := map[string]string{"stably": "from some point on", "repeatedly": "again and again"}
	return fmt.Sprintf("name it %s_%s%s to claim that it is true %s",
		meant, rest, negation(second), meanings[meant])
}

func laterWordOfTime(name string) string {
	for word := range strings.SplitSeq(strings.ToLower(name), "_") {
		if word == "eventually" || word == "forever" || word == "always" {
			return word
		}
	}
	return ""
}

const inexpressible = "inexpressible"

// combinedPrefix returns the prefix that means what two words say together. It is "" if the second is no word of time.
func combinedPrefix(prefix, second string) string {
	saysAlways := slices.Contains(wordsForAlways, second)
	saysEventually := slices.Contains(wordsForEventually, second)
	saysRepeatedly := slices.Contains(wordsForRepeatedly, second)
	switch {
	case !saysAlways && !saysEventually && !saysRepeatedly && second != "stably":
		return ""
	case second == prefix:
		return prefix
	case prefix == "chance" && (second == "finally" || second == "never"):
		return prefix
	case prefix == "finally" && second == "never":
		return prefix // As in finally_never_sent, which a final configuration can tell.
	case prefix == "chance" || prefix == "sometimes":
		return inexpressible
	case second == "stably":
		return "stably"
	case saysRepeatedly:
		return "repeatedly"
	case saysAlways && prefix == "always":
		return prefix
	case saysAlways:
		return "stably"
	case prefix == "eventually" || prefix == "finally":
		return prefix
	}
	return "repeatedly"
}
