package script

import (
	"encoding/binary"
	"errors"
	"slices"
	"strconv"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// This file gives a function of net its stepwise form. The VM pauses wherever
// the function reads a field. Each pause becomes a vertex of a graph that is
// built on demand, with one arc for each value that is read there. The summaries
// of folded lists are kept apart from that graph, so that the VM runs once for
// each pause and value, and not again for each sum so far.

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
	first  request
	degree int
}

func (r inboxRequest) String() string        { return r.first.String() }
func (r inboxRequest) Type() string          { return r.first.Type() }
func (inboxRequest) Freeze()                 {}
func (inboxRequest) Truth() starlark.Bool    { return true }
func (r inboxRequest) Hash() (uint32, error) { return r.first.Hash() }
func (inboxRequest) External()               {}
func (inboxRequest) Deferred()               {}
func (r inboxRequest) Len() int              { return r.degree }

func (r inboxRequest) Index(port int) starlark.Value {
	r.first.port = port
	return r.first
}

// A pauseGraph has what the evaluations of one [stepwise.Start] call share.
type pauseGraph struct {
	deferral *vm.Deferral
	nodes    int
	// judge turns the function's result into that of the evaluation.
	judge func(starlark.Value) (int, error)

	pauses map[pauseKey]*pause
	ends   map[int]*pause
	lists  map[listKey]*openList
	// work sums the costliest arc of each pause. No evaluation meets a pause
	// twice, so while work is within the VM's limit, the ordinary form is too.
	work int
	// runs counts the calls and resumptions of the VM.
	runs int
}

type pauseKey struct {
	snapshot string
	laps     int
	// read and gathered tell apart the reads that make up one request.
	read     stepwise.Read
	gathered string
}

type pauseKind uint8

const (
	atResult pauseKind = iota
	atField
	atInbox
	atMinID
	atEndOfList
)

// A pause is a vertex of the graph.
type pause struct {
	graph *pauseGraph
	key   pauseKey
	kind  pauseKind
	// counts has the ports of the inbox so far, or the least ID so far.
	counts []int
	degree int
	// arcs are keyed by what Observe returns, or by the summary of the list that ends.
	arcs map[string]arc
	work int

	result int
	err    error
}

type arc struct {
	events []vm.Event
	to     *pause
}

// An openList is a folded list that is still growing, inside those around it.
type openList struct {
	outer    *openList
	summary  vm.Summary
	key      string
	inner    [vm.Folds]*openList
	appended map[string]*openList
}

type listKey struct {
	outer   *openList
	fold    vm.Fold
	summary string
}

const (
	// pauseCost keeps the number of pauses, and so the memory, within bounds.
	pauseCost = 32
	maxLaps   = 10_000
)

var errNotStepwise = errors.New("the function takes too many steps to be evaluated on a set of configurations")

// stepwiseForm returns the form of a function of a running network, or of one that has not started.
func (f *netFunction) stepwiseForm(running bool, judge func(starlark.Value) (int, error)) stepwise.Start {
	return func(net *model.Network, varies bool) stepwise.Evaluation {
		g := &pauseGraph{
			deferral: f.script.program.NewDeferral(), nodes: net.Size(), judge: judge,
			pauses: map[pauseKey]*pause{}, ends: map[int]*pause{}, lists: map[listKey]*openList{},
		}
		machine := g.deferral.Machine("")
		argument := f.argument(net)
		argument.running, argument.varies = running, varies
		result, err := machine.Call(f.function, starlark.Tuple{argument}, nil)
		return follow((&pause{graph: g}).arcOf(machine, result, err), new(openList))
	}
}

func failedPause(err error) *pause { return &pause{err: err} }

// arcOf describes the run that a machine has made from p.
func (p *pause) arcOf(machine *vm.Machine, result starlark.Value, err error) arc {
	g := p.graph
	g.runs++
	if work := machine.Work() + pauseCost; work > p.work {
		g.work, p.work = g.work+work-p.work, work
	}
	laps := p.key.laps + machine.Laps()
	switch {
	case err != nil:
		return arc{to: failedPause(err)}
	case g.work > vm.MaxWork/2 || laps > maxLaps:
		return arc{to: failedPause(errNotStepwise)}
	case !machine.Paused():
		return arc{to: g.end(result)}
	}
	next := pause{graph: g, kind: atEndOfList, key: pauseKey{laps: laps}}
	if next.key.snapshot, err = machine.Snapshot(); err != nil {
		return arc{to: failedPause(err)}
	}
	switch r := machine.Operand().(type) {
	case inboxRequest:
		next.kind, next.degree, next.key.read = atInbox, r.degree, stepwise.Read{Node: r.first.node, Field: "inbox"}
		if r.degree == 0 {
			empty := g.intern(next).resume(countsValue(nil), nil)
			return arc{events: slices.Concat(machine.Events(), empty.events), to: empty.to}
		}
	case request:
		next.kind, next.key.read = atField, stepwise.Read{Node: r.node, Port: r.port, Field: r.field}
		if r.field == "min_id" {
			next.kind, next.key.read.Field = atMinID, "id"
		}
	}
	return arc{events: machine.Events(), to: g.intern(next)}
}

func (g *pauseGraph) end(value starlark.Value) *pause {
	result, err := g.judge(value)
	if err != nil {
		return failedPause(err)
	}
	if g.ends[result] == nil {
		g.ends[result] = &pause{result: result}
	}
	return g.ends[result]
}

func (g *pauseGraph) intern(p pause) *pause {
	p.key.gathered = packCounts(p.counts)
	if g.pauses[p.key] == nil {
		p.arcs, p.work = map[string]arc{}, 0
		g.pauses[p.key] = &p
	}
	return g.pauses[p.key]
}

func packCounts(counts []int) string {
	var packed []byte
	for _, count := range counts {
		packed = binary.AppendVarint(packed, int64(count))
	}
	return string(packed)
}

func (p *pause) resume(answer starlark.Value, err error) arc {
	if err != nil {
		return arc{to: failedPause(err)}
	}
	machine := p.graph.deferral.Machine(p.key.snapshot)
	result, err := machine.Resume(answer)
	return p.arcOf(machine, result, err)
}

// read computes the arc for what a node shows.
func (p *pause) read(node *model.Node) arc {
	next := *p
	switch read := p.key.read; {
	case p.kind == atInbox:
		next.counts = append(slices.Clip(p.counts), node.Inbox[read.Port])
		if next.key.read.Port++; next.key.read.Port == p.degree {
			return p.resume(countsValue(next.counts), nil)
		}
	case p.kind == atMinID:
		next.counts = []int{slices.Min(append([]int{node.ID}, p.counts...))}
		if next.key.read.Node++; next.key.read.Node == p.graph.nodes {
			return p.resume(starlark.MakeInt(next.counts[0]), nil)
		}
	case read.Port != model.NoPort:
		return p.resume(starlark.MakeInt(node.Inbox[read.Port]), nil)
	default:
		return p.resume(fieldOf(node, read.Field))
	}
	return arc{to: p.graph.intern(next)}
}

// follow takes an arc, and then those that need no read.
func follow(a arc, list *openList) stepwise.Evaluation {
	for a.to.kind != atResult {
		for i := range a.events {
			var err error
			if list, err = a.to.graph.apply(&a.events[i], list); err != nil {
				return evaluation{pause: failedPause(err)}
			}
		}
		p := a.to
		if p.kind != atEndOfList {
			return evaluation{p, list}
		}
		var known bool
		if a, known = p.arcs[list.key]; !known {
			a = p.resume(list.summary.List(), nil)
			p.arcs[list.key] = a
		}
		list = list.outer
	}
	return evaluation{pause: a.to}
}

func (g *pauseGraph) apply(event *vm.Event, list *openList) (*openList, error) {
	if fold := event.Begins; fold != 0 {
		if list.inner[fold] == nil {
			list.inner[fold] = g.list(list, vm.Summary{Fold: fold})
		}
		return list.inner[fold], nil
	}
	longer := list.appended[event.Item.Key]
	if longer == nil {
		summary, err := g.deferral.Append(list.summary, event.Item)
		if err != nil {
			return nil, err
		}
		longer = g.list(list.outer, summary)
		list.appended[event.Item.Key] = longer
	}
	return longer, nil
}

func (g *pauseGraph) list(outer *openList, summary vm.Summary) *openList {
	key := listKey{outer, summary.Fold, summary.Key()}
	if g.lists[key] == nil {
		g.lists[key] = &openList{outer: outer, summary: summary, key: key.summary, appended: map[string]*openList{}}
	}
	return g.lists[key]
}

// An evaluation is a [stepwise.Evaluation].
type evaluation struct {
	pause *pause
	list  *openList
}

func (e evaluation) Next() (stepwise.Read, bool) { return e.pause.key.read, e.pause.kind != atResult }

// Runs implements [stepwise.Interpreted]. An evaluation that has ended no longer knows.
func (e evaluation) Runs() int {
	if e.pause.graph == nil {
		return 0
	}
	return e.pause.graph.runs
}

func (e evaluation) Result() (int, error) { return e.pause.result, e.pause.err }

func (e evaluation) Observe(node *stepwise.Node) string {
	switch read := &e.pause.key.read; read.Field {
	case "inbox":
		return strconv.Itoa(node.Inbox[read.Port])
	case "id":
		return strconv.Itoa(node.ID)
	case "input":
		return string(node.Input)
	case "output":
		return string(node.Output)
	case "terminated":
		return strconv.FormatBool(node.Terminated)
	case "sent":
		return packCounts(node.Sent)
	case "received":
		return packCounts(node.Received)
	default:
		value, _ := localOf(&node.Node, read.Field)
		return value
	}
}

func (e evaluation) Resume(node *stepwise.Node) stepwise.Evaluation {
	observed := e.Observe(node)
	a, known := e.pause.arcs[observed]
	if !known {
		a = e.pause.read(&node.Node)
		e.pause.arcs[observed] = a
	}
	return follow(a, e.list)
}
