package sweep

import (
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/portfolio"
	"github.com/cocheck/cocheck/checker/internal/resume"
	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/checker/internal/verify"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// A worker checks one small class after another, and keeps its tables from each to the next.
type worker struct {
	// sweep is shared. Without its mutex a worker reads only what never changes.
	sweep *Sweep
	// verifier has only the first of the methods, and racer has them all, for when another is the favourite.
	verifier, racer *verify.Verifier
	// givesUpEarly says that the verifier's limit on states is not the user's, but the size of a small class.
	givesUpEarly bool

	library *table.Library
	// libraryBytes is at least what the library's tables hold.
	libraryBytes    int64
	maxLibraryBytes int64

	// forJoint runs the algorithm that stands for all port numberings, which has tables of its own.
	forJoint *worker
}

func (s *Sweep) newWorker() *worker {
	const mostLibraryBytes = 16 << 20
	options := s.options
	small, smallStates := options.Portfolio.ForSmallProblems()
	options.Portfolio = small
	givesUpEarly := options.MaxStates == 0 || smallStates < options.MaxStates
	if givesUpEarly {
		options.MaxStates = smallStates
	}
	return &worker{
		sweep:           s,
		verifier:        verify.New(options, 1, s.memoryPerWorker(), nil, &s.meter),
		racer:           verify.New(s.options, 1, s.memoryPerWorker(), nil, &s.meter),
		givesUpEarly:    givesUpEarly,
		maxLibraryBytes: min(s.memoryPerWorker()/8, mostLibraryBytes),
	}
}

// do returns the job with its result, marked as large, or unfinished if the context has ended.
func (w *worker) do(ctx context.Context, j job) job {
	if j.class.network != nil {
		return w.doNetwork(ctx, j)
	}
	problem, assumed, err := w.sweep.problem(j.class.Instance, w.sweep.detail())
	j.finished = true
	j.check = nil
	j.err = err
	if !assumed {
		return j
	}
	check, err := w.checkClass(ctx, j.class, problem, j.trial.winner(ctx, w.sweep))
	switch {
	case err != nil:
		j.err = err
	case isInterruption(check.Stop):
		// The check is kept for the case that the sweep ends here, and it has found a violation.
		j.finished = false
		j.check = check
	case check.Stop == results.StopMemory, w.gaveUpEarly(check), w.sweep.lacksFigures(check):
		j.large = true
	default:
		j.check = check
	}
	return j
}

// checkClass prefers the joint algorithm for a class that has all numberings. That runs no code of the node's that
// it has run before, and notes the lines that any numbering reaches.
func (w *worker) checkClass(
	ctx context.Context, class Class, problem method.Problem, favourite portfolio.Favourite,
) (*results.Check, error) {
	if class.joined == nil {
		return w.checkWith(ctx, problem, favourite)
	}
	if w.forJoint == nil {
		w.forJoint = w.sweep.newWorker()
	}
	joint := problem
	joint.Algorithm = w.sweep.joint().Alike
	check, err := w.forJoint.checkWith(ctx, joint, favourite)
	if err == nil && (check.Verdict == results.Holds || w.gaveUpEarly(check)) {
		return check, nil
	}
	w.sweep.options.Doubts.RaiseOnLines()
	return w.checkWith(ctx, problem, favourite)
}

func (w *worker) doNetwork(ctx context.Context, j job) job {
	if j.class.joined != nil {
		j.finished = true
		j.large = true
		return j
	}
	j.swept, j.err = w.sweep.sweepNetwork(ctx, j.class, 1)
	j.finished = j.err != nil || !isInterruption(j.swept.Stop)
	// Alone it would have the memory of all workers.
	j.large = j.finished && j.err == nil && j.swept.Inconclusive > 0 && w.sweep.options.Workers > 1
	return j
}

func (w *worker) gaveUpEarly(check *results.Check) bool {
	return w.givesUpEarly && check.Stop == results.StopMaxStates
}

func (w *worker) checkWith(
	ctx context.Context, problem method.Problem, favourite portfolio.Favourite,
) (*results.Check, error) {
	if !favourite.IsSet() {
		return w.checkAsIfFirst(ctx, problem)
	}
	// The work that a method counts depends on its tables, so a race needs new ones.
	w.racer.Favourite = favourite
	check, _, err := w.racer.Verify(ctx, problem, nil, &resume.State{})
	return check, err
}

// checkAsIfFirst gives the result that new tables would give. Where a search stops early, and whether a node is
// known to fail, can depend on what other classes have added to the tables, so such a class is checked again.
func (w *worker) checkAsIfFirst(ctx context.Context, problem method.Problem) (*results.Check, error) {
	hasOldTables := w.library != nil
	check, err := w.check(ctx, problem)
	if err != nil || !hasOldTables {
		return check, err
	}
	// Any other stop sends the class to be checked alone, unless the limit is the user's.
	stopIsKept := check.Stop == results.StopViolation || check.Stop != "" && !w.givesUpEarly
	if stopIsKept || meetsError(check) {
		w.library = nil
		return w.check(ctx, problem)
	}
	return check, nil
}

func (w *worker) check(ctx context.Context, problem method.Problem) (*results.Check, error) {
	if w.library == nil {
		w.library = table.NewLibrary(problem.Algorithm, problem.Claims.ReadsTotals())
		w.libraryBytes = 0
	}
	nodes := w.library.Nodes(problem.Net)
	bytesBefore, _ := measure(nodes)
	check, _, err := w.verifier.Verify(ctx, problem, nodes, &resume.State{})
	bytesAfter, moves := measure(nodes)
	// Each class compiles all that its tables know, so they must not dwarf its own work.
	const fewMoves, bytesPerClass = 1 << 11, 1 << 8
	w.libraryBytes += bytesAfter - bytesBefore + bytesPerClass
	if err != nil || moves > max(fewMoves, check.States) || w.libraryBytes > w.maxLibraryBytes {
		w.library = nil
	}
	return check, err
}

func meetsError(check *results.Check) bool {
	return slices.ContainsFunc(check.Properties, func(p results.Property) bool {
		return p.Name == properties.NoErrorName && p.Status == results.StatusViolated
	})
}

func measure(nodes []table.Node) (bytes, moves int64) {
	for _, t := range table.Distinct(nodes) {
		bytes += t.Bytes
		moves += int64(len(t.Moves))
	}
	return bytes, moves
}
