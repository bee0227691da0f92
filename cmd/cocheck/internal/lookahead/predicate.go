package lookahead

import (
	"slices"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// Each wrapper here also wraps a predicate's stepwise form, without which a
// decision diagram would have to list its configurations one by one.

// predicate adapts a predicate on whole executions to the resumed algorithm. That
// algorithm may have other inputs, and its totals of pulses start anew, so the predicate
// is shown each configuration as it would be in the whole execution.
func (r *resumption) predicate(whole model.Predicate, readsTotals bool) model.Predicate {
	if whole == nil || !r.relabelled && !readsTotals {
		return whole
	}
	ordinary := func(c *model.Configuration) (*model.Violation, error) {
		actual := &model.Configuration{Network: r.from.Now.Network, Nodes: make([]model.Node, len(c.Nodes))}
		for v, node := range c.Nodes {
			actual.Nodes[v] = r.actualNode(v, node, readsTotals)
		}
		return whole(actual)
	}
	start := stepwise.Of(whole)
	if start == nil {
		return ordinary
	}
	return stepwise.Predicate(ordinary, func(_ *model.Network, varies bool) stepwise.Evaluation {
		return resumedEvaluation{start(r.from.Now.Network, varies), r, readsTotals}
	})
}

// actualNode gives a node its own input again, and adds what it had sent and received before.
func (r *resumption) actualNode(v int, node model.Node, readsTotals bool) model.Node {
	before := &r.from.Now.Nodes[v]
	node.Input = before.Input
	if readsTotals {
		node.Sent = slices.Clone(node.Sent)
		node.Received = slices.Clone(node.Received)
		for port := range node.Sent {
			node.Sent[port] += before.Sent[port] - r.inFlightFrom(v, port)
			node.Received[port] += before.Received[port]
		}
	}
	return node
}

type resumedEvaluation struct {
	stepwise.Evaluation
	resumption  *resumption
	readsTotals bool
}

func (e resumedEvaluation) actual(node *stepwise.Node) *stepwise.Node {
	read, _ := e.Next()
	return &stepwise.Node{Node: e.resumption.actualNode(read.Node, node.Node, e.readsTotals), Flipped: node.Flipped}
}

func (e resumedEvaluation) Observe(node *stepwise.Node) string {
	return e.Evaluation.Observe(e.actual(node))
}

func (e resumedEvaluation) Resume(node *stepwise.Node) stepwise.Evaluation {
	e.Evaluation = e.Evaluation.Resume(e.actual(node))
	return e
}

// onlyEvaluated returns a predicate that accepts every configuration, but fails to evaluate where another does.
func onlyEvaluated(predicate model.Predicate) model.Predicate {
	ordinary := func(c *model.Configuration) (*model.Violation, error) {
		_, err := predicate(c)
		return nil, err
	}
	start := stepwise.Of(predicate)
	if start == nil {
		return ordinary
	}
	return stepwise.Predicate(ordinary, func(net *model.Network, varies bool) stepwise.Evaluation {
		return acceptingEvaluation{start(net, varies)}
	})
}

type acceptingEvaluation struct{ stepwise.Evaluation }

func (e acceptingEvaluation) Resume(node *stepwise.Node) stepwise.Evaluation {
	return acceptingEvaluation{e.Evaluation.Resume(node)}
}

func (e acceptingEvaluation) Result() (int, error) {
	_, err := e.Evaluation.Result()
	return 1, err
}
