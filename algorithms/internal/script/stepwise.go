package script

import (
	"encoding/binary"
	"strconv"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// This file gives a function of net its stepwise form. The VM pauses wherever the function reads a
// field. Each pause is a vertex of a graph that is built on demand, with one arc for each value that is
// read there (stepwise_graph.go). An evaluation is a pause together with the summaries of the folded
// lists that are still growing (stepwise_lists.go). The two are kept apart, so that the VM runs once for
// each pause and value, and not again for each sum so far.
//
// Whatever cannot be done exactly ends in an error, which leaves the answer to the ordinary function.

// An evaluator has what the evaluations of one [stepwise.Start] call share.
type evaluator struct {
	function *netFunction
	// argument is net. Each graph has a copy of it.
	argument  netValue
	interpret interpretation
	// runs counts the calls and resumptions of the VM.
	runs int
}

// stepwiseForm returns the form of a function of a running network, or of one that has not started.
func (f *netFunction) stepwiseForm(running bool, interpret interpretation) stepwise.Start {
	return func(network *model.Network, varies bool) stepwise.Evaluation {
		shared := &evaluator{function: f, argument: *f.argument(network), interpret: interpret}
		shared.argument.running = running
		shared.argument.varies = varies
		return firstEvaluation{shared.newGraph(nil).begin(nil)}
	}
}

// An evaluation is a [stepwise.Evaluation].
type evaluation struct {
	pause *pause
	// list is the innermost folded list that is still growing.
	list *openList
}

// An observer is told what the equality tests have met on each arc that an evaluation takes. It may be nil.
type observer func(vm.Observation)

// begin returns the evaluation that has read nothing.
func (g *pauseGraph) begin(observe observer) evaluation {
	return g.follow(g.entry, g.noList, observe)
}

// follow takes an arc, and then those that need no read.
func (g *pauseGraph) follow(a arc, list *openList, observe observer) evaluation {
	for {
		if observe != nil {
			for _, observation := range a.observations {
				observe(observation)
			}
		}
		if a.to.kind == atResult {
			return evaluation{pause: a.to}
		}
		var err error
		list, err = g.apply(a.events, list)
		if err != nil {
			return evaluation{pause: g.failed(err)}
		}
		if a.to.kind != atEndOfList {
			return evaluation{pause: a.to, list: list}
		}
		a = a.to.arcForList(list)
		list = list.outer
	}
}

func (e evaluation) Next() (stepwise.Read, bool) { return e.pause.key.read, e.pause.kind != atResult }

// Runs implements [stepwise.Interpreted].
func (e evaluation) Runs() int { return e.pause.graph.evaluator.runs }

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

func (e evaluation) Resume(node *stepwise.Node) stepwise.Evaluation { return e.advance(node, nil) }

func (e evaluation) advance(node *stepwise.Node, observe observer) evaluation {
	observed := e.Observe(node)
	a, known := e.pause.arcs[observed]
	if !known {
		a = e.pause.read(&node.Node)
		e.pause.arcs[observed] = a
	}
	return e.pause.graph.follow(a, e.list, observe)
}

func packCounts(counts []int) string {
	var packed []byte
	for _, count := range counts {
		packed = binary.AppendVarint(packed, int64(count))
	}
	return string(packed)
}
