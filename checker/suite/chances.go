package suite

import (
	"cmp"
	"fmt"
	"math/big"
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
	limit     *big.Rat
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
			at = slices.IndexFunc(names, l.mayMean)
		}
		if at < 0 {
			err := fmt.Errorf("%s has no chance %.40q%s: define chance_NAME(net), or name one that it has: %s",
				c.job.Algorithm.Name, l.name, text.Suggest(l.name, names), cmp.Or(words.List(names), "there is none"))
			return inKey(l.key, err)
		}
		c.limits[i].name = names[at]
		c.job.Options.Chances = true
	}
	return nil
}

// mayMean reports whether the limit names an event in another spelling, or by its function.
func (l chanceLimit) mayMean(event string) bool {
	return text.SameName(event, l.name) || text.SameName("chance_"+event, l.name)
}

// exceededLimit says which limit an outcome does not keep, or "" if it keeps all. Unknown says that
// none is exceeded for certain, but that some probability is missing or not known closely enough.
func (c *testCase) exceededLimit(found outcome) (reason string, unknown bool) {
	for _, l := range c.limits {
		worst, known := l.worstAmong(found.chances)
		switch {
		case !known:
			why := cmp.Or(found.whyNoChance, "no instance has one")
			reason = fmt.Sprintf("the probability of %s is not known: %s", l.name, why)
		case l.isBeyond(worst.Low, l.limit) && l.isBeyond(worst.High, l.limit):
			return l.complaint(worst), false
		case l.isBeyond(worst.Low, l.limit) || l.isBeyond(worst.High, l.limit):
			low, high := worst.Floats()
			reason = fmt.Sprintf("the probability of %s is not known closely enough to compare it with %s: "+
				"it is between %v and %v", l.name, l.written, low, high)
		}
	}
	return reason, reason != ""
}

// worstAmong returns the probability of the limit's event that comes closest to breaking it, or breaks it most.
func (l chanceLimit) worstAmong(chances []results.Chance) (worst results.Probability, known bool) {
	for _, chance := range chances {
		switch {
		case chance.Name != l.name:
		case known:
			worst = l.worseOf(worst, l.limitedEnd(chance))
		default:
			worst = l.limitedEnd(chance)
			known = true
		}
	}
	return worst, known
}

// limitedEnd returns the end of a range that the limit applies to.
func (l chanceLimit) limitedEnd(chance results.Chance) results.Probability {
	if l.key == minChance {
		return chance.Least()
	}
	return chance.Greatest()
}

// isBeyond reports whether a lies on the side of b that the limit forbids: below it for a least probability.
func (l chanceLimit) isBeyond(a, b *big.Rat) bool {
	if l.key == minChance {
		return a.Cmp(b) < 0
	}
	return a.Cmp(b) > 0
}

// worseOf encloses whichever of two probabilities lies further toward the side that the limit forbids.
func (l chanceLimit) worseOf(a, b results.Probability) results.Probability {
	if l.isBeyond(b.Low, a.Low) {
		a.Low = b.Low
	}
	if l.isBeyond(b.High, a.High) {
		a.High = b.High
	}
	return a
}

func (l chanceLimit) complaint(found results.Probability) string {
	got := found.String()
	// The fraction shows why 2/3 is below a limit of 0.666667.
	const longestFraction = 60
	rounded, isNumber := new(big.Rat).SetString(got)
	isRounded := isNumber && rounded.Cmp(found.Low) != 0
	isExact := found.Low.Cmp(found.High) == 0
	if fraction := found.Low.String(); isExact && isRounded && len(fraction) <= longestFraction {
		got += " (exactly " + fraction + ")"
	}
	if l.key == minChance {
		return fmt.Sprintf("expected %s with probability at least %s, got as little as %s", l.name, l.written, got)
	}
	return fmt.Sprintf("expected %s with probability at most %s, got as much as %s", l.name, l.written, got)
}

func chancesOf(sweep *results.Sweep) (chances []results.Chance) {
	for _, swept := range sweep.Chances {
		chances = append(chances, swept.Chance)
	}
	return chances
}
