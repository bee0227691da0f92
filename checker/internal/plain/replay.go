package plain

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// Replay follows a schedule on the automaton that it was written for, until it
// violates a watched property, blocks or ends. It also returns where it got to.
func Replay(
	algorithm *model.Algorithm, net *model.Network, set *claims.Set, watched []int, schedule results.Schedule,
) (*results.Replay, *model.Configuration) {
	if schedule.Unmerged {
		algorithm = algorithm.Unmerged()
	}
	r := Start(algorithm, net)
	r.Trace.Unmerged = schedule.Unmerged
	replay := &results.Replay{Header: results.NewHeader(results.KindReplay), Outcome: results.OutcomeViolated, Trace: r.Trace}
	var loopStart *model.Configuration
	for i, step := range schedule.Steps {
		if r.Violates(set, watched, false) {
			return replay, r.Now
		}
		if schedule.Loop != nil && i == *schedule.Loop {
			loopStart = r.Now.Clone()
		}
		if err := r.Take(step); err != nil {
			replay.Outcome, replay.Reason = results.OutcomeBlocked, err.Error()
			return replay, r.Now
		}
	}
	if loopStart != nil {
		var violated bool
		if err := CheckLoop(loopStart, r.Now, schedule.Steps[*schedule.Loop:]); err != nil {
			replay.Reason = err.Error()
		} else if violated, replay.Reason = r.closeLoop(set, watched, *schedule.Loop, loopStart); violated {
			return replay, r.Now
		}
	}
	if !r.Violates(set, watched, true) {
		if replay.Outcome = results.OutcomeClean; schedule.Other != nil {
			r.compareWith(Start(algorithm, net), schedule.Other.Steps, set, watched, replay)
		}
	}
	return replay, r.Now
}

// ReplayLoosely replays a schedule written by hand, which need not list failed
// polls, and holds it to every property.
func ReplayLoosely(algorithm *model.Algorithm, net *model.Network, set *claims.Set, schedule results.Schedule) *results.Replay {
	start, watched := model.Initial(algorithm, net), Everything(set)
	if schedule.Unmerged {
		start = model.Initial(algorithm.Unmerged(), net)
	}
	schedule = fillIn(start, schedule)
	replay, _ := Replay(algorithm, net, set, watched, schedule)
	if replay.Outcome == results.OutcomeClean && replay.Trace.Loop == nil && !schedule.Unmerged {
		// A loop that looks unfair while polls are merged may be one that starves a port.
		if finer, ok := unmerge(algorithm, net, schedule); ok {
			if second, _ := Replay(algorithm, net, set, watched, finer); second.Trace.Loop != nil {
				return second
			}
		}
	}
	return replay
}

// closeLoop makes the trace a lasso, and reports whether that violates a watched property.
// If not, the reason may say why one round cannot tell.
func (r *Run) closeLoop(set *claims.Set, watched []int, loop int, start *model.Configuration) (violated bool, reason string) {
	const endless = "the loop is fair and can repeat for ever, "
	r.Trace.Loop, r.Trace.Grows = &loop, !start.Covers(r.Now)
	for _, index := range watched {
		property := set.Properties[index]
		violation, doubtful := round{r, loop, start}.breach(property)
		switch {
		case violation != nil:
			violation = claims.Prefixed(endless+"and ", violation)
		case property.Ends && r.Trace.Grows:
			violation = &model.Violation{Message: endless + "and the pulses in flight grow with each round", Nodes: r.moversFrom(loop)}
		case property.Ends:
			violation = &model.Violation{Message: endless + "so the execution never ends", Nodes: r.moversFrom(loop)}
		case doubtful:
			reason = endless + "but " + property.Name + " reads what may differ from round to round"
		}
		if violation != nil {
			r.Trace.Property, r.Trace.Violation = property.Name, violation
			return true, ""
		}
	}
	return false, reason
}

func (r *Run) moversFrom(index int) (nodes []int) {
	for _, step := range r.Trace.Steps[index:] {
		nodes = append(nodes, step.Node)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// CheckLoop says why the steps that led from start to end are not a fair
// infinite execution when repeated, or nil if they are. A loop of idle steps is
// none, because it ends the execution.
//
// It judges the second round: by then each link that grows holds a pulse
// throughout, so every later round offers the same steps.
func CheckLoop(start, end *model.Configuration, loop []model.Step) error {
	if !end.Covers(start) {
		return fmt.Errorf("the %d steps of the loop do not lead back to where it began", len(loop))
	}
	served := map[model.Endpoint]bool{}
	for _, step := range loop {
		served[model.Endpoint{Node: step.Node, Port: step.Port}], served[model.Endpoint{Node: step.Node, Port: model.NoPort}] = true, true
	}
	// A node that takes no step in the loop may be idling all the while.
	idling := make([]bool, len(end.Nodes))
	for v, node := range end.Nodes {
		idling[v] = !served[model.Endpoint{Node: v, Port: model.NoPort}] && canIdle(node.State, node.Inbox)
	}
	now, busy := end.Clone(), false
	for _, next := range loop {
		for _, offered := range now.Steps() {
			switch {
			case idling[offered.Node] || served[model.Endpoint{Node: offered.Node, Port: offered.Port}]:
			case offered.Port == model.NoPort:
				return fmt.Errorf("the loop is unfair: node %d could move throughout, and never does", offered.Node)
			default:
				return fmt.Errorf("the loop is unfair: it never delivers the pulse for port %d of node %d", offered.Port, offered.Node)
			}
		}
		from := now.Nodes[next.Node].State
		move, err := now.Apply(next)
		if err != nil {
			return fmt.Errorf("the loop cannot be repeated: %w", err)
		}
		busy = busy || !isIdle(from, next.Port, move)
	}
	if !busy {
		return errors.New("the loop takes only idle steps, so the execution has ended where it begins")
	}
	return nil
}

// fillIn adds to a schedule the failed polls that its deliveries need, so that
// one written by hand can list deliveries alone.
func fillIn(start *model.Configuration, schedule results.Schedule) results.Schedule {
	filled := results.Schedule{Unmerged: schedule.Unmerged, Other: schedule.Other}
	now := start.Clone()
	for i, step := range schedule.Steps {
		if schedule.Loop != nil && i == *schedule.Loop {
			filled.Loop = new(len(filled.Steps))
		}
		if _, err := now.Apply(step); err != nil {
			var polls []model.Step
			now, polls = pollToward(now, step)
			filled.Steps = append(filled.Steps, polls...)
		}
		filled.Steps = append(filled.Steps, step)
	}
	return filled
}

// pollToward lets a step's sender or receiver fail polls until the step can be
// taken, and takes it. If that does not help, it returns from unchanged.
func pollToward(from *model.Configuration, step model.Step) (*model.Configuration, []model.Step) {
	const patience = 1000
	if step.Node < 0 || step.Node >= len(from.Nodes) || step.Port < 0 || step.Port >= from.Network.Degree(step.Node) {
		return from, nil
	}
	now := from.Clone()
	var polls []model.Step
	for range patience {
		poll := model.Step{Node: step.Node, Port: model.NoPort}
		if now.Nodes[step.Node].Inbox[step.Port] == 0 {
			poll.Node = now.Network.Peer(step.Node, step.Port).Node
		}
		if len(model.MovesOf(now.Nodes[poll.Node].State, now.Network.Degree(poll.Node), model.NoPort)) != 1 {
			break
		}
		if _, err := now.Apply(poll); err != nil {
			break
		}
		polls = append(polls, poll)
		if _, err := now.Apply(step); err == nil {
			return now, polls
		}
	}
	return from, nil
}
