package lookahead

import (
	"cmp"
	"context"
	"slices"

	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// MaxSteps is the length up to which executions are followed step by step.
const MaxSteps = 10_000

// byFairWalk tries the one execution that always serves the port which has
// waited longest, passing over steps that violate something.
func (a *avoider) byFairWalk(ctx context.Context) avoidance {
	var steps []model.Step
	// Both have numbers of steps: when a position was first reached, and when a port last moved.
	firstSeen := map[Key]int{}
	lastServed := map[model.Endpoint]int{}
	portOf := func(step model.Step) model.Endpoint { return model.Endpoint{Node: step.Node, Port: step.Port} }
	// A loop may take several rounds to serve every port, so ever longer ones are tried.
	shortestLoop := 1
	for at := a.from; len(steps) < MaxSteps && ctx.Err() == nil; {
		key := a.keys.Of(at)
		if first, seen := firstSeen[key]; !seen {
			firstSeen[key] = len(steps)
		} else if len(steps)-first >= shortestLoop {
			if a.accept(ctx, results.Schedule{Steps: steps, Loop: &first}) {
				return avoidable
			}
			const longestLoop = 256
			shortestLoop = 2 * (len(steps) - first)
			if shortestLoop > longestLoop {
				break
			}
		}
		possible := at.Now.Steps()
		slices.SortStableFunc(possible, func(x, y model.Step) int {
			return lastServed[portOf(x)] - lastServed[portOf(y)]
		})
		step, next, found := a.problem.firstHarmless(at, possible)
		if !found {
			if len(possible) == 0 && a.accept(ctx, results.Schedule{Steps: steps}) {
				return avoidable
			}
			break
		}
		at = next
		steps = append(steps, step)
		lastServed[portOf(step)] = len(steps)
	}
	return undecided
}

// firstHarmless returns the first of some steps that violates nothing, and where it leads.
func (p *Problem) firstHarmless(at Position, steps []model.Step) (step model.Step, next Position, found bool) {
	for _, step := range steps {
		next, err := p.After(at, step)
		if err == nil && !p.violatedAt(next) {
			return step, next, true
		}
	}
	return model.Step{}, Position{}, false
}

// bySearch goes depth first through the positions that violate nothing. Unlike
// [avoider.byEndings], it takes account of violations that do not last.
func (a *avoider) bySearch(ctx context.Context) avoidance {
	memory := cmp.Or(a.problem.Options.Memory, checker.DefaultMemory())
	s := &safeSearch{avoider: a, onPath: map[Key]bool{}, bytesLeft: memory / 2}
	mustEnd := slices.ContainsFunc(a.problem.Properties, func(property model.Property) bool { return property.Ends })
	switch {
	case s.visit(ctx, a.from, nil):
		return avoidable
	case s.incomplete:
		return undecided
	case s.cyclic && (!mustEnd || s.idles):
		// Going round for ever may be fair, and then violates nothing.
		return undecided
	}
	return unavoidable
}

type safeSearch struct {
	avoider *avoider
	// onPath has every position visited, and is true for those still being searched.
	onPath    map[Key]bool
	bytesLeft int64
	// incomplete says that there may be an escape which the search did not find.
	incomplete bool
	cyclic     bool
	// idles says that some step consumes nothing, so that a cycle may count as an end.
	idles bool
}

// visit reports whether it found an escape.
func (s *safeSearch) visit(ctx context.Context, at Position, steps []model.Step) bool {
	const perEntry, perNode = 96, 320
	p := s.avoider.problem
	keys := s.avoider.keys
	key := keys.Of(at)
	if onPath, seen := s.onPath[key]; seen {
		s.cyclic = s.cyclic || onPath
		return false
	}
	s.bytesLeft -= int64(len(key) + perEntry)
	stack := int64(len(steps) * p.Net.Size() * perNode)
	tooMany := p.Options.MaxStates > 0 && int64(len(s.onPath)) >= p.Options.MaxStates
	if ctx.Err() != nil || len(steps) > MaxSteps || stack+keys.Bytes() > s.bytesLeft || tooMany {
		s.incomplete = true
		return false
	}
	s.onPath[key] = false
	if p.violatedAt(at) {
		return false
	}
	if at.Now.Final() {
		if !p.mayEndAt(at) {
			return false
		}
		// The checker may object to it for a reason that this search does not know of.
		s.incomplete = true
		return s.avoider.accept(ctx, results.Schedule{Steps: steps})
	}
	stutters := func(node model.Node) bool { return model.Stutters(node.State, len(node.Inbox)) }
	if slices.ContainsFunc(at.Now.Nodes, stutters) && p.mayEndAt(at) {
		s.incomplete = true // The execution may end well here, by idle steps that are not listed.
	}
	s.onPath[key] = true
	for _, step := range at.Now.Steps() {
		s.idles = s.idles || step.Port == model.NoPort
		next, err := p.After(at, step)
		if err != nil {
			s.incomplete = true
		} else if s.visit(ctx, next, append(steps, step)) {
			return true
		}
	}
	s.onPath[key] = false
	return false
}
