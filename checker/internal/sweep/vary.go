package sweep

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/store"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

const maxVariants = 1000

// A varied sweep is the sum of ordinary ones, one for each size and variant. Sizes
// come first, so that a small failure of the last variant does not wait for the
// large instances of the first.
type varied struct {
	// whole describes the sum, and is never run itself.
	whole    *Sweep
	variants []variant
	// hasJoined says that some sweep of a shard has taken all port numberings at once, and keepsNumberingsApart
	// that one could have, but its store was begun without.
	hasJoined, keepsNumberingsApart bool

	mutex sync.Mutex
	// running is the sweep under way, after finished others with so many states.
	running  *Sweep
	finished int
	states   int64
}

// A variant is the algorithm with one value for each constant.
type variant struct {
	values []string
	sweep  *Sweep
}

func newVaried(algorithm *model.Algorithm, bounds config.Bounds, options verify.Options) (_ *varied, err error) {
	options, err = options.WithDefaults(algorithm)
	if err != nil {
		return nil, err
	}
	combinations, err := combine(algorithm, bounds)
	if err != nil {
		return nil, err
	}
	v := &varied{}
	for _, values := range combinations {
		sweep, err := newVariant(algorithm, bounds, options, values)
		if err != nil {
			return nil, err
		}
		v.variants = append(v.variants, variant{values, sweep})
	}
	first := v.variants[0].sweep
	v.whole = &Sweep{algorithm: algorithm, options: first.options, scope: first.scope, shard: bounds.Shard}
	v.whole.scope.Vary = bounds.Vary
	v.whole.scope.Inputs = nil
	v.whole.options.Properties = slices.Clone(first.options.Properties)
	for _, other := range v.variants {
		if err := v.include(other.sweep); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// combine lists every choice of one value for each constant.
func combine(algorithm *model.Algorithm, bounds config.Bounds) ([][]string, error) {
	if bounds.Load == nil {
		return nil, optionerr.Errorf("%s needs Load, which returns the algorithm for each value", optionerr.Vary)
	}
	combinations := [][]string{nil}
	for i, constant := range bounds.Vary {
		_, fixed := algorithm.Params[constant.Name]
		hasSameName := func(earlier results.Constant) bool { return earlier.Name == constant.Name }
		distinct := slices.Compact(slices.Sorted(slices.Values(constant.Values)))
		switch {
		case fixed || slices.ContainsFunc(bounds.Vary[:i], hasSameName):
			return nil, optionerr.Errorf("the constant %.40s is set twice: give all its values in one %s",
				constant.Name, optionerr.Vary)
		case len(constant.Values) == 0 || len(distinct) < len(constant.Values):
			return nil, optionerr.Errorf("%s must give %.40s at least one value, and each only once",
				optionerr.Vary, constant.Name)
		case len(combinations)*len(constant.Values) > maxVariants:
			return nil, optionerr.Errorf("%s has more than the limit of %d combinations of values: give fewer",
				optionerr.Vary, maxVariants)
		}
		var longer [][]string
		for _, values := range combinations {
			for _, value := range constant.Values {
				longer = append(longer, append(slices.Clip(values), value))
			}
		}
		combinations = longer
	}
	return combinations, nil
}

func newVariant(
	algorithm *model.Algorithm, bounds config.Bounds, options verify.Options, values []string,
) (_ *Sweep, err error) {
	algorithm, options.Properties, err = loadVariant(algorithm, bounds, options.Properties, values)
	if err != nil {
		return nil, err
	}
	return newSweep(algorithm, bounds, options)
}

// loadVariant returns the algorithm with one value for each constant, and the properties to check it for.
func loadVariant(
	algorithm *model.Algorithm, bounds config.Bounds, properties []model.Property, values []string,
) (*model.Algorithm, []model.Property, error) {
	params := map[string]string{}
	maps.Copy(params, algorithm.Params)
	for i, constant := range bounds.Vary {
		params[constant.Name] = values[i]
	}
	loaded, err := bounds.Load(maps.Clone(params))
	if err != nil {
		return nil, nil, err
	}
	named := *loaded
	named.Params = params
	if slices.EqualFunc(properties, algorithm.Claims, sameName) {
		// A claim that Go code has added to the original would otherwise pass unchecked.
		for _, claim := range algorithm.Claims {
			if !slices.ContainsFunc(named.Claims, func(p model.Property) bool { return sameName(p, claim) }) {
				return nil, nil, optionerr.Errorf(
					"the algorithm does not claim %.40s for each value of %s: "+
						"claim it for all, or sweep each value alone",
					claim.Name, optionerr.Vary)
			}
		}
		properties = named.Claims
	}
	// The properties that were given have the constants of the original built in.
	own := slices.Concat(named.Claims, named.Lemmas)
	properties = slices.Clone(properties)
	for i, given := range properties {
		if j := slices.IndexFunc(own, func(p model.Property) bool { return sameName(p, given) }); j >= 0 {
			properties[i] = own[j]
		}
	}
	return &named, properties, nil
}

func sameName(a, b model.Property) bool { return a.Name == b.Name }

// include widens the description of the whole by a variant, if one sentence can still say what holds.
func (v *varied) include(variant *Sweep) error {
	if !slices.EqualFunc(v.whole.options.Properties, variant.options.Properties, sameName) {
		return optionerr.Errorf("the values of %s change which properties are claimed: sweep each value alone",
			optionerr.Vary)
	}
	for i, property := range variant.options.Properties {
		if summary := &v.whole.options.Properties[i].Summary; *summary != property.Summary {
			*summary = "as the algorithm states it for each value"
		}
	}
	return widenScope(&v.whole.scope, variant.scope)
}

// widenScope adds the instances of a variant to those of a whole sweep or hunt. All variants must have the same
// networks, since a report describes them once, and a hunt shrinks an instance from one variant to another.
func widenScope(whole *results.Scope, own results.Scope) error {
	if whole.Flips != own.Flips || whole.Leader != own.Leader || whole.FixedIDs != own.FixedIDs {
		return optionerr.Errorf("the values of %s change which networks are meant: take each value alone",
			optionerr.Vary)
	}
	for _, input := range own.Inputs {
		if !slices.Contains(whole.Inputs, input) {
			whole.Inputs = append(whole.Inputs, input)
		}
	}
	whole.Assumes = whole.Assumes || own.Assumes
	whole.Automorphisms = whole.Automorphisms || own.Automorphisms
	whole.Rotations = whole.Rotations || own.Rotations
	whole.Reflections = whole.Reflections || own.Reflections
	return nil
}

// Run implements [Runner].
func (v *varied) Run(ctx context.Context) (*results.Sweep, error) {
	began := time.Now()
	scope := v.whole.scope
	result := v.whole.emptyResult()
	for _, variant := range v.variants {
		inBlocks, _ := variant.sweep.plan()
		result.ByParts = result.ByParts || inBlocks && result.Shard != nil
	}
	var sum results.Accumulator
	for n := scope.MinNodes; n <= scope.MaxNodes && (sum.Counterexample == nil || scope.KeepGoing); n++ {
		for i := 0; i < len(v.variants) && result.Stop == ""; i++ {
			stop, err := v.addSweep(ctx, &sum, v.variants[i], n)
			if err != nil {
				return nil, err
			}
			// After a violation the other variants of this size still run, since one may have a smaller one.
			if stop != results.StopViolation {
				result.Stop = stop
			}
		}
	}
	for _, variant := range v.variants {
		joins := variant.sweep.plansToJoin() && !v.keepsNumberingsApart
		result.JoinsNumberings = result.JoinsNumberings || joins && result.Shard != nil
	}
	sum.Fill(result)
	result.Seconds = time.Since(began).Seconds()
	return v.whole.conclude(result, sum.Comparisons)
}

// addSweep runs the sweep of one variant and size, and adds it to the sum.
func (v *varied) addSweep(ctx context.Context, sum *results.Accumulator, variant variant, n int) (results.Stop, error) {
	sweep := v.start(variant, n)
	result, compared, err := sweep.collect(ctx)
	if err != nil {
		return "", err
	}
	// The whole result cannot say for each size how it was dealt out, so all must follow the plan.
	inBlocks, _ := sweep.plan()
	if sweep.shard != nil && inBlocks != sweep.record.InBlocks {
		return "", optionerr.Errorf("the store of this shard was begun with another %s: use that one, or a new store",
			optionerr.Field("Method"))
	}
	if sweep.shard != nil && sweep.joint() != nil {
		if err := v.noteJoining(sweep.record.JoinsNumberings); err != nil {
			return "", err
		}
	}
	result.Scope = v.whole.scope
	result.GraphSets = sweep.record.Graphs
	result.Variants = []results.Variant{{Values: variant.values, Sizes: result.Sizes}}
	for i, row := range result.Cost {
		if row.MaxOn != nil {
			result.Cost[i].MaxWith = variant.values
		}
	}
	sum.Add(result)
	var unreached []model.Position
	if sweep.record.Unreached != nil {
		unreached = *sweep.record.Unreached
	}
	sum.AddCoverage(unreached, compared)
	return result.Stop, nil
}

// noteJoining has all sweeps of a shard follow the first one that could take all numberings at once.
func (v *varied) noteJoining(joins bool) error {
	if v.hasJoined && !joins || v.keepsNumberingsApart && joins {
		return errors.New("the store of this shard has parts from different releases that do not fit: use a new store")
	}
	v.hasJoined = joins
	v.keepsNumberingsApart = !joins
	return nil
}

// start returns the sweep of one variant and size. It has a folder of its own in the store.
func (v *varied) start(variant variant, n int) *Sweep {
	all := variant.sweep
	one := &Sweep{
		algorithm:         all.algorithm,
		options:           all.options,
		family:            all.family,
		scope:             all.scope,
		shard:             all.shard,
		sampledProperties: all.sampledProperties,
	}
	one.keepsNumberingsApart = v.keepsNumberingsApart
	one.scope.MinNodes = n
	one.scope.MaxNodes = n
	if one.options.Store != "" {
		digest := store.Digest(fmt.Appendf(nil, "%q", variant.values))
		one.options.Store = filepath.Join(one.options.Store, fmt.Sprintf("nodes-%d-values-%.12s", n, digest))
	}
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.running != nil {
		v.finished++
		v.states += v.running.meter.States.Load()
	}
	v.running = one
	return one
}

// Progress implements [Runner].
func (v *varied) Progress() (states int64, fraction float64) {
	v.mutex.Lock()
	running := v.running
	finished := v.finished
	statesBefore := v.states
	v.mutex.Unlock()
	if running == nil {
		return 0, 0
	}
	states, fraction = running.Progress()
	const growthPerNode = 10
	sweepsOfSize := func(int) float64 { return float64(len(v.variants)) }
	scope := v.whole.scope
	fraction = fractionDone(float64(finished)+fraction, scope.MinNodes, scope.MaxNodes, growthPerNode, sweepsOfSize)
	return statesBefore + states, fraction
}
