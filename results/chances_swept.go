package results

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/model"
)

// A SweptChance is the range of an event's probability over all instances of one size.
type SweptChance struct {
	Chance
	Nodes int `json:"nodes"`
	// Values are those of the constants in Scope.Vary, in that order.
	Values []string `json:"values,omitempty"`
	// MinOn and MaxOn are the smallest instances that have Min and Max. Where only bounds are known,
	// they are those with the least lower bound and the greatest upper bound.
	MinOn model.Instance `json:"min_on"`
	MaxOn model.Instance `json:"max_on"`
}

// widen extends the range to that of other instances. The result does not depend on the order of the calls.
func (c *SweptChance) widen(other SweptChance, scope Scope) {
	own, added := c.Least(), other.Least()
	if cmp.Or(added.Low.Cmp(own.Low), scope.Compare(other.MinOn, c.MinOn)) < 0 {
		c.MinOn = other.MinOn
	}
	least := Probability{Low: lesser(own.Low, added.Low), High: lesser(own.High, added.High)}

	own, added = c.Greatest(), other.Greatest()
	if cmp.Or(own.High.Cmp(added.High), scope.Compare(other.MaxOn, c.MaxOn)) < 0 {
		c.MaxOn = other.MaxOn
	}
	greatest := Probability{Low: greater(own.Low, added.Low), High: greater(own.High, added.High)}
	c.write(least, greatest)
}

func anyContradictory(chances []SweptChance) bool {
	return slices.ContainsFunc(chances, SweptChance.isContradictory)
}

// addChances widens the ranges by those of a part. A part that has instances and
// no probabilities leaves them unknown, whatever its reason was.
func (a *Accumulator) addChances(part *Sweep) {
	scope := part.Scope
	if !scope.Chances {
		return
	}
	hasInstances := slices.ContainsFunc(part.Sizes, func(size Size) bool { return size.Instances > 0 })
	lacksChances := part.ChancesUnknown != "" || hasInstances && len(part.Chances) == 0
	if lacksChances || anyContradictory(part.Chances) || anyContradictory(a.Chances) {
		a.ChancesMissing = true
	}
	byRow := func(x, y SweptChance) int {
		byValues := scope.compareValues(x.Values, y.Values)
		return cmp.Or(cmp.Compare(x.Name, y.Name), byValues, cmp.Compare(x.Nodes, y.Nodes))
	}
	// Copies of an accumulator share the list, so it must not change in place.
	a.Chances = slices.Clone(a.Chances)
	for _, chance := range part.Chances {
		if chance.Values == nil && len(part.Variants) == 1 {
			chance.Values = part.Variants[0].Values
		}
		row, known := slices.BinarySearchFunc(a.Chances, chance, byRow)
		if known {
			a.Chances[row].widen(chance, scope)
		} else {
			a.Chances = slices.Insert(a.Chances, row, chance)
		}
	}
}

const notOnEveryInstance = "they could not be worked out on every instance"

// fillChances gives no range that leaves an instance out, since the true one may be wider.
func (a *Accumulator) fillChances(result *Sweep) {
	switch {
	case !result.Scope.Chances:
	case result.Stop != "":
		result.ChancesUnknown = "the sweep was not complete"
	case a.ChancesMissing || anyContradictory(a.Chances):
		result.ChancesUnknown = notOnEveryInstance
	default:
		result.Chances = a.Chances
	}
}

// dropContradictoryChances makes the probabilities of a sweep unknown if one of them cannot be right.
func (s *Sweep) dropContradictoryChances() {
	if anyContradictory(s.Chances) {
		s.Chances = nil
		s.ChancesUnknown = notOnEveryInstance
	}
}

func (s *Sweep) validateChances() error {
	for _, chance := range s.Chances {
		_, minErr := model.NewNetwork(chance.MinOn)
		_, maxErr := model.NewNetwork(chance.MaxOn)
		err := cmp.Or(chance.writtenMin().validate(), chance.writtenMax().validate(), minErr, maxErr)
		if len(chance.Values) != len(s.Scope.Vary) {
			err = errors.New("it must have one value for each constant that varies")
		}
		if err != nil {
			return fmt.Errorf("the chance %q: %w", chance.Name, err)
		}
	}
	return nil
}
