package sweep

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/progress"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/internal/comparisonwarning"
	"github.com/cocheck/cocheck/internal/optionerr"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Runner is a sweep that is ready to run.
type Runner interface {
	// Run sweeps, or takes up what the store has. It may be called once.
	Run(ctx context.Context) (*results.Sweep, error)
	// Progress returns the states so far and an estimate of the fraction of the work that is done. It may be
	// called while Run is running.
	Progress() (states int64, fraction float64)
}

// A Sweep checks one algorithm on one family.
type Sweep struct {
	algorithm *model.Algorithm
	options   verify.Options
	// sampledProperties are those of the options, without the extra work that only the warnings need.
	sampledProperties []model.Property
	family            Family
	scope             results.Scope
	shard             *results.Shard
	state             *resume.State
	meter             progress.Meter
	estimate          estimate
	// attempt is the sweep of the joint algorithm on a whole graph, while that runs.
	attempt atomic.Pointer[Sweep]
	// keepsNumberingsApart has a new sweep check port numberings one by one, to fit a store that does.
	keepsNumberingsApart bool
	// wantsOnlyPass says that the result is thrown away unless every instance passes.
	wantsOnlyPass bool

	// mutex guards the rest while several workers run, and changed tells them of a change.
	mutex   sync.Mutex
	changed *sync.Cond
	record  *resume.SweepRecord
	queue   queue
	saved   time.Time
}

// Plan prepares a sweep, for each value of the constants if any vary.
func Plan(algorithm *model.Algorithm, bounds config.Bounds, options verify.Options) (sweep Runner, err error) {
	if len(bounds.Vary) > 0 {
		sweep, err = newVaried(algorithm, bounds, options)
	} else {
		sweep, err = newSweep(algorithm, bounds, options)
	}
	if err != nil {
		return nil, err
	}
	return addRandomRuns(sweep, algorithm, bounds, options), nil
}

func newSweep(algorithm *model.Algorithm, bounds config.Bounds, options verify.Options) (*Sweep, error) {
	options.IsSummand = bounds.Shard != nil
	options, err := options.WithDefaults(algorithm)
	if err != nil {
		return nil, err
	}
	// A random run on one instance would change its count of states. See random_runs.go for those of a sweep.
	options.Portfolio = options.Portfolio.WithoutRefuters()
	s := &Sweep{algorithm: algorithm, options: options, shard: bounds.Shard}
	if options.Chances {
		s.options.Portfolio = options.Portfolio.RequireChances()
	} else {
		s.algorithm = withoutEvents(algorithm)
		if len(bounds.Cost) > 0 {
			// Every instance is asked for its figures, and must not wait for probabilities too.
			s.algorithm.Chances = nil
		}
	}
	swept, err := withSweptChances(algorithm, options.Chances)
	if err != nil {
		return nil, err
	}
	s.family, err = newFamily(swept, bounds, options.Properties)
	if err != nil {
		return nil, err
	}
	s.scope = s.family.Scope()
	s.sampledProperties = s.options.Properties
	s.compareOnImages()
	if !bounds.NoSymmetry {
		s.joinNumberings()
	}
	s.scope.Chances = options.Chances
	s.scope.KeepGoing = options.KeepGoing
	s.scope.MaxStates = options.MaxStates
	inBlocks, _ := s.plan()
	return s, checkSize(s.family, inBlocks)
}

// Run implements [Runner].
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
	s.state, err = s.options.OpenState(s.algorithm.Source, resume.SweepQuestion(s.scope, s.shard), &s.meter)
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, s.state.Close()) }()

	result := s.emptyResult()
	result.Stop, err = s.checkAll(ctx)
	if err != nil {
		return nil, nil, err
	}
	s.record.Fill(result)
	result.ByParts = s.shard != nil && s.record.InBlocks
	result.JoinsNumberings = s.shard != nil && s.record.JoinsNumberings
	resume.Rename(result.Algorithm, result.Properties, result.Counterexample, result.Undecided)
	return result, comparisonwarning.Join(s.record.Comparisons, s.state.Comparisons), nil
}

// emptyResult returns a result that [results.Accumulator.Fill] can complete.
func (s *Sweep) emptyResult() *results.Sweep {
	result := &results.Sweep{
		Header:    results.NewHeader(results.KindSweep),
		Algorithm: s.algorithm.Source,
		Scope:     s.scope,
		Shard:     s.shard,
	}
	for _, property := range s.options.Properties {
		result.Properties = append(result.Properties, results.Property{Name: property.Name, Summary: property.Summary})
	}
	return result
}

// conclude adds the warnings and the verdict.
func (s *Sweep) conclude(result *results.Sweep, compared []model.Comparison) (*results.Sweep, error) {
	if result.Instances == 0 && result.Stop == "" && result.Shard == nil {
		return nil, optionerr.Errorf(
			"the sweep is empty: the assumption leaves out every instance; raise %s or %s, or weaken assume",
			optionerr.Nodes, optionerr.MaxID)
	}
	compared = s.options.Doubts.Certain(compared)
	// Workers run ahead of a stop, so what was compared by then is a matter of chance.
	if result.Stop != "" {
		compared = nil
	}
	if result.Shard != nil {
		result.Comparisons = compared
	}
	result.Warnings = verify.Warnings(s.algorithm, unmetInScope(s.algorithm, s.scope), compared)
	result.Warnings = append(result.Warnings, s.options.Doubts.Warnings(s.options, result.Properties)...)
	result.Conclude(s.options.Strict)
	return result, nil
}

// problem returns an instance's problem, unless the algorithm's assumption leaves it out.
func (s *Sweep) problem(instance model.Instance, detail method.Detail) (_ method.Problem, assumed bool, err error) {
	return s.problemWith(s.options.Properties, instance, detail)
}

func (s *Sweep) problemWith(
	properties []model.Property, instance model.Instance, detail method.Detail,
) (method.Problem, bool, error) {
	problem, assumed, err := verify.NewProblemIfAssumed(s.algorithm, instance, properties)
	s.options.Apply(&problem, detail)
	if s.asksCost() && detail >= method.AllFigures {
		problem.OnlyPulses = true
		problem.Quick = false
	}
	return problem, assumed, err
}

// sampleProblem returns the problem of an instance that is only looked at to steer the work, unless the assumption
// leaves it out. An error is dropped, since it comes up again when it matters.
func (s *Sweep) sampleProblem(instance model.Instance) (_ method.Problem, assumed bool) {
	problem, assumed, _ := s.problemWith(s.sampledProperties, instance, method.Statuses)
	return problem, assumed
}

// memoryPerWorker is what each worker has while all of them work on different instances.
func (s *Sweep) memoryPerWorker() int64 {
	return s.options.SearchMemory() / int64(s.options.Workers)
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
		worst.IDs[i] = scope.MinID
		if !scope.Duplicates {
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
