package script

import (
	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// The graph of pauses has arcs that no configuration takes, such as that of a terminated node without
// an output. What an equality test meets on such an arc must not count. So this file asks the set for
// a configuration that takes an arc with an observation not yet recorded, records the arcs of that one,
// and asks again. Each round records something new, and there are few kinds of observation.

// A firstEvaluation has read nothing. It implements [stepwise.Comparing].
type firstEvaluation struct{ evaluation }

func (e firstEvaluation) RecordComparisons(find func(stepwise.Evaluation) *model.Configuration) {
	g := e.pause.graph
	f := g.evaluator.function
	recorder := vm.NewRecorder()
	g.recordAll(search{recorder: recorder}, find)
	if !f.withImages {
		return
	}
	for _, image := range images(g.network()) {
		if !recorder.Settles(f.subjects) {
			g.evaluator.newGraph(image).recordAll(search{recorder: recorder, onImage: true}, find)
		}
	}
}

// recordAll records the arcs of the graph that some configuration of a set takes.
func (g *pauseGraph) recordAll(s search, find func(stepwise.Evaluation) *model.Configuration) {
	for !s.recorder.Settles(g.evaluator.function.subjects) {
		c := find(s.after(g.begin))
		if c == nil {
			return
		}
		e := g.begin(s.recorder.Record)
		for read, more := e.Next(); more; read, more = e.Next() {
			e = e.advance(stepwise.NodeOf(c, read), s.recorder.Record)
		}
	}
}

// A search is an evaluation that gives 1 as soon as it makes an observation that the recorder lacks.
type search struct {
	evaluation
	recorder *vm.Recorder
	// onImage says that the graph is that of an image of the network.
	onImage bool
}

// after returns the search that a step of the evaluation leads to.
func (s search) after(step func(observer) evaluation) stepwise.Evaluation {
	found := false
	s.evaluation = step(func(o vm.Observation) { found = found || s.recorder.Lacks(o) })
	if found {
		return stepwise.Constant(1, nil)
	}
	return s
}

func (s search) Resume(node *stepwise.Node) stepwise.Evaluation {
	return s.after(func(observe observer) evaluation { return s.advance(node, observe) })
}

// Result passes over an error of the function itself, since the ordinary function is then asked and records the
// rest. That does not happen for an error that only an image has, which therefore leaves the search undecided.
func (s search) Result() (int, error) {
	if s.onImage {
		return 0, s.pause.err
	}
	return 0, nil
}
