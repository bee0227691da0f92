package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/model"
)

// This file turns moves into the rules of a diagram.
//
// A move changes some links above its node's variable, then the node's state, then some links below. A rule
// goes from the top down, so it must make the changes above before it has seen the state that decides them.
// The moves of a node are therefore grouped into one event for each list of effects above. For example, all
// that take a pulse from the link above and send nothing upward are the event "take 1 from that link, then
// look the state up". The lookup has a branch for each such move, which goes on with its effects below.

// chain returns the rule that applies some effects and then goes on with next.
func chain(relation *diagram.Relation, effects []effect, next diagram.Rule) diagram.Rule {
	for _, e := range slices.Backward(effects) {
		next = relation.Shift(e.link, e.need, e.amount, next)
	}
	return next
}

// split divides effects into those above a node's variable and those below.
func (p *process) split(effects []effect) (above, below []effect) {
	i := 0
	for i < len(effects) && effects[i].link < p.variable {
		i++
	}
	return effects[:i], effects[i:]
}

// exploration returns the relation that runs the algorithm as saturation meets
// new local states. It leaves out moves that fail, since nothing follows those.
func (s *system) exploration() *diagram.Relation {
	relation := s.forest.NewRelation()
	for _, p := range s.processes {
		for port := model.NoPort; port < len(p.in); port++ {
			if s.delivers != nil && !s.delivers(p, port) {
				continue
			}
			channel := &lazyChannel{system: s, relation: relation, process: p, port: port}
			channel.events = map[diagram.Rule]bool{}
			// The first event is that of the moves that send nothing upward. It meets
			// every state that is offered a pulse, and so finds the other events.
			var above []effect
			if port != model.NoPort && p.in[port] < p.variable {
				above = []effect{consuming(p.in[port])}
			}
			channel.ensureEvent(above)
		}
	}
	return relation
}

// A lazyChannel adds the events of one port of one node as they turn up.
type lazyChannel struct {
	system   *system
	relation *diagram.Relation
	process  *process
	port     int
	// events has those that were added. The key of each is the rule that has just its effects above.
	events map[diagram.Rule]bool
}

// ensureEvent adds the event of the moves with some effects above, unless it is there.
func (channel *lazyChannel) ensureEvent(above []effect) {
	relation := channel.relation
	key := chain(relation, above, diagram.Done)
	if channel.events[key] {
		return
	}
	channel.events[key] = true
	lookup := diagram.Lookup{
		Variable: channel.process.variable,
		Branches: func(value int) []diagram.Branch { return channel.branches(value, above) },
	}
	if channel.port != model.NoPort {
		// Code that no execution reaches must not run.
		lookup.Needs = channel.process.in[channel.port]
	}
	relation.Add(chain(relation, above, relation.Lookup(lookup)))
}

// branches returns a local state's moves with some effects above, and makes sure that its others have an event too.
func (channel *lazyChannel) branches(value int, above []effect) (branches []diagram.Branch) {
	for _, m := range only(channel.system.react(channel.process, value, channel.port), succeeds) {
		ownAbove, below := channel.process.split(m.effects)
		if slices.Equal(ownAbove, above) {
			branches = append(branches, diagram.Branch{To: m.to, Next: chain(channel.relation, below, diagram.Done)})
		} else {
			channel.ensureEvent(ownAbove)
		}
	}
	return branches
}

// A direction says whether a relation makes moves or takes them back.
type direction int

const (
	forward direction = iota
	backward
)

// in returns what a move does to a vector when it is made in some direction.
func (m *move) in(d direction) (from, to int, effects []effect) {
	if d == forward {
		return m.from, m.to, m.effects
	}
	for _, e := range m.effects {
		effects = append(effects, e.reversed())
	}
	return m.to, m.from, effects
}

// relation returns the relation of some known moves. Weigh gives the weight of each, and may be nil.
func (s *system) relation(moves []*move, d direction, weigh func(*move) int) *diagram.Relation {
	type eventKey struct {
		process *process
		above   diagram.Rule
	}
	relation := s.forest.NewRelation()
	// Each event has the branches for each value of its node's variable.
	events := map[eventKey]map[int][]diagram.Branch{}
	for _, m := range moves {
		from, to, effects := m.in(d)
		above, below := m.process.split(effects)
		key := eventKey{m.process, chain(relation, above, diagram.Done)}
		if events[key] == nil {
			branches := map[int][]diagram.Branch{}
			events[key] = branches
			lookup := relation.Lookup(diagram.Lookup{
				Variable: m.process.variable,
				Branches: func(value int) []diagram.Branch { return branches[value] },
			})
			relation.Add(chain(relation, above, lookup))
		}
		branch := diagram.Branch{To: to, Next: chain(relation, below, diagram.Done)}
		if weigh != nil {
			branch.Weight = weigh(m)
		}
		events[key][from] = append(events[key][from], branch)
	}
	// The maps make a move about as slow as this many edges.
	const workPerBranch = 4
	s.forest.Spend(workPerBranch * len(moves))
	return relation
}

// steps returns the relation of all known moves but those that fail.
func (s *system) steps(d direction, weigh func(*move) int) *diagram.Relation {
	return s.relation(s.moves(succeeds), d, weigh)
}

// A moveSet is some moves as a relation in each direction.
type moveSet struct {
	has       func(*move) bool
	relations [2]*diagram.Relation
}

// moveSet returns the wanted ones among some moves.
func (s *system) moveSet(among []*move, wanted func(*move) bool) moveSet {
	moves := only(among, wanted)
	return moveSet{wanted, [2]*diagram.Relation{s.relation(moves, forward, nil), s.relation(moves, backward, nil)}}
}

// componentOf returns the strongly connected component of one configuration under these moves
// within a set, and all the configurations of the set that lead to it.
func (moves moveSet) componentOf(member, within *diagram.Set) (component, ancestors *diagram.Set) {
	ancestors = member.Saturate(moves.relations[backward], within)
	return member.Saturate(moves.relations[forward], ancestors), ancestors
}
