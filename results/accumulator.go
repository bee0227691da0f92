package results

import (
	"cmp"
	"maps"
	"slices"

	"github.com/cocheck/cocheck/internal/comparisonwarning"
	"github.com/cocheck/cocheck/model"
)

// An Accumulator adds up the parts of a sweep. A part may be one class of
// instances, a whole shard or anything between, and parts may come in any order.
// A running sweep, its resume and [Merge] all count with it, so they agree.
//
// The zero value is empty. Stores hold an accumulator as JSON.
type Accumulator struct {
	Sizes map[int]Size `json:"sizes"`
	// Properties has, by name, the smallest violation of each, or else a part's unknown status.
	Properties map[string]Property `json:"properties"`
	// Proved names the properties that held in every part with an instance. No other property can pass.
	// It is nil until there is such a part.
	Proved         []string `json:"proved,omitzero"`
	Counterexample *Check   `json:"counterexample,omitempty"`
	Undecided      *Check   `json:"undecided,omitempty"`
	// Unreached is nil until the first call of AddCoverage.
	Unreached *[]model.Position `json:"unreached,omitempty"`
	// Vacuous has, by property, the smallest instance on which it held vacuously.
	Vacuous     map[string]model.Instance `json:"vacuous,omitempty"`
	Comparisons []model.Comparison        `json:"comparisons,omitempty"`
	// Method is the last of [Methods] that covered some instance.
	Method Method `json:"method,omitempty"`
	// Symbolic says that a diagram covered some instance.
	Symbolic bool `json:"symbolic,omitempty"`
	// Graphs has those of a family that had an instance.
	Graphs   GraphSets `json:"graphs,omitempty"`
	Variants []Variant `json:"variants,omitempty"`
	// Chances leaves out some instances if ChancesMissing is set.
	Chances        []SweptChance `json:"chances,omitempty"`
	ChancesMissing bool          `json:"chances_missing,omitempty"`
	Cost           []CostRow     `json:"cost,omitempty"`
}

// Add adds a part, of which it reads Scope, Method, Sizes, Properties, Counterexample, Undecided, GraphSets,
// Variants, Cost and the chances. A violated property needs its trace only if no smaller instance violates it.
func (a *Accumulator) Add(part *Sweep) {
	if a.Sizes == nil {
		a.Sizes = map[int]Size{}
		a.Properties = map[string]Property{}
	}
	a.Method = laterMethod(a.Method, part.Method)
	a.Symbolic = a.Symbolic || part.Method == MethodSymbolic
	a.Graphs.addAll(part.GraphSets)
	for _, variant := range part.Variants {
		a.addVariant(part.Scope, variant)
	}
	a.addChances(part)
	a.addCost(part)
	a.addProofs(part)

	scope := part.Scope
	hasSmallestViolation := scope.precedes(part.Counterexample, a.Counterexample)
	if hasSmallestViolation {
		a.Counterexample = part.Counterexample
	}
	if scope.precedes(part.Undecided, a.Undecided) {
		a.Undecided = part.Undecided
	}
	// A sweep that stops at a violation counts only the violating class of that size,
	// because what else of that size was done depends on how the work was split.
	stops := a.stopsAtViolation(scope)
	for _, size := range part.Sizes {
		if !stops || size.Nodes < len(a.Counterexample.Instance.IDs) {
			a.Sizes[size.Nodes] = Size{size.Nodes, a.Sizes[size.Nodes].Plus(size.Tally)}
		} else if hasSmallestViolation {
			a.Sizes[size.Nodes] = size
		}
	}
	if stops && !hasSmallestViolation {
		return
	}
	if stops {
		clear(a.Properties)
	}
	for _, property := range part.Properties {
		a.addStatus(scope, property)
		a.addVacuity(scope, property)
	}
}

func (a *Accumulator) stopsAtViolation(scope Scope) bool {
	return a.Counterexample != nil && !scope.KeepGoing
}

// addProofs must be called before the part's instances are counted.
func (a *Accumulator) addProofs(part *Sweep) {
	if !slices.ContainsFunc(part.Sizes, hasInstances) {
		return
	}
	isFirst := a.isEmpty()
	proved := []string{}
	for _, property := range part.Properties {
		if property.Status == StatusHolds && (isFirst || slices.Contains(a.Proved, property.Name)) {
			proved = append(proved, property.Name)
		}
	}
	a.Proved = proved
}

func (a *Accumulator) isEmpty() bool {
	for _, size := range a.Sizes {
		if hasInstances(size) {
			return false
		}
	}
	return true
}

func hasInstances(size Size) bool { return size.Instances > 0 }

// addStatus keeps a property's smallest violation, or failing that the first part in which it was unknown.
func (a *Accumulator) addStatus(scope Scope, p Property) {
	known, isKnown := a.Properties[p.Name]
	var replaces bool
	switch {
	case p.Status == StatusHolds:
	case !isKnown:
		replaces = true
	case known.Trace == nil:
		replaces = p.Status == StatusViolated
	case p.Trace != nil:
		byInstance := scope.Compare(p.Trace.Instance, known.Trace.Instance)
		replaces = cmp.Or(byInstance, scope.compareParams(p.Trace.Algorithm, known.Trace.Algorithm)) < 0
	}
	if replaces {
		a.Properties[p.Name] = p
	}
}

func (a *Accumulator) addVacuity(scope Scope, p Property) {
	smallest, isKnown := a.Vacuous[p.Name]
	if p.VacuousOn == nil || isKnown && scope.Compare(*p.VacuousOn, smallest) >= 0 {
		return
	}
	if a.Vacuous == nil {
		a.Vacuous = map[string]model.Instance{}
	}
	a.Vacuous[p.Name] = *p.VacuousOn
}

func (a *Accumulator) addVariant(scope Scope, part Variant) {
	byValues := func(x, y Variant) int { return scope.compareValues(x.Values, y.Values) }
	i, isKnown := slices.BinarySearchFunc(a.Variants, part, byValues)
	if !isKnown {
		a.Variants = slices.Insert(a.Variants, i, Variant{Values: part.Values})
	}
	byNodes := func(x, y Size) int { return cmp.Compare(x.Nodes, y.Nodes) }
	for _, size := range part.Sizes {
		sizes := a.Variants[i].Sizes
		if j, isKnown := slices.BinarySearchFunc(sizes, size, byNodes); isKnown {
			sizes[j].Tally = sizes[j].Plus(size.Tally)
		} else {
			a.Variants[i].Sizes = slices.Insert(sizes, j, size)
		}
	}
}

// AddCoverage keeps the lines that no process has run, and what any has compared.
func (a *Accumulator) AddCoverage(unreached []model.Position, compared []model.Comparison) {
	unreached = slices.DeleteFunc(append([]model.Position{}, unreached...), func(line model.Position) bool {
		return a.Unreached != nil && !slices.Contains(*a.Unreached, line)
	})
	a.Unreached = &unreached
	a.Comparisons = comparisonwarning.Join(a.Comparisons, compared)
}

// Fill completes a result that has its Scope, a Stop if a limit ended it, and the
// Name and Summary of each property that was claimed. [Sweep.Conclude] has to follow.
func (a *Accumulator) Fill(result *Sweep) {
	result.Counterexample = a.Counterexample
	result.Undecided = a.Undecided
	// The first release had only the first method, so its shards name none.
	result.Method = laterMethod(Methods()[0], a.Method)
	if a.Symbolic {
		result.Method = laterMethod(result.Method, MethodSymbolic)
	}
	lastSize := result.Scope.MaxNodes
	if a.stopsAtViolation(result.Scope) {
		lastSize = len(a.Counterexample.Instance.IDs)
		result.Stop = cmp.Or(result.Stop, StopViolation)
		if result.Scope.precedes(a.Counterexample, a.Undecided) {
			result.Undecided = nil
		}
	}
	for n := result.Scope.MinNodes; n <= lastSize; n++ {
		result.Sizes = append(result.Sizes, Size{Nodes: n, Tally: a.Sizes[n].Tally})
		result.Tally = result.Plus(a.Sizes[n].Tally)
	}
	a.fillGraphs(result)
	a.fillChances(result)
	a.fillCost(result)
	if !a.stopsAtViolation(result.Scope) {
		result.Variants = a.Variants
	}
	unclaimed := maps.Clone(a.Properties)
	for i, claimed := range result.Properties {
		result.Properties[i] = a.status(claimed, result.Stop != "")
		delete(unclaimed, claimed.Name)
	}
	// What is left is no-error, if it was violated without being claimed.
	result.Properties = slices.AppendSeq(result.Properties, maps.Values(unclaimed))
	if VerdictOf(result.Properties) == Holds && a.Unreached != nil && len(*a.Unreached) > 0 {
		result.Unreached = *a.Unreached
	}
}

func (a *Accumulator) fillGraphs(result *Sweep) {
	if result.Shard != nil {
		result.GraphSets = a.Graphs
	}
	for i, size := range result.Sizes {
		// Of the size at which a sweep stops, only the violating class counts.
		stopsHere := a.stopsAtViolation(result.Scope) && i == len(result.Sizes)-1
		switch {
		case size.Instances == 0:
		case len(result.Scope.Graph) > 0, result.Scope.Graphs != "" && stopsHere:
			result.Graphs++
		default:
			result.Graphs += a.Graphs.count(size.Nodes)
		}
	}
}

func (a *Accumulator) status(claimed Property, stopped bool) Property {
	status := Property{Name: claimed.Name, Summary: claimed.Summary, Status: StatusUnknown}
	known, hasFailedSomewhere := a.Properties[claimed.Name]
	// A shard may have no instance, and then has nothing to prove. A whole sweep without one is refused.
	isProved := a.isEmpty() || slices.Contains(a.Proved, claimed.Name)
	switch {
	case known.Status == StatusViolated:
		return known
	case stopped:
		status.Reason = "the sweep was not complete"
	case isProved && !hasFailedSomewhere:
		status.Status = StatusHolds
		if instance, isVacuous := a.Vacuous[claimed.Name]; isVacuous {
			status.Vacuous = true
			status.VacuousOn = &instance
		}
	default:
		status.Reason = "it was not decided on every instance"
	}
	return status
}
