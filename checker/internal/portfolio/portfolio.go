package portfolio

import (
	"slices"

	"github.com/cocheck/cocheck/results"
)

// A Portfolio is the list of methods, and which of them the user's options call for.
type Portfolio struct {
	all []Entry
	// chosen race first. If forced is set, that is the one method that the user named.
	chosen []Entry
	forced bool
	// tunedSets says that a test wants even the smallest sets offered to the methods that take them.
	tunedSets bool
}

// Choose returns the portfolio for a name, which is [results.MethodAuto] or one of [results.Methods].
func Choose(name results.Method, tuning Tuning) Portfolio {
	portfolio := choose(name, methods(tuning))
	portfolio.tunedSets = tuning.Diagrams != nil
	return portfolio
}

func choose(name results.Method, all []Entry) Portfolio {
	if name == results.MethodAuto {
		return Portfolio{all: all, chosen: all}
	}
	named := keep(all, func(entry Entry) bool { return entry.Name == name })
	return Portfolio{all: all, chosen: named, forced: true}
}

// PreferListing keeps only the methods that obey a limit on states, unless the user has named a method.
func (p Portfolio) PreferListing() Portfolio {
	if p.forced {
		return p
	}
	return p.only(lists)
}

// PreferResuming keeps only the methods that use a store, unless the user has named a method.
func (p Portfolio) PreferResuming() Portfolio {
	if p.forced {
		return p
	}
	return p.only(resumes)
}

// RequireChances keeps only the methods that work out probabilities, whichever the user has named.
func (p Portfolio) RequireChances() Portfolio {
	return p.only(func(entry Entry) bool { return entry.Chances })
}

// HasRefuter reports whether a chosen method can only refute.
func (p Portfolio) HasRefuter() bool { return len(keep(p.chosen, proves)) < len(p.chosen) }

// WithoutRefuters keeps only the methods that can prove.
func (p Portfolio) WithoutRefuters() Portfolio {
	p.chosen = keep(p.chosen, proves)
	return p
}

// ForSmallProblems keeps only the first method. That is for a worker that takes many instances in a row, where a race
// on each would cost more than it gains. An instance with more than maxStates configurations is not small: it should
// go to the whole portfolio, with all workers.
func (p Portfolio) ForSmallProblems() (small Portfolio, maxStates int64) {
	if len(p.chosen) == 1 {
		return p, smallStatesWithoutRival
	}
	p.chosen = p.chosen[:1]
	return p, smallStates
}

// only chooses all the methods that have an ability.
func (p Portfolio) only(able func(Entry) bool) Portfolio {
	p.chosen = keep(p.all, able)
	p.forced = false
	return p
}

// others returns the methods that a forced one can hand over to: those that were not chosen and can prove.
func (p Portfolio) others() []Entry {
	return keep(p.all, func(entry Entry) bool {
		isChosen := slices.ContainsFunc(p.chosen, func(chosen Entry) bool { return chosen.Name == entry.Name })
		return entry.Proves && !isChosen
	})
}

// lister returns the first method that lists configurations, chosen or not.
func (p Portfolio) lister() (entry Entry, found bool) {
	listing := keep(p.all, lists)
	if len(listing) == 0 {
		return Entry{}, false
	}
	return listing[0], true
}

func proves(entry Entry) bool  { return entry.Proves }
func lists(entry Entry) bool   { return entry.Lists }
func resumes(entry Entry) bool { return entry.Resumes }

func keep(entries []Entry, wanted func(Entry) bool) []Entry {
	var kept []Entry
	for _, entry := range entries {
		if wanted(entry) {
			kept = append(kept, entry)
		}
	}
	return kept
}
