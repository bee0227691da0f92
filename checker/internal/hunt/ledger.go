package hunt

import (
	"maps"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cocheck/cocheck/checker/internal/random"
	"github.com/cocheck/cocheck/results"
)

// A record is what is kept of one run.
type record struct {
	// rejected counts the instances that the assumption left out before the run had one. If it never had, nodes is 0.
	rejected    int64
	nodes       int
	end         random.End
	steps, sent int
	witnessed   []string
	// Either of these ends the hunt.
	violation *violation
	err       error
}

func (r *record) endsHunt() bool { return r.violation != nil || r.err != nil }

// A ledger hands out the numbers of the runs, and adds up their records in order. It is safe for concurrent use.
type ledger struct {
	// end is the first number that is not wanted.
	end atomic.Int64

	mutex   sync.Mutex
	changed *sync.Cond
	// The runs before next have been handed out, and those before added are in the totals.
	next, added int64
	// waiting has the records that came before that of an earlier run.
	waiting map[int64]record
	isOver  bool
	// last is the record that has ended the hunt.
	last *record
	totals
}

type totals struct {
	runs, steps, ended, looped, cutOff, rejected int64
	sizes                                        map[int]*results.HuntedSize
	witnessed                                    map[string]bool
}

// mostWaiting limits how far the other workers get ahead of one that has a long run.
const mostWaiting = 1 << 13

// newLedger returns the ledger for so many runs, or for any number if that is zero.
func newLedger(runs int64) *ledger {
	l := &ledger{waiting: map[int64]record{}}
	l.changed = sync.NewCond(&l.mutex)
	l.sizes = map[int]*results.HuntedSize{}
	l.witnessed = map[string]bool{}
	l.end.Store(runs)
	if runs == 0 {
		l.end.Store(math.MaxInt64)
	}
	return l
}

func (l *ledger) wants(number int64) bool { return number < l.end.Load() }

func (l *ledger) nextNumber() (number int64, more bool) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for l.next-l.added >= mostWaiting && !l.isOver {
		l.changed.Wait()
	}
	number = l.next
	l.next++
	return number, l.wants(number) && !l.isOver
}

// abandon says that a run will have no record, because the time is up or an earlier run has ended the hunt.
func (l *ledger) abandon() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.isOver = true
	l.changed.Broadcast()
}

func (l *ledger) add(number int64, made record) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if made.endsHunt() && l.wants(number) {
		l.end.Store(number + 1)
	}
	l.waiting[number] = made
	for l.wants(l.added) {
		first, hasCome := l.waiting[l.added]
		if !hasCome {
			break
		}
		delete(l.waiting, l.added)
		l.count(first)
		l.added++
	}
	if l.hasAllRuns() {
		// Nothing more will be added, so nobody must wait for it.
		l.isOver = true
	}
	l.changed.Broadcast()
}

// hasAllRuns needs the mutex while there are workers.
func (l *ledger) hasAllRuns() bool { return !l.wants(l.added) }

// close adds the records that still wait for an abandoned run, and returns the one that ended the hunt, if any did.
func (l *ledger) close() *record {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	for _, number := range slices.Sorted(maps.Keys(l.waiting)) {
		if l.wants(number) {
			l.count(l.waiting[number])
		}
	}
	clear(l.waiting)
	return l.last
}

func (l *ledger) count(made record) {
	if made.endsHunt() {
		l.last = new(made)
	}
	l.rejected += made.rejected
	if made.nodes == 0 {
		return
	}
	l.runs++
	l.steps += int64(made.steps)
	for _, name := range made.witnessed {
		l.witnessed[name] = true
	}
	if l.sizes[made.nodes] == nil {
		l.sizes[made.nodes] = &results.HuntedSize{Nodes: made.nodes}
	}
	size := l.sizes[made.nodes]
	size.Runs++
	switch made.end {
	case random.CutOff:
		l.cutOff++
		size.CutOff++
	case random.Looped:
		l.looped++
	case random.Ended:
		l.ended++
		if size.MostPulsesSeen == nil || made.sent > *size.MostPulsesSeen {
			size.MostPulsesSeen = new(made.sent)
		}
	case random.Violated:
	}
}

// counts returns the runs and the steps so far, also those that wait.
func (l *ledger) counts() (runs, steps int64) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	runs = l.runs
	steps = l.steps
	for _, made := range l.waiting {
		runs += int64(min(made.nodes, 1))
		steps += int64(made.steps)
	}
	return runs, steps
}
