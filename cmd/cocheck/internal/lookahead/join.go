package lookahead

import (
	"errors"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Join returns the schedule that follows a path, and then a way found from its end.
// If the way lists every failed poll, the path is spelled out to do so too.
func (p *Problem) Join(path, way results.Schedule) (results.Schedule, error) {
	if way.Unmerged && !path.Unmerged {
		var err error
		path, err = p.unmerge(path)
		if err != nil {
			return results.Schedule{}, err
		}
	}
	whole := results.Schedule{Steps: slices.Concat(path.Steps, way.Steps), Unmerged: path.Unmerged}
	if way.Loop != nil {
		whole.Loop = new(len(path.Steps) + *way.Loop)
	}
	return whole, nil
}

// Prefix returns the first steps of a schedule.
func Prefix(schedule results.Schedule, length int) results.Schedule {
	return results.Schedule{Steps: schedule.Steps[:length:length], Unmerged: schedule.Unmerged}
}

// unmerge returns a path of the unmerged algorithm that leaves each node in the
// very state from which a search of that algorithm would go on.
func (p *Problem) unmerge(path results.Schedule) (results.Schedule, error) {
	now := model.Initial(p.Algorithm, p.Net)
	finer := results.Schedule{Unmerged: true}
	for _, step := range path.Steps {
		from := now.Nodes[step.Node].State
		move, err := now.Apply(step)
		if err != nil {
			return results.Schedule{}, err
		}
		steps, found := stepsBehind(step, from, move)
		if !found {
			return results.Schedule{}, errors.New("the failed polls of this execution cannot be listed: " +
				"show the counterexample among the verdicts instead")
		}
		finer.Steps = append(finer.Steps, steps...)
	}
	return finer, nil
}

// stepsBehind searches breadth first for the unmerged steps that one merged
// step stands for: idle ones, the one that has its effect, and idle ones again.
func stepsBehind(step model.Step, from model.State, merged model.Move) ([]model.Step, bool) {
	const mostVisits = 1 << 17
	type visit struct {
		state model.State
		acted bool
	}
	degree := len(merged.Sent)
	start := visit{unmerged(from), isIdle(from, step.Port, merged)}
	goal := visit{unmerged(merged.Next), true}
	paths := map[visit][]model.Step{start: nil}
	for queue := []visit{start}; len(queue) > 0 && len(paths) < mostVisits; queue = queue[1:] {
		at := queue[0]
		if at == goal {
			return paths[at], true
		}
		for _, port := range slices.Compact([]int{step.Port, model.NoPort}) {
			for choice, move := range model.MovesOf(at.state, degree, port) {
				idle := isIdle(at.state, port, move)
				acts := !idle && !at.acted && port == step.Port && slices.Equal(move.Sent, merged.Sent)
				next := visit{move.Next, at.acted || acts}
				if _, seen := paths[next]; !seen && (idle || acts) {
					taken := model.Step{Node: step.Node, Port: port, Choice: choice}
					paths[next] = append(slices.Clone(paths[at]), taken)
					queue = append(queue, next)
				}
			}
		}
	}
	return nil, false
}

func unmerged(state model.State) model.State {
	if merged, ok := state.(model.Merged); ok {
		return merged.Unmerged()
	}
	return state
}

func isIdle(from model.State, port int, move model.Move) bool {
	sends := slices.ContainsFunc(move.Sent, func(count int) bool { return count > 0 })
	return port == model.NoPort && !sends && move.Next.Status() == from.Status()
}
