package script

import (
	"errors"
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// A request stands for a field of a node, or for net.min_id, until its value is known.
type request struct {
	vm.Opaque
	node, port int
	field      string
}

func (r request) String() string { return "<" + r.field + ">" }
func (request) Type() string     { return "request" }
func (request) External()        {}
func (request) Deferred()        {}

// An inboxRequest stands for a whole inbox, which is read one port at a time.
type inboxRequest struct {
	vm.Opaque
	node, degree int
}

func (inboxRequest) String() string { return "<inbox>" }
func (inboxRequest) Type() string   { return "request" }
func (inboxRequest) External()      {}
func (inboxRequest) Deferred()      {}
func (r inboxRequest) Len() int     { return r.degree }

func (r inboxRequest) Index(port int) starlark.Value {
	return request{node: r.node, port: port, field: "inbox"}
}

// A pauseGraph has the places at which a function has paused so far, and the runs between them.
type pauseGraph struct {
	evaluator *evaluator
	deferral  *vm.Deferral
	// entry is the run from the call of the function to its first pause.
	entry  arc
	pauses map[pauseKey]*pause
	// ends has the pause for each result.
	ends map[int]*pause

	lists map[listKey]*openList
	// noList is the list of an evaluation that is in no folded comprehension.
	noList *openList

	// cost adds up the greatest cost of an arc from each pause. No evaluation comes to a pause twice,
	// so while this is well within the VM's limit, the ordinary function is within it too.
	cost cost
}

// A cost has what is needed to bound the work of the ordinary function. See [vm.Log] for the folded lists.
type cost struct{ work, foldedSize, foldedReads int }

// A pauseKey is the same for pauses that have the same future.
type pauseKey struct {
	snapshot string
	// laps counts the passes through while loops, so that a run that loops never comes back to a pause.
	laps int
	// read and gathered tell apart the several reads that one request can take.
	read     stepwise.Read
	gathered string
}

type pauseKind uint8

const (
	// atResult is the end of the function, or an error.
	atResult pauseKind = iota
	atField
	// atInbox reads each port of a node in turn.
	atInbox
	// atMinID reads the ID of each node in turn.
	atMinID
	// atEndOfList reads nothing, and needs the summary of a folded list.
	atEndOfList
)

// A pause is a vertex of the graph.
type pause struct {
	graph *pauseGraph
	key   pauseKey
	kind  pauseKind
	// gathered has the counts of the inbox so far, or the least ID so far.
	gathered []int
	// arcs is keyed by what [evaluation.Observe] returns, or by the key of the list that ends.
	arcs map[string]arc
	// cost has the greatest of each figure among the arcs.
	cost cost

	result int
	err    error
}

// An arc is a run from one pause to the next.
type arc struct {
	events       []vm.Event
	observations []vm.Observation
	to           *pause
}

const (
	// workPerPause is charged for each pause, which keeps their number, and so the memory, within bounds.
	workPerPause = 32
	// workPerItemRead is at least what the ordinary function pays to read one item of a field, such as an inbox.
	workPerItemRead = 8
	maxLaps         = 10_000
)

var errNotStepwise = errors.New("the function takes too many steps to be evaluated on a set of configurations")

// newGraph calls the function on the network, or if image is set, on that one of its [images].
func (e *evaluator) newGraph(image []int) *pauseGraph {
	g := &pauseGraph{
		evaluator: e,
		deferral:  e.function.script.program.NewDeferral(),
		pauses:    map[pauseKey]*pause{},
		ends:      map[int]*pause{},
		lists:     map[listKey]*openList{},
		noList:    new(openList),
	}
	argument := e.argument
	argument.image = image
	machine := g.deferral.Machine("")
	result, err := machine.Call(e.function.function, starlark.Tuple{&argument}, nil)
	beforeCall := &pause{graph: g}
	g.entry = beforeCall.arcOf(machine, 0, result, err)
	return g
}

func (g *pauseGraph) network() *model.Network { return g.evaluator.argument.network }

func (g *pauseGraph) failed(err error) *pause { return &pause{graph: g, err: err} }

func (g *pauseGraph) end(value starlark.Value) *pause {
	result, err := g.evaluator.interpret(value)
	if err != nil {
		return g.failed(err)
	}
	if g.ends[result] == nil {
		g.ends[result] = &pause{graph: g, result: result}
	}
	return g.ends[result]
}

// intern returns the graph's pause with the key of p, which it adds if there is none.
func (g *pauseGraph) intern(p pause) *pause {
	p.key.gathered = packCounts(p.gathered)
	if g.pauses[p.key] == nil {
		p.graph = g
		p.arcs = map[string]arc{}
		g.pauses[p.key] = &p
	}
	return g.pauses[p.key]
}

// arcOf describes the run that a machine has made from p, after reading a field with so many items.
func (p *pause) arcOf(machine *vm.Machine, itemsRead int, result starlark.Value, err error) arc {
	g := p.graph
	g.evaluator.runs++
	log := machine.Log()
	p.charge(cost{
		work:        machine.Work() + workPerPause + workPerItemRead*itemsRead,
		foldedSize:  log.FoldedSize,
		foldedReads: log.FoldedReads,
	})
	a := arc{events: log.Events, observations: log.Observations}
	laps := p.key.laps + log.Laps
	switch {
	case err != nil:
		a.to = g.failed(err)
	case g.cost.work+g.cost.foldedSize*g.cost.foldedReads > vm.MaxWork/2, laps > maxLaps:
		a.to = g.failed(errNotStepwise)
	case machine.Paused():
		a.to = g.pauseOf(machine, laps)
	default:
		a.to = g.end(result)
	}
	if a.to.kind == atInbox && g.network().Degree(a.to.key.read.Node) == 0 {
		// A node without ports has an empty inbox, which takes no read.
		return a.then(a.to.resume(countsValue(nil), 0))
	}
	return a
}

// then joins an arc with one that begins where it ends.
func (a arc) then(next arc) arc {
	return arc{
		events:       slices.Concat(a.events, next.events),
		observations: slices.Concat(a.observations, next.observations),
		to:           next.to,
	}
}

// charge accounts for a new arc from the pause.
func (p *pause) charge(c cost) {
	raise := func(greatest, total *int, figure int) {
		if figure > *greatest {
			*total += figure - *greatest
			*greatest = figure
		}
	}
	total := &p.graph.cost
	raise(&p.cost.work, &total.work, c.work)
	raise(&p.cost.foldedSize, &total.foldedSize, c.foldedSize)
	raise(&p.cost.foldedReads, &total.foldedReads, c.foldedReads)
}

// pauseOf returns the pause at which a machine stands.
func (g *pauseGraph) pauseOf(machine *vm.Machine, laps int) *pause {
	snapshot, err := machine.Snapshot()
	if err != nil {
		return g.failed(err)
	}
	p := pause{key: pauseKey{snapshot: snapshot, laps: laps}}
	switch r := machine.Operand().(type) {
	case inboxRequest:
		p.kind = atInbox
		p.key.read = stepwise.Read{Node: r.node, Port: 0, Field: "inbox"}
	case request:
		p.kind = atField
		p.key.read = stepwise.Read{Node: r.node, Port: r.port, Field: r.field}
		if r.field == "min_id" {
			p.kind = atMinID
			p.key.read.Field = "id"
		}
	default:
		p.kind = atEndOfList
	}
	return g.intern(p)
}

// resume runs on from the pause with the value that it needs, which comes from a field with so many items.
func (p *pause) resume(answer starlark.Value, itemsRead int) arc {
	machine := p.graph.deferral.Machine(p.key.snapshot)
	result, err := machine.Resume(answer)
	return p.arcOf(machine, itemsRead, result, err)
}

// read computes the arc for what a node shows.
func (p *pause) read(node *model.Node) arc {
	read := p.key.read
	degree := p.graph.network().Degree(read.Node)
	switch {
	case p.kind == atInbox:
		counts := append(slices.Clip(p.gathered), node.Inbox[read.Port])
		read.Port++
		if read.Port < degree {
			return p.readOn(read, counts)
		}
		return p.resume(countsValue(counts), degree)
	case p.kind == atMinID:
		least := slices.Min(append([]int{node.ID}, p.gathered...))
		read.Node++
		if read.Node < p.graph.network().Size() {
			return p.readOn(read, []int{least})
		}
		return p.resume(starlark.MakeInt(least), 0)
	case read.Port != model.NoPort:
		return p.resume(starlark.MakeInt(node.Inbox[read.Port]), degree)
	}
	value, err := fieldOf(node, read.Field)
	if err != nil {
		return arc{to: p.graph.failed(err)}
	}
	return p.resume(value, max(starlark.Len(value), 0))
}

// readOn returns the arc to the next read of a request that takes several.
func (p *pause) readOn(read stepwise.Read, gathered []int) arc {
	next := pause{key: p.key, kind: p.kind, gathered: gathered}
	next.key.read = read
	return arc{to: p.graph.intern(next)}
}

// arcForList returns the arc from the end of a folded comprehension that has built a list.
func (p *pause) arcForList(list *openList) arc {
	a, known := p.arcs[list.key]
	if !known {
		a = p.resume(list.summary.List(), 0)
		p.arcs[list.key] = a
	}
	return a
}
