package unoptimised

import (
	"errors"
	"fmt"
	"slices"

	"github.com/cocheck/cocheck/checker/internal/claims"
	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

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
		served[model.Endpoint{Node: step.Node, Port: step.Port}] = true
		served[model.Endpoint{Node: step.Node, Port: model.NoPort}] = true
	}
	// A node that takes no step in the loop may be idling all the while.
	idling := make([]bool, len(end.Nodes))
	for v, node := range end.Nodes {
		idling[v] = !served[model.Endpoint{Node: v, Port: model.NoPort}] && canIdle(node.State, node.Inbox)
	}
	now := end.Clone()
	isBusy := false
	for _, next := range loop {
		for _, offered := range now.Steps() {
			if !idling[offered.Node] && !served[model.Endpoint{Node: offered.Node, Port: offered.Port}] {
				return unfairTo(offered)
			}
		}
		from := now.Nodes[next.Node].State
		move, err := now.Apply(next)
		if err != nil {
			return fmt.Errorf("the loop cannot be repeated: %w", err)
		}
		isBusy = isBusy || !isIdle(from, next.Port, move)
	}
	if !isBusy {
		return errors.New("the loop takes only idle steps, so the execution has ended where it begins")
	}
	return nil
}

func unfairTo(step model.Step) error {
	if step.Port == model.NoPort {
		return fmt.Errorf("the loop is unfair: node %d could move throughout, and never does", step.Node)
	}
	return fmt.Errorf("the loop is unfair: it never delivers the pulse for port %d of node %d", step.Port, step.Node)
}

// A round is the last steps of a run, which are to be repeated for ever.
type round struct {
	run *Run
	// first is the index of its first step, and start the configuration before that.
	first int
	start *model.Configuration
}

const repeatsForEver = "the loop is fair and can repeat for ever, "

// judge makes the trace a lasso if the round is a fair loop, and reports whether that violates a watched
// property. If not, the reason may say why it is no such loop, or why one round cannot tell.
func (loop round) judge(set *claims.Set, watched []int) (violated bool, reason string) {
	trace := loop.run.Trace
	if err := CheckLoop(loop.start, loop.run.Now, trace.Schedule().Steps[loop.first:]); err != nil {
		return false, err.Error()
	}
	trace.Loop = new(loop.first)
	trace.Grows = !loop.start.Covers(loop.run.Now)
	violationOf := func(index int) *model.Violation { return loop.violation(set.Properties[index]) }
	if loop.run.blame(set, watched, violationOf) {
		return true, ""
	}
	for _, index := range watched {
		if property := set.Properties[index]; loop.violatesIfRoundsAreAlike(property) {
			reason = repeatsForEver + "but " + property.Name + " reads what may differ from round to round"
		}
	}
	return false, reason
}

// violation returns how repeating a fair round for ever violates a property, or nil.
func (loop round) violation(p model.Property) *model.Violation {
	for _, part := range claims.TemporalParts(p) {
		repeats := func(c *model.Configuration) bool { return loop.answerRepeats(p, part, c) }
		if violation := loop.temporalViolation(part, repeats); violation != nil {
			return claims.Prefixed(repeatsForEver+"and ", violation)
		}
	}
	if !p.Ends {
		return nil
	}
	message := repeatsForEver + "so the execution never ends"
	if loop.run.Trace.Grows {
		message = repeatsForEver + "and the pulses in flight grow with each round"
	}
	return &model.Violation{Message: message, Nodes: loop.movers()}
}

func (loop round) violatesIfRoundsAreAlike(p model.Property) bool {
	return slices.ContainsFunc(claims.TemporalParts(p), func(part claims.Temporal) bool {
		return loop.temporalViolation(part, func(*model.Configuration) bool { return true }) != nil
	})
}

// movers returns the nodes that take a step in the round, in order.
func (loop round) movers() (nodes []int) {
	for _, step := range loop.run.Trace.Steps[loop.first:] {
		nodes = append(nodes, step.Node)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// temporalViolation returns how the lasso violates one part of a property, or nil. The predicate counts
// as false in a configuration of the round only if repeats says that it will be so in every round.
func (loop round) temporalViolation(part claims.Temporal, repeats func(*model.Configuration) bool) *model.Violation {
	// Eventually looks at the whole execution, and the others only at the round. Stably takes the
	// configuration at its end and not the like one at its start, so that its message can name a step.
	from := map[claims.Tense]int{claims.Repeatedly: loop.first, claims.Stably: loop.first + 1}[part.Tense]
	var violation *model.Violation
	for steps, c := range loop.run.history() {
		if steps < from {
			continue
		}
		violation = part.Rejects(c)
		isFalse := violation != nil && (steps < loop.first || repeats(c))
		if part.Tense == claims.Stably && isFalse {
			return claims.Prefixed(fmt.Sprintf("in each round, after step %d, ", steps), violation)
		}
		if part.Tense != claims.Stably && !isFalse {
			return nil
		}
	}
	switch part.Tense {
	case claims.Eventually:
		return claims.Prefixed("at every point of the execution ", violation)
	case claims.Repeatedly:
		return claims.Prefixed("throughout the loop ", violation)
	default:
		return nil
	}
}

// answerRepeats reports whether a predicate is certain to say the same of a configuration of the round each time.
// Statuses always repeat. Totals, the counts of links that grow, and the variables of an idling node may not.
func (loop round) answerRepeats(p model.Property, part claims.Temporal, c *model.Configuration) bool {
	if p.ReadsStatusOnly {
		return true
	}
	end := loop.run.Now
	for v, node := range end.Nodes {
		before := loop.start.Nodes[v]
		totalsGrow := !slices.Equal(node.Sent, before.Sent) || !slices.Equal(node.Received, before.Received)
		if p.ReadsTotals && totalsGrow || loop.idlesUnseen(v) {
			return false
		}
	}
	return loop.start.Covers(end) || !loop.mayReadGrowingLink(part.Predicate, c)
}

// mayReadGrowingLink follows a predicate's stepwise form on a configuration, since only that tells what it reads.
func (loop round) mayReadGrowingLink(predicate model.Predicate, c *model.Configuration) bool {
	start := stepwise.Of(predicate)
	if start == nil {
		return true
	}
	grows := func(v, port int) bool { return loop.run.Now.Nodes[v].Inbox[port] > loop.start.Nodes[v].Inbox[port] }
	evaluation := start(c.Network, false)
	for read, more := evaluation.Next(); more; read, more = evaluation.Next() {
		if read.Port != model.NoPort && grows(read.Node, read.Port) {
			return true
		}
		flipped := c.Network.IsRing() && c.Network.ClockwisePort(read.Node) != model.PortCW
		evaluation = evaluation.Resume(&stepwise.Node{Node: c.Nodes[read.Node], Flipped: flipped})
	}
	_, err := evaluation.Result()
	return err != nil
}

// idlesUnseen reports whether a node has no step in the round, although it cannot stay in its
// local state. [CheckLoop] lets it idle meanwhile, which may change its variables.
func (loop round) idlesUnseen(v int) bool {
	node := loop.start.Nodes[v]
	return mustStep(node.State, len(node.Inbox)) && !slices.Contains(loop.movers(), v)
}
