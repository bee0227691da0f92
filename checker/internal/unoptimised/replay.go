package unoptimised

import (
	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// automatonFor returns the algorithm that a schedule was written for, which has its polls merged or not.
func automatonFor(schedule results.Schedule, algorithm *model.Algorithm) *model.Algorithm {
	if schedule.Unmerged {
		return algorithm.Unmerged()
	}
	return algorithm
}

// Replay follows a schedule until it violates a watched property, blocks or ends. It also returns where it got to.
func Replay(
	algorithm *model.Algorithm, net *model.Network, set *claims.Set, watched []int, schedule results.Schedule,
) (*results.Replay, *model.Configuration) {
	algorithm = automatonFor(schedule, algorithm)
	run := Start(algorithm, net)
	run.Trace.Unmerged = schedule.Unmerged
	replay := &results.Replay{Header: results.NewHeader(results.KindReplay), Trace: run.Trace}
	replay.Outcome, replay.Reason = run.follow(set, watched, schedule)
	if replay.Outcome == results.OutcomeClean && schedule.Other != nil {
		run.compareWith(Start(algorithm, net), schedule.Other.Steps, set, watched, replay)
	}
	return replay, run.Now
}

// follow is [Replay] without a second execution. The reason says why a step is not possible or a loop is none.
func (r *Run) follow(
	set *claims.Set, watched []int, schedule results.Schedule,
) (outcome results.Outcome, reason string) {
	var loopStart *model.Configuration
	for i, step := range schedule.Steps {
		if r.Violates(set, watched, false) {
			return results.OutcomeViolated, ""
		}
		if schedule.Loop != nil && i == *schedule.Loop {
			loopStart = r.Now.Clone()
		}
		if err := r.Take(step); err != nil {
			return results.OutcomeBlocked, err.Error()
		}
	}
	var violated bool
	if loopStart != nil {
		violated, reason = round{run: r, first: *schedule.Loop, start: loopStart}.judge(set, watched)
	}
	if violated || r.Violates(set, watched, true) {
		return results.OutcomeViolated, reason
	}
	return results.OutcomeClean, reason
}

// ReplayLoosely replays a schedule written by hand, which need not list failed
// polls, and holds it to every property.
func ReplayLoosely(
	algorithm *model.Algorithm, net *model.Network, set *claims.Set, schedule results.Schedule,
) *results.Replay {
	watched := Everything(set)
	schedule = fillIn(model.Initial(automatonFor(schedule, algorithm), net), schedule)
	replay, _ := Replay(algorithm, net, set, watched, schedule)
	if replay.Outcome != results.OutcomeClean || replay.Trace.Loop != nil || schedule.Unmerged {
		return replay
	}
	// A loop that looks unfair while polls are merged may be one that starves a port.
	if finer, ok := unmerge(algorithm, net, schedule); ok {
		if second, _ := Replay(algorithm, net, set, watched, finer); second.Trace.Loop != nil {
			return second
		}
	}
	return replay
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

// mostFilledPolls ends the search for one step, since a node may poll in vain for ever. Real loops need a few.
const mostFilledPolls = 1000

// pollToward lets a step's sender or receiver fail polls until the step can be
// taken, and takes it. If that does not help, it returns from unchanged.
func pollToward(from *model.Configuration, step model.Step) (*model.Configuration, []model.Step) {
	nodeExists := step.Node >= 0 && step.Node < len(from.Nodes)
	if !nodeExists || step.Port < 0 || step.Port >= from.Network.Degree(step.Node) {
		return from, nil
	}
	now := from.Clone()
	var polls []model.Step
	for range mostFilledPolls {
		poll := model.Step{Node: step.Node, Port: model.NoPort}
		if now.Nodes[step.Node].Inbox[step.Port] == 0 {
			poll.Node = now.Network.Peer(step.Node, step.Port).Node
		}
		// A choice is for the schedule to make.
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
