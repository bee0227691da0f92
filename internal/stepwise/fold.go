package stepwise

import (
	"errors"
	"strconv"

	"github.com/cocheck/cocheck/model"
)

// ErrUndecided is the result of an evaluation that leaves the answer to the ordinary function.
var ErrUndecided = errors.New("the stepwise form does not cover this configuration")

// Traits is a set of facts about one node, a bit for each.
type Traits uint32

// If returns the traits if a condition holds, and otherwise none.
func (t Traits) If(condition bool) Traits {
	if condition {
		return t
	}
	return 0
}

// Has reports whether any of some traits is among these.
func (t Traits) Has(some Traits) bool { return t&some != 0 }

// A Fold is a predicate that depends only on which traits some node has, and which several nodes have.
// "There is at most one leader" is one: it rejects if several nodes have the trait of being a leader.
type Fold struct {
	// Of returns the traits that a node has apart from its inbox.
	Of func(net *model.Network, node *Node) Traits
	// Inbox, if set, revises them for each port in turn. A count above 2 is given as 2.
	Inbox func(traits Traits, port, count int) Traits
	// Neighbours, if set, is called for each node of a ring and the next one clockwise, and
	// returns further traits. It sees only the traits in Shared, which Accepts does not see.
	Neighbours func(behind, ahead Traits) Traits
	Shared     Traits
	// Counted has the traits for which it matters whether several nodes have them.
	Counted Traits
	// Accepts gives the answer.
	Accepts func(some, several Traits) bool
	// Undecided has the traits that leave the answer to the ordinary predicate.
	Undecided Traits
}

// largestCount is the greatest count of an inbox that a fold can tell from larger ones.
const largestCount = 2

// Folds returns the form that accepts if each of some folds does.
func Folds(folds ...Fold) Start {
	return func(net *model.Network, _ bool) Evaluation {
		return folding{task: &foldTask{net, folds}, port: model.NoPort}
	}
}

// A foldTask is what stays the same throughout an evaluation.
type foldTask struct {
	net   *model.Network
	folds []Fold
}

// A folding is the evaluation of folds. It goes through them in turn, and for each through the nodes.
type folding struct {
	task *foldTask
	// fold, node and port say what is read next. For each node, [model.NoPort] comes before its ports.
	fold, node, port int
	// own has the traits of the current node so far.
	own Traits
	// first and previous have the shared traits of node 0 and of the node before the current one.
	first, previous Traits
	// some and several have the traits of the nodes before the current one.
	some, several Traits
}

// A decided evaluation has its result.
type decided struct {
	result int
	err    error
}

// Constant returns the evaluation that reads nothing.
func Constant(result int, err error) Evaluation { return decided{result, err} }

func (decided) Next() (Read, bool)        { return Read{}, false }
func (decided) Observe(*Node) string      { return "" }
func (d decided) Resume(*Node) Evaluation { return d }
func (d decided) Result() (int, error)    { return d.result, d.err }

func (f folding) Next() (Read, bool) {
	return Read{Node: f.node, Port: f.port, Field: strconv.Itoa(f.fold)}, true
}

func (folding) Result() (int, error) { return 0, ErrUndecided }

func (f folding) Observe(node *Node) string {
	if f.port != model.NoPort {
		return strconv.Itoa(min(node.Inbox[f.port], largestCount))
	}
	return strconv.Itoa(int(f.task.folds[f.fold].Of(f.task.net, node)))
}

func (f folding) Resume(node *Node) Evaluation {
	net := f.task.net
	fold := &f.task.folds[f.fold]
	if f.port == model.NoPort {
		f.own = fold.Of(net, node)
	} else {
		f.own = fold.Inbox(f.own, f.port, min(node.Inbox[f.port], largestCount))
	}
	if f.own.Has(fold.Undecided) {
		return decided{err: ErrUndecided}
	}
	f.port++
	if fold.Inbox != nil && f.port < net.Degree(f.node) {
		return f
	}
	f.finishNode(fold)
	if f.node < net.Size() {
		return f
	}
	return f.finishFold(fold)
}

// finishNode adds the traits of the current node to those of the earlier ones, and moves on to the next.
func (f *folding) finishNode(fold *Fold) {
	shared := f.own & fold.Shared
	if f.node == 0 {
		f.first = shared
	} else if fold.Neighbours != nil {
		f.some |= fold.Neighbours(f.previous, shared)
	}
	f.several |= f.some & f.own & fold.Counted
	f.some |= f.own &^ fold.Shared
	f.previous = shared
	f.own = 0
	f.node++
	f.port = model.NoPort
}

// finishFold returns the result, or the beginning of the next fold.
func (f folding) finishFold(fold *Fold) Evaluation {
	if fold.Neighbours != nil {
		f.some |= fold.Neighbours(f.previous, f.first)
	}
	switch {
	case !fold.Accepts(f.some, f.several):
		return decided{result: 0}
	case f.fold+1 == len(f.task.folds):
		return decided{result: 1}
	}
	return folding{task: f.task, fold: f.fold + 1, port: model.NoPort}
}
