package symbolic

import (
	"slices"

	"github.com/cocheck/cocheck/checker/internal/diagram"
	"github.com/cocheck/cocheck/model"
)

// A move changes links above its node's level, then the node's state, then links
// below. A rule goes down the levels, so it must make the changes above before it
// has seen the state that decides them. The moves of a node are therefore grouped
// into one event for each list of effects above.

// chain returns the rule that applies some effects and then goes on with next.
func chain(relation *diagram.Relation, effects []effect, next diagram.Rule) diagram.Rule {
	for _, e := range slices.Backward(effects) {
		next = relation.Shift(e.level, e.need, e.amount, next)
	}
	return next
}

// split divides effects into those above a node's level and those below.
func (p *process) split(effects []effect) (above, below []effect) {
	i := 0
	for i < len(effects) && effects[i].level < p.level {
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
			channel := &lazyChannel{system: s, relation: relation, process: p, port: port, events: map[diagram.Rule]bool{}}
			// This event sends nothing upward. It meets every state that is offered a pulse, and finds the other events.
			var above []effect
			if port != model.NoPort && p.in[port] < p.level {
				above = []effect{{p.in[port], 1, -1}}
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
	// events knows each by the rule that has only its effects above.
	events map[diagram.Rule]bool
}

func (c *lazyChannel) ensureEvent(above []effect) {
	name, p := chain(c.relation, above, diagram.Done), c.process
	if c.events[name] {
		return
	}
	c.events[name] = true
	lookup := diagram.Lookup{Variable: p.level, Branches: func(value int) (branches []diagram.Branch) {
		for _, m := range c.system.react(p, value, c.port) {
			switch own, below := p.split(m.effects); {
			case m.fails:
			case slices.Equal(own, above):
				branches = append(branches, diagram.Branch{To: m.to, Next: chain(c.relation, below, diagram.Done)})
			default:
				c.ensureEvent(own)
			}
		}
		return branches
	}}
	if c.port != model.NoPort {
		// Code that no execution reaches must not run.
		lookup.Needs = p.in[c.port]
	}
	c.relation.Add(chain(c.relation, above, c.relation.Lookup(lookup)))
}

// A direction says whether a relation makes moves or takes them back.
type direction int

const (
	forward direction = iota
	backward
)

// relation returns the relation of some known moves. Weigh may be nil.
func (s *system) relation(moves []*move, d direction, weigh func(*move) int) *diagram.Relation {
	type event struct {
		process *process
		above   diagram.Rule
	}
	relation, tables := s.forest.NewRelation(), map[event]map[int][]diagram.Branch{}
	for _, m := range moves {
		from, to, effects := m.from, m.to, m.effects
		if d == backward {
			from, to, effects = to, from, slices.Clone(effects)
			for i, e := range effects {
				effects[i] = effect{e.level, e.need + e.amount, -e.amount}
			}
		}
		above, below := m.process.split(effects)
		name := event{m.process, chain(relation, above, diagram.Done)}
		if tables[name] == nil {
			branches := map[int][]diagram.Branch{}
			lookup := diagram.Lookup{Variable: m.process.level, Branches: func(value int) []diagram.Branch { return branches[value] }}
			relation.Add(chain(relation, above, relation.Lookup(lookup)))
			tables[name] = branches
		}
		branch := diagram.Branch{To: to, Next: chain(relation, below, diagram.Done)}
		if weigh != nil {
			branch.Weight = weigh(m)
		}
		tables[name][from] = append(tables[name][from], branch)
	}
	s.forest.Spend(4 * len(moves))
	return relation
}

// steps returns the relation of all known moves but those that fail. Weigh may be nil.
func (s *system) steps(d direction, weigh func(*move) int) *diagram.Relation {
	return s.relation(s.moves(succeeds), d, weigh)
}

// moves returns the known moves that are of some kind.
func (s *system) moves(wanted func(*move) bool) (moves []*move) {
	for _, p := range s.processes {
		moves = append(moves, only(p.moves, wanted)...)
	}
	return moves
}

func only(moves []*move, wanted func(*move) bool) (kept []*move) {
	for _, m := range moves {
		if wanted(m) {
			kept = append(kept, m)
		}
	}
	return kept
}

func fails(m *move) bool    { return m.fails }
func succeeds(m *move) bool { return !m.fails }
