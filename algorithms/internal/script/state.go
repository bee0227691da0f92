package script

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
)

// state returns the point as the checker sees it.
func (p point) state() model.State {
	switch {
	case p.status.Terminated:
		return terminated{p}
	case p.at != stopped && p.automaton.script.everPolls:
		return merged{running{p}}
	}
	return running{p}
}

// terminated is a node that has returned. It stands at no line, so that it does
// not matter which return statement it took.
type terminated struct{ point point }

func (terminated) Moves(int) []model.Move { return nil }

func (t terminated) Status() model.Status { return t.point.status }

func (t terminated) standsAt() point { return t.point }

func (t terminated) Variables() []model.Variable { return t.point.variables() }

// variables returns what traces show: the live and the watched variables, and then the totals.
func (p point) variables() []model.Variable {
	s := p.automaton.script
	var variables []model.Variable
	show := func(name string, value starlark.Value) {
		variables = append(variables, model.Variable{Name: name, Value: model.Value(vm.Brief(value))})
	}
	if p.at != stopped {
		machine, _ := p.restore()
		for _, live := range machine.Variables() {
			show(live.Name, live.Value)
		}
	}
	for i, packed := range unpackStrings(p.locals) {
		name := s.watched[i]
		isShown := slices.ContainsFunc(variables, func(shown model.Variable) bool { return shown.Name == name })
		if packed != "" && !isShown {
			show(name, s.program.Decode(packed))
		}
	}
	for i, total := range unpackTotals(p.totals) {
		name := s.counterName(p.automaton.counters[i])
		variables = append(variables, model.Variable{Name: name, Value: model.Int(total)})
	}
	return variables
}

// counterName spells a counter as the script does.
func (s *script) counterName(counter primitive) string {
	var general string
	for name, p := range primitives {
		if p == counter && s.counted[p] {
			return name
		}
		if p == (primitive{counter.action, model.NoPort}) {
			general = name
		}
	}
	return fmt.Sprintf("%s(%d)", general, counter.port)
}

// running is a node at some line: one at which it has paused, or has failed.
// The states in unmerged.go embed it, and differ only in how they treat polls.
type running struct{ point point }

func (r running) Status() model.Status { return r.point.status }

func (r running) standsAt() point { return r.point }

func (r running) Position() model.Position { return r.point.position }

func (r running) Variables() []model.Variable { return r.point.variables() }

func (r running) Moves(port int) []model.Move {
	runs := r.point.runs(port)
	moves := make([]model.Move, len(runs))
	for i, run := range runs {
		moves[i] = run.move()
	}
	// A value that choose is given twice is twice as likely, so equal moves are kept.
	if r.point.at == chooses {
		return moves
	}
	return distinct(moves)
}

func (e transition) move() model.Move {
	return model.Move{Next: e.to.canonical().state(), Sent: e.sent}
}

// distinct removes, in place, each move that equals an earlier one.
func distinct(moves []model.Move) []model.Move {
	if len(moves) < 2 {
		return moves
	}
	seen := map[model.State][][]int{}
	return slices.DeleteFunc(moves, func(move model.Move) bool {
		if slices.ContainsFunc(seen[move.Next], func(sent []int) bool { return slices.Equal(sent, move.Sent) }) {
			return true
		}
		seen[move.Next] = append(seen[move.Next], move.Sent)
		return false
	})
}
