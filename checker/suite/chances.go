package suite

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/parse"
	"github.com/cocheck/cocheck/internal/parse/tomlfile"
	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model/text"
	"github.com/cocheck/cocheck/results"
)

const minChance, maxChance = "min-chance", "max-chance"

// A chanceLimit is the least or the greatest probability that a case allows an event.
type chanceLimit struct {
	// key is minChance or maxChance.
	key, name string
	limit     float64
	// written is the limit as the file has it.
	written string
}

func (c *testCase) addLimits(key string, entry tomlfile.Entry) error {
	assignments := entry.Value.Items
	if entry.Field != "" {
		assignments = []string{entry.Field + "=" + entry.Value.Text}
	}
	if len(assignments) == 0 {
		return fmt.Errorf("the value is empty: write %s = { NAME = 0.5 }", key)
	}
	for _, assignment := range assignments {
		name, written, found := strings.Cut(assignment, "=")
		if !found {
			return fmt.Errorf("%.40q names no event: write %s = { NAME = 0.5 } for chance_NAME", assignment, key)
		}
		limit, err := parse.Probability(written)
		if err != nil {
			return err
		}
		c.limits = append(c.limits, chanceLimit{key, strings.TrimSpace(name), limit, strings.TrimSpace(written)})
	}
	return nil
}

// settleLimits matches each limit with one of the algorithm's events, and has a sweep work those out.
func (c *testCase) settleLimits() error {
	var names []string
	for _, chance := range c.job.Algorithm.Chances {
		names = append(names, chance.Name)
	}
	for i, l := range c.limits {
		at := slices.Index(names, l.name)
		if at < 0 {
			at = slices.IndexFunc(names, func(name string) bool { return text.SameName(name, l.name) || text.SameName("chance_"+name, l.name) })
		}
		if at < 0 {
			return inKey(l.key, fmt.Errorf("%s has no chance %.40q%s: define chance_NAME(net), or name one that it has: %s",
				c.job.Algorithm.Name, l.name, text.Suggest(l.name, names), cmp.Or(words.List(names), "there is none")))
		}
		c.limits[i].name, c.job.Options.Chances = names[at], true
	}
	return nil
}

// exceededLimit says which limit an outcome does not keep, or "" if it keeps all. Unknown
// says that none is exceeded for certain, but that some probability is missing.
func (c *testCase) exceededLimit(found outcome) (reason string, unknown bool) {
	// Probabilities are rounded to twelve places, and a limit such as 1/3 is not.
	const rounding = 1e-12
	for _, l := range c.limits {
		least, most, known := 1.0, 0.0, false
		for _, chance := range found.chances {
			if chance.Name == l.name {
				least, most, known = min(least, chance.Min), max(most, chance.Max), true
			}
		}
		switch {
		case !known:
			reason, unknown = fmt.Sprintf("the probability of %s is not known: %s", l.name, cmp.Or(found.whyNoChance, "no instance has one")), true
		case l.key == minChance && least < l.limit-rounding:
			return fmt.Sprintf("expected %s with probability at least %s, got as little as %v", l.name, l.written, least), false
		case l.key == maxChance && most > l.limit+rounding:
			return fmt.Sprintf("expected %s with probability at most %s, got as much as %v", l.name, l.written, most), false
		}
	}
	return reason, unknown
}

func chancesOf(sweep *results.Sweep) (chances []results.Chance) {
	for _, swept := range sweep.Chances {
		chances = append(chances, swept.Chance)
	}
	return chances
}
