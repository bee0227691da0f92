package sweep

import (
	"cmp"
	"errors"
	"math"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/budget"
	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/checker/internal/resume"
)

// An estimate follows a sweep for its reports of progress, and learns from each set how large the next will be.
// Its zero value is ready, and it is safe for concurrent use.
type estimate struct {
	mutex sync.Mutex
	// oneByOne counts the instances that checking one by one has passed. In a block it is their fraction of that.
	oneByOne float64

	// These are weights of blocks: of those that are finished, of the one under way, and of all. They are
	// zero in a sweep without blocks.
	before, current, total float64
	// ownFraction is how much of the current block was this process's to do, and leftFraction what is not yet done.
	ownFraction, leftFraction float64
	// running has the set that each worker is solving.
	running map[int]attempt
	// workPerSize is that of the last set, and tooLarge the least size that outgrew memory, or zero.
	workPerSize, tooLarge float64
}

type attempt struct {
	fraction float64
	effort   method.Effort
}

// Progress implements [Runner].
func (s *Sweep) Progress() (states int64, fraction float64) {
	const mostInSets = 1 << 60
	listed := max(s.meter.States.Load(), 0)
	if attempt := s.attempt.Load(); attempt != nil {
		listed += min(max(attempt.meter.States.Load(), 0), mostInSets)
	}
	inSets, fraction, inBlocks := s.estimate.progressInBlocks()
	if inBlocks {
		return listed + int64(min(inSets, mostInSets)), fraction
	}
	const growthPerNode = 5
	done := s.estimate.instancesDone()
	return listed, fractionDone(done, s.scope.MinNodes, s.scope.MaxNodes, growthPerNode, s.family.Count)
}

// fractionDone estimates how much of the work is behind the first so many items. There are count(n) items with n
// nodes, and each further node multiplies the work for an item by growth.
func fractionDone(items float64, minNodes, maxNodes int, growth float64, count func(n int) float64) float64 {
	var done, total float64
	for n := minNodes; n <= maxNodes; n++ {
		ofSize := count(n)
		if ofSize == 0 {
			continue
		}
		done = done/growth + min(items, ofSize)
		total = total/growth + ofSize
		items = max(items-ofSize, 0)
	}
	return done / max(total, math.SmallestNonzeroFloat64)
}

// sizeOf estimates the diagram of a fraction of a block. Halving a part saves about three tenths.
func sizeOf(weight, fraction float64) float64 { return weight * math.Sqrt(fraction) }

func (e *estimate) checkedOneByOne(done float64) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.oneByOne = done
}

func (e *estimate) instancesDone() float64 {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.oneByOne
}

func (e *estimate) beginBlock(blocks []block, index int) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.oneByOne = 0
	e.ownFraction = 0
	e.leftFraction = 0
	e.current = blocks[index].weight()
	// The blocks come one after another, so the sums have to be made only for the first that this process does.
	if e.total > 0 {
		e.before += blocks[index-1].weight()
		return
	}
	for i, b := range blocks {
		if i == index {
			e.before = e.total
		}
		e.total += b.weight()
	}
}

func (e *estimate) partsLeft(parts []resume.Pending) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.leftFraction = 0
	for _, p := range parts {
		e.leftFraction += p.Fraction
	}
	e.ownFraction = max(e.ownFraction, e.leftFraction)
}

func (e *estimate) working(worker int, fraction float64, effort method.Effort) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.running == nil {
		e.running = map[int]attempt{}
	}
	e.running[worker] = attempt{fraction, effort}
}

// finished notes how a worker's set has ended.
func (e *estimate) finished(worker int, b block, fraction float64, err error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	work := e.running[worker].effort.Work
	delete(e.running, worker)
	size := sizeOf(b.weight(), fraction)
	if err == nil && work > 0 {
		e.workPerSize = float64(work) / size
	} else if errors.Is(err, budget.ErrExhausted) && (e.tooLarge == 0 || size < e.tooLarge) {
		e.tooLarge = size
	}
}

// outgrowsMemory reports whether a part is no smaller than one that did.
func (e *estimate) outgrowsMemory(b block, fraction float64) bool {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return e.tooLarge > 0 && sizeOf(b.weight(), fraction) >= e.tooLarge
}

// progressInBlocks returns the states of the sets that are being solved, and the fraction of the sweep that is done.
func (e *estimate) progressInBlocks() (states, fraction float64, inBlocks bool) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.total == 0 {
		return 0, 0, false
	}
	// Until a set is finished, the paper's elections are the guess.
	const usualWorkPerSize = 2
	left := e.leftFraction * (1 - e.oneByOne)
	for _, a := range e.running {
		expected := sizeOf(e.current, a.fraction) * cmp.Or(e.workPerSize, usualWorkPerSize)
		// This approaches the part's whole fraction without reaching it, however long the set takes.
		left -= a.fraction * math.Tanh(float64(a.effort.Work)/expected)
		states += a.effort.States
	}
	done := e.oneByOne
	if e.ownFraction > 0 {
		done = max(1-left/e.ownFraction, 0)
	}
	return states, (e.before + done*e.current) / e.total, true
}
