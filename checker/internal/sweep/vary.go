package sweep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"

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

	mutex sync.Mutex
	// running is the part under way, after finished others with so many states.
	running  *Sweep
	finished int
	states   int64
}

// A variant is the algorithm with one value for each constant.
type variant struct {
	values []string
	sweep  *Sweep
}

func newVaried(algorithm *model.Algorithm, bounds Bounds, options verify.Options) (_ *varied, err error) {
	if options, err = options.WithDefaults(algorithm); err != nil {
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
	v.whole.scope.Vary, v.whole.scope.Inputs, v.whole.options.Properties = bounds.Vary, nil, slices.Clone(first.options.Properties)
	for _, other := range v.variants {
		if err := v.include(other.sweep); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// combine lists every choice of one value for each constant.
func combine(algorithm *model.Algorithm, bounds Bounds) ([][]string, error) {
	if bounds.Load == nil {
		return nil, optionerr.Errorf("%s needs Load, which returns the algorithm for each value", optionerr.Vary)
	}
	combinations := [][]string{nil}
	for i, constant := range bounds.Vary {
		_, fixed := algorithm.Params[constant.Name]
		switch {
		case fixed || slices.ContainsFunc(bounds.Vary[:i], func(earlier results.Constant) bool { return earlier.Name == constant.Name }):
			return nil, optionerr.Errorf("the constant %.40s is set twice: give all its values in one %s", constant.Name, optionerr.Vary)
		case len(constant.Values) == 0 || len(slices.Compact(slices.Sorted(slices.Values(constant.Values)))) < len(constant.Values):
			return nil, optionerr.Errorf("%s must give %.40s at least one value, and each only once", optionerr.Vary, constant.Name)
		case len(combinations)*len(constant.Values) > maxVariants:
			return nil, optionerr.Errorf("%s has more than the limit of %d combinations of values: give fewer", optionerr.Vary, maxVariants)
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

func newVariant(algorithm *model.Algorithm, bounds Bounds, options verify.Options, values []string) (*Sweep, error) {
	params := map[string]string{}
	maps.Copy(params, algorithm.Params)
	for i, constant := range bounds.Vary {
		params[constant.Name] = values[i]
	}
	loaded, err := bounds.Load(maps.Clone(params))
	if err != nil {
		return nil, err
	}
	named := *loaded
	named.Params = params
	if slices.EqualFunc(options.Properties, algorithm.Claims, sameName) {
		// A claim that Go code has added to the original would otherwise pass unchecked.
		for _, claim := range algorithm.Claims {
			if !slices.ContainsFunc(named.Claims, func(p model.Property) bool { return sameName(p, claim) }) {
				return nil, optionerr.Errorf("the algorithm does not claim %.40s for each value of %s: claim it for all, or sweep each value alone",
					claim.Name, optionerr.Vary)
			}
		}
		options.Properties = named.Claims
	}
	// The properties that were given have the constants of the original built in.
	own := slices.Concat(named.Claims, named.Lemmas)
	options.Properties = slices.Clone(options.Properties)
	for i, given := range options.Properties {
		if j := slices.IndexFunc(own, func(p model.Property) bool { return sameName(p, given) }); j >= 0 {
			options.Properties[i] = own[j]
		}
	}
	return New(&named, bounds, options)
}

func sameName(a, b model.Property) bool { return a.Name == b.Name }

// include widens the description of the whole by a variant, if one sentence can still say what holds.
func (v *varied) include(variant *Sweep) error {
	whole, part := &v.whole.scope, variant.scope
	if !slices.EqualFunc(v.whole.options.Properties, variant.options.Properties, sameName) ||
		whole.Flips != part.Flips || whole.Leader != part.Leader || whole.FixedIDs != part.FixedIDs {
		return optionerr.Errorf("the values of %s change which properties are claimed or which networks are meant: sweep each value alone", optionerr.Vary)
	}
	for _, input := range part.Inputs {
		if !slices.Contains(whole.Inputs, input) {
			whole.Inputs = append(whole.Inputs, input)
		}
	}
	whole.Assumes, whole.Automorphisms = whole.Assumes || part.Assumes, whole.Automorphisms || part.Automorphisms
	whole.Rotations, whole.Reflections = whole.Rotations || part.Rotations, whole.Reflections || part.Reflections
	for i, property := range variant.options.Properties {
		if summary := &v.whole.options.Properties[i].Summary; *summary != property.Summary {
			*summary = "as the algorithm states it for each value"
		}
	}
	return nil
}

// Run sweeps, or takes up what the store has. It may be called once.
func (v *varied) Run(ctx context.Context) (*results.Sweep, error) {
	began, scope, result := time.Now(), v.whole.scope, v.whole.emptyResult()
	for _, variant := range v.variants {
		planned, _ := variant.sweep.plan()
		result.ByParts = result.ByParts || planned && result.Shard != nil
	}
	var sum results.Accumulator
	for n := scope.MinNodes; n <= scope.MaxNodes && (sum.Counterexample == nil || scope.KeepGoing); n++ {
		for i := 0; i < len(v.variants) && result.Stop == ""; i++ {
			sweep := v.start(v.variants[i], n)
			part, compared, err := sweep.collect(ctx)
			if err != nil {
				return nil, err
			}
			if part.Stop != results.StopViolation {
				result.Stop = part.Stop
			}
			// The result cannot say for each size how it was dealt out, so all must follow the plan.
			if planned, _ := sweep.plan(); result.Shard != nil && planned != sweep.record.InBlocks {
				return nil, optionerr.Errorf("the store of this shard was begun with another %s: use that one, or a new store", optionerr.Method)
			}
			part.Scope, part.GraphSets = scope, sweep.record.Graphs
			part.Variants = []results.Variant{{Values: v.variants[i].values, Sizes: part.Sizes}}
			sum.Add(part)
			sum.AddCoverage(*cmp.Or(sweep.record.Unreached, new([]model.Position)), compared)
		}
	}
	sum.Fill(result)
	result.Seconds = time.Since(began).Seconds()
	return v.whole.conclude(result, sum.Comparisons)
}

// start returns the sweep of one variant and size. It has a folder of its own in the store.
func (v *varied) start(variant variant, n int) *Sweep {
	all := variant.sweep
	part := &Sweep{algorithm: all.algorithm, options: all.options, family: all.family, scope: all.scope, shard: all.shard}
	part.scope.MinNodes, part.scope.MaxNodes = n, n
	if part.options.Store != "" {
		digest := store.Digest(fmt.Appendf(nil, "%q", variant.values))
		part.options.Store = filepath.Join(part.options.Store, fmt.Sprintf("nodes-%d-values-%.12s", n, digest))
	}
	v.mutex.Lock()
	defer v.mutex.Unlock()
	if v.running != nil {
		v.finished, v.states = v.finished+1, v.states+v.running.meter.States.Load()
	}
	v.running = part
	return part
}

// Progress is like [Sweep.Progress], and takes each further node to multiply the work by ten.
func (v *varied) Progress() (states int64, share float64) {
	v.mutex.Lock()
	running, finished, before := v.running, v.finished, v.states
	v.mutex.Unlock()
	if running == nil {
		return 0, 0
	}
	states, share = running.Progress()
	left, done, total, variants := float64(finished)+share, 0.0, 0.0, float64(len(v.variants))
	for n := v.whole.scope.MinNodes; n <= v.whole.scope.MaxNodes; n++ {
		done, total, left = done/10+min(left, variants), total/10+variants, max(left-variants, 0)
	}
	return before + states, done / total
}
