package numberings

import (
	"encoding/binary"
	"math"
	"sync"

	"github.com/cocheck/cocheck/checker/internal/table"
	"github.com/cocheck/cocheck/internal/trial"
	"github.com/cocheck/cocheck/model"
)

// An automaton is a node's own, as a table, with what is known of it under other numberings.
type automaton struct {
	joint   *Joint
	opening model.Move
	degree  int

	// These do not change once it is prepared.
	prepared sync.Once
	proof    proof
	// openings has the result of [automaton.open] without and with sets.
	openings [2]func() model.Move
	// trial is set for a script. The table's states are then its copies.
	trial trial.Trial
	// trustedDepth is the distance from the opening up to which the table's states mean what they seem to.
	trustedDepth int32

	// mutex guards the rest, and the trial.
	mutex sync.Mutex
	table *table.Table
	// outlines has, by state, the result of [automaton.outlineOf] once it is known.
	outlines []*outline
	// confirmed has the triggers whose lines and comparisons have been counted.
	confirmed map[table.Trigger]bool
}

const (
	noDepth    = -1
	anyDepth   = math.MaxInt32
	firstState = 0
)

// A numbering has the port of each of a node's links.
type numbering []int

// portOf also takes [model.NoPort].
func (n numbering) portOf(link int) int32 {
	if link == model.NoPort {
		return model.NoPort
	}
	return int32(n[link])
}

func identity(degree int) numbering {
	ports := make(numbering, degree)
	for link := range ports {
		ports[link] = link
	}
	return ports
}

func (a *automaton) prepare() {
	a.openings[0] = sync.OnceValue(func() model.Move { return a.open(false) })
	a.openings[1] = sync.OnceValue(func() model.Move { return a.open(true) })
	first := a.opening
	if observed, isObserved := first.Next.(trial.State); isObserved {
		a.trial = observed.NewTrial()
		copied, isCopied := a.trial.Copy(first.Next)
		if isCopied {
			first.Next = copied
		} else {
			a.trial = nil
		}
	}
	a.table = table.New(first, false)
	a.confirmed = map[table.Trigger]bool{}
	a.trustedDepth = anyDepth
	if a.trial == nil && a.joint.original.Comparisons != nil {
		// The node's code cannot be kept from being observed.
		a.trustedDepth = noDepth
		a.proof = proof{depth: noDepth}
		return
	}
	a.proof = a.prove()
}

func (a *automaton) suitsSets() bool {
	return a.degree <= a.joint.limits.SetDegree && a.trustedDepth != noDepth
}

// An outline is all that the rest of the network and the rules of fairness see of a local state.
type outline struct {
	// status does not tell one failure from another, since the message may name a port.
	status model.Status
	// moves says, for NoPort and then for each port, whether the state has a move there.
	moves    []bool
	stutters bool
}

// outlineOf tabulates all reactions of a state.
func (a *automaton) outlineOf(number int32) *outline {
	for len(a.outlines) <= int(number) {
		a.outlines = append(a.outlines, nil)
	}
	if a.outlines[number] != nil {
		return a.outlines[number]
	}
	bytesBefore := a.table.Bytes
	o := &outline{status: *a.table.Status(number), moves: make([]bool, a.degree+1)}
	if o.status.Failure != "" {
		o.status.Failure = "the node fails under some port numbering"
	}
	for port := model.NoPort; port < a.degree; port++ {
		o.moves[port+1] = a.table.Learn(table.Trigger{State: number, Port: int32(port)}).Count > 0
	}
	o.stutters = model.Stutters(a.table.States[number].Value, a.degree)
	a.outlines[number] = o
	a.joint.bytes.Add(a.table.Bytes - bytesBefore)
	return o
}

// An arrival is a move or the opening action, with the pulses that it sends on each port.
type arrival struct {
	next int32
	sent []int32
}

func (a *automaton) firstArrival() arrival {
	first := arrival{next: firstState}
	for _, count := range a.opening.Sent {
		first.sent = append(first.sent, int32(count))
	}
	return first
}

// arrivals returns the moves of a state whose outline is known.
func (a *automaton) arrivals(trigger table.Trigger) []arrival {
	reaction := a.table.Reaction(trigger)
	arrivals := make([]arrival, reaction.Count)
	for i := range arrivals {
		move := reaction.First + int32(i)
		arrivals[i] = arrival{a.table.Moves[move].Next, a.table.Sent(move)}
	}
	return arrivals
}

// isWithin reports whether a state is at most so many moves from the opening.
func (a *automaton) isWithin(number, depth int32) bool { return a.table.States[number].Steps <= depth }

// appendEffect spells what can be seen of an arrival under a numbering, link by link. It adds nothing for one
// beyond some depth, where the joint algorithm fails.
func (a *automaton) appendEffect(effect []byte, arrived arrival, ports numbering, depth int32) []byte {
	if !a.isWithin(arrived.next, depth) {
		return effect
	}
	o := a.outlineOf(arrived.next)
	status := o.status
	effect = append(effect, bit(status.Terminated), bit(status.Failure != ""), bit(status.Oriented))
	effect = append(effect, bit(o.stutters), bit(o.moves[0]))
	effect = binary.AppendVarint(effect, int64(status.Clockwise))
	for _, port := range ports {
		effect = binary.AppendUvarint(effect, uint64(arrived.sent[port]))
		effect = append(effect, bit(o.moves[port+1]))
	}
	return append(effect, status.Output...)
}

func bit(isSet bool) byte {
	if isSet {
		return 1
	}
	return 0
}

// confirm counts the lines and comparisons of a reaction that some execution triggers under some numbering.
func (a *automaton) confirm(trigger table.Trigger) {
	if a.trial == nil || a.confirmed[trigger] {
		return
	}
	a.confirmed[trigger] = true
	a.trial.Confirm(a.table.States[trigger.State].Value, int(trigger.Port))
}

// confirmImages is like confirm, and includes what the same execution triggers under the other numberings.
func (a *automaton) confirmImages(trigger table.Trigger) {
	if a.trial == nil {
		return
	}
	if !a.proof.isRenaming {
		a.joint.skipsCode()
		a.confirm(trigger)
		return
	}
	for open := []table.Trigger{trigger}; len(open) > 0; open = open[1:] {
		next := open[0]
		if a.confirmed[next] {
			continue
		}
		a.confirm(next)
		for _, r := range a.proof.renamings {
			open = append(open, table.Trigger{State: r.images[next.State], Port: r.ports.portOf(int(next.Port))})
		}
	}
}
