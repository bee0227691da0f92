// Package sweep verifies every instance of a family, from the smallest up.
package sweep

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/big"
	"math/bits"
	"time"

	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/internal/comparisons"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Family is the instances of a sweep, grouped into classes that have the same verdict.
type Family interface {
	// Scope describes the family in results. Its Compare method is the order of the instances.
	Scope() results.Scope
	// Count returns the number of instances with n nodes. It may be an estimate.
	Count(n int) float64
	// Classes yields the classes with n nodes in order, the same ones in every call
	// unless the context has ended.
	Classes(ctx context.Context, n int) iter.Seq[Class]
	// suitsDiagrams reports whether a diagram should take many instances with n nodes at once.
	suitsDiagrams(n int, allInParts bool) bool
}

// A Class is its smallest instance and the number of instances in it.
type Class struct {
	Instance model.Instance
	// Size may be shared between classes, and must not be changed.
	Size *big.Int
	// Graph is the place of the instance's graph among the family's graphs of that size.
	Graph int
	// network, if set, says that this is no class but all instances on the network of Instance.
	network *network
}

// A Runner is a sweep that is ready to run.
type Runner interface {
	Run(ctx context.Context) (*results.Sweep, error)
	Progress() (states int64, share float64)
}

// Plan prepares a sweep, for each value of the constants if any vary.
func Plan(algorithm *model.Algorithm, bounds Bounds, options verify.Options) (Runner, error) {
	if len(bounds.Vary) > 0 {
		return newVaried(algorithm, bounds, options)
	}
	return New(algorithm, bounds, options)
}

// New prepares the sweep of the instances within some bounds.
func New(algorithm *model.Algorithm, bounds Bounds, options verify.Options) (s *Sweep, err error) {
	s = &Sweep{algorithm: algorithm, shard: bounds.Shard}
	if s.options, err = options.WithDefaults(algorithm); err != nil {
		return nil, err
	}
	swept, err := asSwept(algorithm, &s.options)
	if err != nil {
		return nil, err
	}
	if !options.Chances {
		s.algorithm = withoutEvents(algorithm)
	}
	if s.family, err = newFamily(swept, bounds, s.options.Properties); err != nil {
		return nil, err
	}
	s.scope = s.family.Scope()
	s.scope.Chances = options.Chances
	s.scope.KeepGoing, s.scope.MaxStates = options.KeepGoing, options.MaxStates
	inBlocks, _ := s.plan()
	return s, checkSize(s.family, inBlocks)
}

// Run sweeps, or takes up what the store has. It may be called once.
func (s *Sweep) Run(ctx context.Context) (*results.Sweep, error) {
	began := time.Now()
	result, compared, err := s.collect(ctx)
	if err != nil {
		return nil, err
	}
	result.Seconds = time.Since(began).Seconds()
	return s.conclude(result, compared)
}

// collect returns the figures and statuses, and what the algorithm's lines have compared.
func (s *Sweep) collect(ctx context.Context) (_ *results.Sweep, compared []model.Comparison, err error) {
	if s.state, err = s.options.OpenState(s.algorithm.Source, resume.SweepQuestion(s.scope, s.shard), &s.meter); err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, s.state.Close()) }()

	result := s.emptyResult()
	if result.Stop, err = s.checkAll(ctx); err != nil {
		return nil, nil, err
	}
	s.record.Fill(result)
	result.ByParts = s.shard != nil && s.record.InBlocks
	resume.Rename(result.Algorithm, result.Properties, result.Counterexample, result.Undecided)
	return result, comparisons.Join(s.record.Comparisons, s.state.Comparisons), nil
}

// emptyResult returns a result that [results.Accumulator.Fill] can complete.
func (s *Sweep) emptyResult() *results.Sweep {
	result := &results.Sweep{Header: results.NewHeader(results.KindSweep), Algorithm: s.algorithm.Source, Scope: s.scope, Shard: s.shard}
	for _, property := range s.options.Properties {
		result.Properties = append(result.Properties, results.Property{Name: property.Name, Summary: property.Summary})
	}
	return result
}

// conclude adds the warnings and the verdict.
func (s *Sweep) conclude(result *results.Sweep, compared []model.Comparison) (*results.Sweep, error) {
	if result.Instances == 0 && result.Stop == "" && result.Shard == nil {
		return nil, optionerr.Errorf("the sweep is empty: the assumption leaves out every instance; raise %s or %s, or weaken assume",
			optionerr.Nodes, optionerr.MaxID)
	}
	// Workers run ahead of a stop, so what was compared by then is a matter of chance.
	if result.Stop != "" {
		compared = nil
	}
	if result.Shard != nil {
		result.Comparisons = compared
	}
	result.Warnings = verify.Warnings(s.algorithm, unmetInScope(s.algorithm, s.scope), compared)
	result.Conclude(s.options.Strict)
	return result, nil
}

// Progress returns the states so far and an estimate of the share of the work that
// is done, which takes each further node to multiply the work of an instance by
// five. It may be called while Run is running.
func (s *Sweep) Progress() (states int64, share float64) {
	left, done, total := math.Float64frombits(s.done.Load()), 0.0, 0.0
	if s.inBlocks.Load() {
		drawn, share := s.estimate.progress(left)
		return max(s.meter.States.Load(), 0) + int64(min(drawn, 1<<60)), share
	}
	for n := s.scope.MinNodes; n <= s.scope.MaxNodes; n++ {
		if count := s.family.Count(n); count > 0 {
			done, total, left = done/5+min(left, count), total/5+count, max(left-count, 0)
		}
	}
	return s.meter.States.Load(), done / max(total, math.SmallestNonzeroFloat64)
}

// inShard deals the classes out in rounds of one for each shard. Neighbours in
// the order cost about the same, and each round starts at another shard so that
// none always gets the same flips.
func inShard(shard *results.Shard, position int64) bool {
	if shard == nil {
		return true
	}
	count := uint64(shard.Count)
	offset, _ := bits.Mul64(uint64(position)/count*0x9e3779b97f4a7c15, count)
	return (uint64(position)+offset)%count == uint64(shard.Index-1)
}

// unmetInScope lists the assumptions that a sweep's bounds go beyond. It looks at
// the bounds alone, so that every shard and every resume gives the same answer.
func unmetInScope(algorithm *model.Algorithm, scope results.Scope) []string {
	worst := model.Instance{IDs: make([]int, scope.MaxNodes), Graph: scope.Graph}
	if scope.Graphs != "" {
		// Any graph will do, and a path has every size.
		for node := 1; node < scope.MaxNodes; node++ {
			worst.Graph = append(worst.Graph, model.Edge{node - 1, node})
		}
		worst.Isolated = scope.MaxNodes == 1
	}
	for i := range worst.IDs {
		if worst.IDs[i] = scope.MinID; !scope.Duplicates {
			worst.IDs[i] += i
		}
	}
	net, err := model.NewNetwork(worst)
	if err != nil {
		return nil
	}
	// A sweep leaves out the instances that Assume refuses.
	unfiltered := *algorithm
	unfiltered.Assume = nil
	return unfiltered.Warnings(net)
}
