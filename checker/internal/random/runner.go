package random

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A Runner makes one run after another, and keeps the nodes' tables between them. It is not safe for concurrent use.
type Runner struct {
	cache *cache
	pause func(work int64) error
	// pauseAt is the work at which pause is called next.
	pauseAt int64
	// unmerged has the finer automaton of each algorithm for which one was needed.
	unmerged map[*model.Algorithm]*model.Algorithm
	// The pool and the steps only keep their memory from one run to the next.
	pool  pool
	steps []step
}

// NewRunner returns a runner that keeps within so many bytes. It calls pause with the work so far several
// thousand times a second, and an error from that ends the run.
func NewRunner(memory int64, pause func(work int64) error) *Runner {
	r := &Runner{cache: newCache(memory), pause: pause, unmerged: map[*model.Algorithm]*model.Algorithm{}}
	r.cache.dropsUnreadIDs = true
	return r
}

// Work returns the work so far, in the units of [method.Effort].
func (r *Runner) Work() int64 { return r.cache.work }

// Spend adds work that was done for the runs elsewhere, such as building their networks.
func (r *Runner) Spend(work int64) error {
	r.cache.work += work
	return r.pause(r.cache.work)
}

// A Plan decides all that is random about a run.
type Plan struct {
	Seed uint64
	// MaxSteps is where an execution is cut off.
	MaxSteps int
	// Uniform has every step drawn uniformly, in place of the mix of adversaries.
	Uniform bool
	// Guide, if set, has steps to take first. Those that are not possible when their turn comes are left out.
	Guide *results.Schedule
	// EndsWithGuide cuts the execution off after those.
	EndsWithGuide bool
}

// An End says how a run ended.
type End int

const (
	// CutOff runs reached their limit on steps, and show nothing about how the execution goes on.
	CutOff End = iota
	// Ended runs reached a final configuration or an idle ending.
	Ended
	// Looped runs closed a fair loop that violates nothing.
	Looped
	Violated
)

// A Result is what one run has shown.
type Result struct {
	End End
	// Steps counts those taken, and Sent the pulses of the execution.
	Steps, Sent int
	// Witnessed lists the properties whose Sometimes was true.
	Witnessed []int
	// Violation is set if the End is Violated.
	Violation
}

// A Violation is a property, by its index in the problem's claims, and a schedule that violates it.
type Violation struct {
	Property int
	Schedule results.Schedule
}

// Length counts the steps of the schedule, with those of its second execution.
func (v Violation) Length() int {
	if v.Schedule.Other == nil {
		return len(v.Schedule.Steps)
	}
	return len(v.Schedule.Steps) + len(v.Schedule.Other.Steps)
}

// Run makes one run. That is one execution, or two if a property claims that all have the same outcome.
func (r *Runner) Run(problem method.Problem, plan Plan) (Result, error) {
	source := rand.NewPCG(plan.Seed, 0)
	unmerged := r.runsUnmerged(problem, plan, rand.New(source))
	first := r.begin(problem, plan, source, unmerged)
	result, err := first.finish()
	unique := slices.IndexFunc(problem.Claims.Properties, func(p model.Property) bool { return p.UniqueOutcome })
	if err != nil || result.End != Ended || unique < 0 {
		return result, err
	}
	outcome := claims.Outcome(first.configuration())
	schedule := first.schedule()
	if plan.Guide != nil {
		plan.Guide = plan.Guide.Other
	}
	second := r.begin(problem, plan, source, unmerged)
	other, err := second.finish()
	result.Steps += other.Steps
	result.Witnessed = append(result.Witnessed, other.Witnessed...)
	switch {
	case other.End == Violated:
		result.End = Violated
		result.Violation = other.Violation
	case other.End == Ended && claims.Outcome(second.configuration()) != outcome:
		schedule.Other = &results.Schedule{Steps: second.schedule().Steps}
		result.End = Violated
		result.Violation = Violation{Property: unique, Schedule: schedule}
	case other.End == Ended:
		result.Sent = max(result.Sent, other.Sent)
	}
	return result, err
}

// runsUnmerged decides whether every failed poll is a step of its own. A few runs need that, since a loop that
// starves a port looks unfair without it: see [method.ClaimsToRecheck].
func (r *Runner) runsUnmerged(problem method.Problem, plan Plan, random *rand.Rand) bool {
	const oneIn = 8
	if plan.Guide != nil {
		return plan.Guide.Unmerged
	}
	return random.IntN(oneIn) == 0 && slices.ContainsFunc(problem.Claims.Properties, claims.JudgesLoops) &&
		table.AnyMerged(r.cache.tablesFor(problem.Algorithm, problem.Net))
}

func (r *Runner) automatonOf(algorithm *model.Algorithm, unmerged bool) *model.Algorithm {
	if !unmerged {
		return algorithm
	}
	if r.unmerged[algorithm] == nil {
		r.unmerged[algorithm] = algorithm.Unmerged()
	}
	return r.unmerged[algorithm]
}

// DefaultMaxSteps is the most steps that a run takes unless the user asks for more.
const DefaultMaxSteps = 10_000_000

// StepsThatFit returns the most steps that a runner with so many bytes can keep.
func StepsThatFit(memory int64) int {
	// A step takes 8 bytes, and more for a while when the list grows. The rest is for the tables.
	const bytesPerStep = 64
	return int(min(memory/bytesPerStep, 1<<30))
}

// StepLimit returns the limit for the run with some number, where nothing is known of how long executions are. Most
// runs get enough for a usual election on the network. Every second gets twice that, every fourth four times, and
// so on. So a long execution is completed sooner or later, and one that never ends does not take all the time.
func StepLimit(net *model.Network, run int64) int {
	const leastSteps, stepsPerPairOfNodes, mostDoublings = 1 << 16, 4, 16
	limit := leastSteps + stepsPerPairOfNodes*net.Size()*net.Size()
	if net.MaxID() > limit {
		// Most algorithms count up to an ID, so such a run is likely to be cut off whatever its limit.
		limit /= 16
	}
	return limit << min(bits.TrailingZeros64(uint64(run)+1), mostDoublings)
}
