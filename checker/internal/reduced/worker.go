package reduced

import (
	"slices"
	"sync/atomic"

	"github.com/cocheck/cocheck/model"
)

// shared is what the workers of a search have in common. While they run, they change only what is safe to.
type shared struct {
	layout
	tuning  *Tuning
	tables  *tables
	memo    *memo
	graph   *graph
	numbers *numbering
	// numbered is what numbers had when the workers were started.
	numbered []*state
	// isHalted makes all workers drop what they are doing. It is set once the context is done, or once the tables
	// and the memo have more than roomForTables bytes.
	isHalted      *atomic.Bool
	roomForTables int64
}

func (s *shared) tableBytes() int64 { return s.tables.bytes.Load() + s.memo.bytes.Load() }

func (s *shared) mustHalt() bool {
	if s.tableBytes() > s.roomForTables {
		s.isHalted.Store(true)
	}
	return s.isHalted.Load()
}

// A worker expands vertices of the graph: it finds the chains that begin in them.
type worker struct {
	chooser
	judge judge
	// origin is the configuration that is being expanded.
	origin   configuration
	branches []branch
	record   []byte

	// chains and records collect the results of a batch.
	chains  []chain
	records []byte
	// steps and lookups count the work.
	steps, lookups int64
}

// A branch is the first step of a chain.
type branch struct {
	on     channel
	choice int
	move   *move
}

// A chain is a path on which each configuration but the first has one step that leads.
type chain struct {
	steps, sent int64
	// end is the vertex in which it ends, or noVertex if that was not in the graph. Then record has it.
	end    vertex
	record []byte
	hash   uint32
	// endsInBranch says that no single step leads at the end.
	endsInBranch bool
	// lastChannel is the chooser's at the end.
	lastChannel channel
}

// An expansion is all that a worker has found out about a vertex.
type expansion struct {
	chains []chain
	judgement
	// mayEndIdly says that fairness may let an execution end here, although the configuration is not final.
	mayEndIdly bool
}

func (w *worker) reset(s *search) {
	w.chooser.reset(&s.shared)
	w.judge.reset(s)
	w.steps = 0
	w.lookups = 0
	w.questions = 0
	w.visits = 0
	w.wasted = 0
	w.judge.judgedNodes = 0
}

// visitsWeighed returns the weight of the work so far, times visitsPerWeight, so that differences are exact.
func (w *worker) visitsWeighed() int64 { return (w.steps+w.questions)*visitsPerWeight + w.visits }

// weightSince returns the weight of the work since visitsWeighed has returned some number.
func (w *worker) weightSince(earlier int64) int64 {
	return (w.visitsWeighed() - earlier) / visitsPerWeight
}

func (w *worker) expand(from vertex) (found expansion) {
	w.load(from)
	found.judgement = w.judge.examine(&w.present, len(w.enabled) == 0)
	if found.hasFailure {
		return found
	}
	first := len(w.chains)
	switch {
	case found.hasSilentEnds:
		// The same final configuration may be reached with other marks, so it counts only without them.
		w.removeMarks()
		w.chains = append(w.chains, w.endChain(chain{}))
	case found.isFinal:
	case !slices.ContainsFunc(w.enabled, func(on channel) bool { return w.movesOn(on).isOwed }):
		found.mayEndIdly = true
	default:
		for _, step := range w.branchesOf(from) {
			w.chains = append(w.chains, w.follow(from, step))
		}
	}
	found.chains = w.chains[first:]
	return found
}

func (w *worker) load(from vertex) {
	w.present.read(w.graph.record(from), w.numbered)
	w.beginChain()
	w.lastChannel = w.graph.vertices[from].lastChannel
	w.lastLimit = int(w.graph.vertices[from].lastLimit)
	w.listEnabled()
	w.lookups++
}

func (w *worker) removeMarks() {
	for v, s := range w.present.states {
		if s.endedSilently {
			unmarked := s.identity
			unmarked.endedSilently = false
			w.present.states[v] = w.tables.stateOf(unmarked)
		}
	}
}

// branchesOf returns the steps to take from the vertex that has been loaded.
func (w *worker) branchesOf(from vertex) []branch {
	w.branches = w.branches[:0]
	if !w.graph.vertices[from].branches {
		if on, m := w.distantStep(); m != nil {
			w.branches = append(w.branches, branch{on: on, move: m})
			return w.branches
		}
	}
	for _, on := range w.leadingSet() {
		for choice, m := 0, w.movesOn(on); m != nil; choice, m = choice+1, m.other {
			w.branches = append(w.branches, branch{on, choice, m})
		}
	}
	// What is settled here need not be found again on each branch.
	for v, s := range w.present.states {
		if !s.isTerminated {
			w.settle(v)
		}
	}
	w.origin.copyFrom(&w.present)
	return w.branches
}

// begin returns to the origin, ready to take the first step of a chain.
func (w *worker) begin() {
	if len(w.branches) > 1 {
		w.present.copyFrom(&w.origin)
		w.beginChain()
	}
}

// follow takes a step from the origin, and then single steps for as long as there is no reason to store one.
func (w *worker) follow(from vertex, first branch) (path chain) {
	w.begin()
	on, m := first.on, first.move
	began := w.visitsWeighed()
	lastLookup := began
	// Chains that have merged are at the same number of steps as a rule, and so are cut at the same configuration.
	period := int64(max(w.tuning.ChainSteps, min(w.tuning.ChainSteps, stepsPerChannel)*len(w.ends)))
	lookupWeight := int64(len(w.ends) / channelsPerWeight)
	stepsToCut := period - w.graph.vertices[from].steps%period
	for {
		before := w.present.states[w.ends[on].node]
		w.tables.confirm(before, int(w.ends[on].port))
		w.take(on, m)
		w.steps++
		path.steps++
		path.sent += int64(m.sent.total)
		isNotable := m.next.hasFailure || m.next.status != before.status && w.judge.isNotable(&w.present)
		if isNotable || path.steps == stepsToCut || w.weightSince(began) > chainWeight || w.mustHalt() {
			return w.endChain(path)
		}
		on, m = w.nearbyStep()
		if m != nil {
			continue
		}
		w.listEnabled()
		// A lookup may spare the look-ahead, but it must not cost much more than the steps since the last one.
		if w.graph.hasBranched && len(w.enabled) > 1 && w.weightSince(lastLookup) >= lookupWeight {
			lastLookup = w.visitsWeighed()
			path.end, _ = w.lookUp()
			if path.end != noVertex {
				return path
			}
		}
		on, m = w.distantStep()
		if m == nil {
			path.endsInBranch = true
			return w.endChain(path)
		}
	}
}

func (w *worker) lookUp() (known vertex, hash uint32) {
	w.lookups++
	w.record = w.present.appendRecord(w.record[:0], w.numbers)
	hash = w.graph.hash(w.record)
	return w.graph.find(w.record, hash), hash
}

func (w *worker) endChain(path chain) chain {
	path.lastChannel = w.lastChannel
	path.end, path.hash = w.lookUp()
	if path.end == noVertex {
		w.records = append(w.records, w.record...)
		path.record = w.records[len(w.records)-len(w.record):]
	}
	return path
}

// retrace appends the steps of an edge, which are not stored, by following its chain again.
func (w *worker) retrace(steps []model.Step, from vertex, number int) []model.Step {
	var next branch
	for i := range w.graph.edgesOf(from)[number].steps {
		if i == 0 {
			w.load(from)
			next = w.branchesOf(from)[number]
			w.begin()
		} else {
			next = w.nextInChain()
		}
		ends := w.ends[next.on]
		steps = append(steps, model.Step{Node: int(ends.node), Port: int(ends.port), Choice: next.choice})
		w.take(next.on, next.move)
	}
	return steps
}

func (w *worker) nextInChain() branch {
	on, m := w.nearbyStep()
	if m == nil {
		w.listEnabled()
		on, m = w.distantStep()
	}
	return branch{on: on, move: m}
}
