package random

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/method"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// A shortener looks for shorter schedules that violate the same property on the same instance.
type shortener struct {
	runner  *Runner
	problem method.Problem
	best    Violation
	// lastWork is the runner's work at which the shortener gives up.
	lastWork int64
	err      error
}

// Shorten returns a violation of the same property that is no longer, and usually much shorter, after about so much
// work at most. With an error from the runner's pause, it returns the best so far.
func (r *Runner) Shorten(problem method.Problem, found Violation, work int64) (Violation, error) {
	s := &shortener{runner: r, problem: problem, best: found, lastWork: r.Work() + work/4}
	s.tryOtherRuns()
	s.lastWork = r.Work() + work/4*3
	if s.best.Schedule.Loop != nil {
		s.enterLoopEarlier()
	} else if s.best.Schedule.Other == nil {
		s.keepCauses()
		s.dropChannels()
		s.dropSteps()
	}
	return s.best, s.err
}

func (s *shortener) isOver() bool { return s.err != nil || s.runner.Work() > s.lastWork }

// try makes a run, and keeps its violation if that is shorter.
func (s *shortener) try(plan Plan) {
	if s.isOver() {
		return
	}
	var result Result
	result, s.err = s.runner.Run(s.problem, plan)
	if result.End == Violated && result.Property == s.best.Property && result.Length() < s.best.Length() {
		s.best = result.Violation
	}
}

// tryOtherRuns draws new schedules, since another adversary may have a much more direct way to the violation.
func (s *shortener) tryOtherRuns() {
	const runs = 200
	for seed := range uint64(runs) {
		s.try(Plan{Seed: seed, MaxSteps: s.best.Length()})
	}
}

func (s *shortener) tryInstead(steps []model.Step) {
	guide := &results.Schedule{Steps: steps, Unmerged: s.best.Schedule.Unmerged}
	// The adversary is never asked, and a uniform one is the cheapest to set up.
	s.try(Plan{MaxSteps: len(steps), Guide: guide, EndsWithGuide: true, Uniform: true})
}

// keepCauses tries the schedule with only the last step and those that it depends on: the earlier steps of its node,
// the one that sent its pulse, and so on. On a large network that drops most steps at once.
func (s *shortener) keepCauses() {
	steps := s.best.Schedule.Steps
	if len(steps) == 0 || s.isOver() {
		return
	}
	senders := s.sendersOf(steps)
	isCause := make([]bool, len(steps))
	isCause[len(steps)-1] = true
	hasLaterCause := make([]bool, s.problem.Net.Size())
	var causes []model.Step
	for i, step := range slices.Backward(steps) {
		if !isCause[i] && !hasLaterCause[step.Node] {
			continue
		}
		hasLaterCause[step.Node] = true
		causes = append(causes, step)
		if senders[i] != noStep {
			isCause[senders[i]] = true
		}
	}
	slices.Reverse(causes)
	s.tryInstead(causes)
}

// noStep stands for the sender of a pulse from an opening action, and where no pulse is consumed.
const noStep = -1

// sendersOf returns, for each step, the index of the one that sent the pulse which it consumes.
func (s *shortener) sendersOf(steps []model.Step) []int {
	// The pulses of one sending are all consumed once their channel has taken end steps.
	type sending struct{ sender, end int }
	automaton := s.runner.automatonOf(s.problem.Algorithm, s.best.Schedule.Unmerged)
	e := newExecution(s.runner.cache, s.problem.Net, s.runner.cache.tablesFor(automaton, s.problem.Net))
	sendings := make([][]sending, len(e.channels))
	for c, pulses := range e.pending {
		sendings[c] = []sending{{noStep, pulses}}
	}
	senders := slices.Repeat([]int{noStep}, len(steps))
	for i, step := range steps {
		e.makeRoom()
		c := e.channelAt(step.Node, step.Port)
		moves := e.movesOn(c)
		if step.Choice >= int(moves.Count) {
			// Only an algorithm that is not pure gets here, and the replay will say so.
			break
		}
		if step.Port != model.NoPort {
			for sendings[c][0].end <= e.taken[c] {
				sendings[c] = sendings[c][1:]
			}
			senders[i] = sendings[c][0].sender
		}
		sent := e.take(c, moves.First+int32(step.Choice))
		for port, pulses := range sent {
			peer := e.channels[e.channelAt(step.Node, port)].peer
			if pulses > 0 {
				sendings[peer] = append(sendings[peer], sending{i, e.taken[peer] + e.pending[peer]})
			}
		}
	}
	return senders
}

// dropChannels tries the schedule without any of the steps on one channel, for each in turn. That takes few tries to
// get rid of a pulse that travels along beside those that matter.
func (s *shortener) dropChannels() {
	tried := map[model.Endpoint]bool{}
	for _, last := range slices.Backward(s.best.Schedule.Steps) {
		dropped := model.Endpoint{Node: last.Node, Port: last.Port}
		if tried[dropped] || s.isOver() {
			continue
		}
		tried[dropped] = true
		isDropped := func(step model.Step) bool { return step.Node == last.Node && step.Port == last.Port }
		s.tryInstead(slices.DeleteFunc(slices.Clone(s.best.Schedule.Steps), isDropped))
	}
}

// dropSteps tries the schedule without ever shorter stretches of steps. It goes from the end, where a step is
// least likely to be needed by another.
func (s *shortener) dropSteps() {
	for stretch := (s.best.Length() + 1) / 2; stretch > 0; stretch /= 2 {
		for end := s.best.Length(); end > 0 && !s.isOver(); end -= stretch {
			steps := s.best.Schedule.Steps
			end = min(end, len(steps))
			s.tryInstead(slices.Concat(steps[:max(end-stretch, 0)], steps[end:]))
		}
	}
}

// enterLoopEarlier shortens the way into a lasso's loop. The mark is set when the execution may have been going
// round for a long time, and as long as the last step before the loop is also its last, the loop can begin there.
func (s *shortener) enterLoopEarlier() {
	lasso := s.best.Schedule
	first := *lasso.Loop
	end := len(lasso.Steps)
	for first > 0 && lasso.Steps[first-1] == lasso.Steps[end-1] {
		first--
		end--
	}
	// The same steps may have led through other local states, so the earliest start is not always a loop.
	for gain := len(lasso.Steps) - end; gain > 0 && !s.isOver(); gain /= 2 {
		shorter := lasso
		shorter.Steps = lasso.Steps[:len(lasso.Steps)-gain]
		shorter.Loop = new(*lasso.Loop - gain)
		s.err = s.runner.Spend(int64(len(shorter.Steps) * (workToLearn + workToReplayNode*s.problem.Net.Size())))
		if violatedBy(s.problem, []int{s.best.Property}, shorter) != noViolation {
			s.best.Schedule = shorter
			return
		}
	}
}
