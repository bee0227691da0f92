package properties

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

// Select returns the named properties, or the algorithm's claims if none is
// named, followed by its lemmas if they are wanted. A name may be that of a
// claim, a lemma or a [Standard] property, in any letter case.
func Select(algorithm *model.Algorithm, names []string, lemmas bool) ([]model.Property, error) {
	var selected []model.Property
	if len(names) == 0 {
		selected = slices.Clone(algorithm.Claims)
	}
	known := withoutRepeats(slices.Concat(algorithm.Claims, algorithm.Lemmas, Standard()))
	for _, name := range names {
		property, err := find(algorithm, known, name)
		if err != nil {
			return nil, err
		}
		selected = append(selected, property)
	}
	if lemmas {
		if len(algorithm.Lemmas) == 0 {
			return nil, fmt.Errorf("%s has no lemmas: check without them, "+
				`or borrow a built-in's with lemmas = "terminating"`, algorithm.Name)
		}
		selected = append(selected, algorithm.Lemmas...)
	}
	return withoutRepeats(selected), nil
}

func find(algorithm *model.Algorithm, known []model.Property, name string) (model.Property, error) {
	names := make([]string, len(known))
	for i, property := range known {
		names[i] = property.Name
	}
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(known string) bool { return text.SameName(known, name) })
	}
	switch {
	case i >= 0:
		return known[i], nil
	case text.SameName(name, PulseBoundName):
		return model.Property{}, fmt.Errorf("%s states no bound for pulse-bound to check: define pulses(net)",
			algorithm.Name)
	}
	return model.Property{}, fmt.Errorf("unknown property %q%s; %s can be checked for %s",
		name, text.Suggest(name, names), algorithm.Name, strings.Join(names, ", "))
}

func withoutRepeats(list []model.Property) []model.Property {
	seen := map[string]bool{}
	return slices.DeleteFunc(list, func(property model.Property) bool {
		repeated := seen[property.Name]
		seen[property.Name] = true
		return repeated
	})
}
