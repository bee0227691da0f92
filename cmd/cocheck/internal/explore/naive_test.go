package explore

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

// A randomState is a state of a random automaton whose moves are a function of
// its fields. None of its steps is idle, so an execution ends only where it is final.
type randomState struct {
	seed                  uint64
	number, size, degree  int
	cyclic, polls, breaks bool
}

func (s randomState) random(purpose int) *rand.Rand {
	return rand.New(rand.NewPCG(s.seed, uint64(s.number*100+purpose+10)*0x9e3779b97f4a7c15))
}

func (s randomState) Status() model.Status {
	r := s.random(-2)
	status := model.Status{Output: model.Int(r.IntN(4)), Terminated: s.number >= s.size}
	if s.breaks && s.number > 1 && r.IntN(8) == 0 {
		status.Failure = "bad luck"
	}
	return status
}

func (s randomState) Moves(port int) (moves []model.Move) {
	r := s.random(port)
	if port == model.NoPort && (!s.polls || r.IntN(3) > 0) || r.IntN(8) == 0 {
		return nil
	}
	for len(moves) == 0 || r.IntN(5) == 0 {
		next := s
		ports := []int{r.IntN(s.degree)}
		if s.cyclic && port != model.NoPort && r.IntN(2) == 0 {
			next.number = r.IntN(s.number + 1)
		} else {
			next.number += 1 + r.IntN(2)
		}
		if port != model.NoPort && r.IntN(4) == 0 {
			ports = nil
		}
		moves = append(moves, model.MoveTo(next, ports...))
	}
	return moves
}

// rarely returns a predicate that rejects about one configuration in so many. It
// decides by a hash of what view shows of each node.
func rarely(seed uint64, oneIn int, view func(model.Node) []int) model.Predicate {
	return func(c *model.Configuration) (*model.Violation, error) {
		hash := seed
		for _, node := range c.Nodes {
			for _, number := range view(node) {
				hash = hash*1099511628211 + uint64(number)
			}
		}
		if rand.New(rand.NewPCG(hash, hash*0x9e3779b97f4a7c15)).IntN(oneIn) == 0 {
			return &model.Violation{Message: "unlucky"}, nil
		}
		return nil, nil
	}
}

// unless accepts what another predicate rejects.
func unless(predicate model.Predicate) model.Predicate {
	return func(c *model.Configuration) (*model.Violation, error) {
		if rejects(predicate, c) {
			return nil, nil
		}
		return &model.Violation{Message: "not yet"}, nil
	}
}

func rejects(predicate model.Predicate, c *model.Configuration) bool {
	if predicate == nil {
		return false
	}
	violation, _ := predicate(c)
	return violation != nil
}

func randomProperties(r *rand.Rand) (list []model.Property) {
	statuses := func(node model.Node) []int { return []int{node.ID, int(node.Input[0]), int(node.Output[0])} }
	inboxes := func(node model.Node) []int { return append(statuses(node), node.Inbox...) }
	totals := func(node model.Node) []int { return slices.Concat(statuses(node), node.Sent, node.Received) }
	bound := 5 + r.IntN(8)
	brittle := rarely(r.Uint64(), 80, inboxes)
	all := []model.Property{
		{Name: "statuses", Always: rarely(r.Uint64(), 25, statuses), ReadsStatusOnly: true},
		{Name: "inboxes", Always: rarely(r.Uint64(), 50, inboxes)},
		{Name: "totals", Always: rarely(r.Uint64(), 50, totals), ReadsTotals: true},
		{Name: "ending", Finally: rarely(r.Uint64(), 5, inboxes)},
		{Name: "ends", Ends: true},
		{Name: "eventually", Eventually: unless(rarely(r.Uint64(), 5, inboxes))},
		{Name: "repeatedly", Repeatedly: rarely(r.Uint64(), 3, statuses), ReadsStatusOnly: true},
		{Name: "stably", Stably: rarely(r.Uint64(), 6, inboxes)},
		properties.UniqueOutcome(),
		properties.PulseBound("b", func(*model.Network) (int, error) { return bound, nil }),
		{Name: "sometimes", Sometimes: func(c *model.Configuration) (*model.Violation, error) {
			if violation, _ := brittle(c); violation != nil {
				return nil, errors.New("cannot tell")
			}
			return &model.Violation{Message: "never"}, nil
		}},
	}
	for _, i := range r.Perm(len(all))[:1+r.IntN(3)] {
		list = append(list, all[i])
	}
	return list
}

// randomLaunch has repeated IDs and inputs, flips and graphs among its instances.
func randomLaunch(r *rand.Rand) Launch {
	first := randomState{
		seed:   r.Uint64(),
		size:   2 + r.IntN(5),
		cyclic: r.IntN(2) == 0,
		polls:  r.IntN(3) == 0,
		breaks: r.IntN(8) == 0,
	}
	algorithm := &model.Algorithm{
		Source: model.Source{Name: "random"}, Topology: model.AnyGraph, Claims: randomProperties(r),
		Start: func(known model.Knowledge) model.Move {
			state := first
			state.seed += uint64(known.ID)
			state.degree = known.Degree
			sends := min(known.Degree, 1+known.ID%2)
			ports := state.random(-3).Perm(known.Degree)[:sends]
			return model.MoveTo(state, ports...)
		},
	}
	var instance model.Instance
	size := 2 + r.IntN(2)
	asGraph := r.IntN(4) == 0
	for v := range size {
		instance.IDs = append(instance.IDs, 1+r.IntN(3))
		instance.Inputs = append(instance.Inputs, model.Int(r.IntN(2)))
		if !asGraph {
			instance.Flips += fmt.Sprint(r.IntN(2))
		} else if v > 0 {
			instance.Graph = append(instance.Graph, model.Edge{r.IntN(v), v})
		}
	}
	load := func(string, map[string]string) (*model.Algorithm, error) { return algorithm, nil }
	limit := []Setting{{"max-states", "5000"}, {"method", "symbolic"}}[r.IntN(2)]
	return Launch{Algorithm: "random", Load: load, Settings: append(spell(instance), Setting{"workers", "1"}, limit)}
}

// naive is the twin of the marks: the whole graph of an instance in a map, and
// the plainest algorithm for each question. It shares only the model with them.
type naive struct {
	properties []model.Property
	numbers    map[string]int
	vertices   []naiveVertex
}

type naiveVertex struct {
	config *model.Configuration
	steps  []model.Step
	next   []int
	// owed says that the way here has not met the Eventually, of which there is at most one.
	bad, owed bool
}

func (n *naive) claims(kind func(model.Property) bool) bool {
	return slices.ContainsFunc(n.properties, kind)
}

func mustEnd(p model.Property) bool       { return p.Ends }
func hasOneOutcome(p model.Property) bool { return p.UniqueOutcome }
func seesPulses(p model.Property) bool    { return p.ReadsTotals || p.Bound != nil }

func (n *naive) numberOf(c *model.Configuration, owed bool) int {
	owed = owed && n.claims(func(p model.Property) bool { return rejects(p.Eventually, c) })
	key := fmt.Sprint(owed)
	for _, node := range c.Nodes {
		key += fmt.Sprint(node.State, node.Inbox)
		if n.claims(seesPulses) {
			key += fmt.Sprint(node.Sent, node.Received)
		}
	}
	if _, met := n.numbers[key]; !met {
		n.numbers[key] = len(n.vertices)
		bad := n.isBad(c) || owed && c.Final()
		n.vertices = append(n.vertices, naiveVertex{config: c, steps: c.Steps(), bad: bad, owed: owed})
	}
	return n.numbers[key]
}

func (n *naive) isBad(c *model.Configuration) bool {
	sent := 0
	for _, node := range c.Nodes {
		for _, count := range node.Sent {
			sent += count
		}
	}
	return c.Failed() || n.claims(func(p model.Property) bool {
		var violation *model.Violation
		var err error
		switch {
		case p.Always != nil:
			violation, err = p.Always(c)
		case p.Finally != nil && c.Final():
			violation, err = p.Finally(c)
		case c.Final() && (rejects(p.Repeatedly, c) || rejects(p.Stably, c)):
			return true
		case p.Sometimes != nil:
			_, err = p.Sometimes(c)
		case p.Bound != nil:
			bound, _ := p.Bound(c.Network)
			return sent > bound
		}
		return violation != nil || err != nil
	})
}

// exploreNaively returns nil if there are more than limit configurations.
func exploreNaively(s *subject, limit int) *naive {
	n := &naive{properties: s.Properties, numbers: map[string]int{}}
	n.numberOf(model.Initial(s.Algorithm, s.Net), true)
	for i := 0; i < len(n.vertices); i++ { //nolint:intrange // The list grows meanwhile.
		if len(n.vertices) > limit {
			return nil
		}
		for _, step := range n.vertices[i].steps {
			next := n.vertices[i].config.Clone()
			if _, err := next.Apply(step); err != nil {
				panic(err)
			}
			to := n.numberOf(next, n.vertices[i].owed)
			n.vertices[i].next = append(n.vertices[i].next, to)
		}
	}
	return n
}

// follow returns the vertices of a path, beginning with the initial one.
func (n *naive) follow(steps []model.Step) []int {
	path := []int{0}
	for i, step := range steps {
		from := n.vertices[path[i]]
		path = append(path, from.next[slices.Index(from.steps, step)])
	}
	return path
}

// distances has each vertex that can be reached through allowed ones.
func (n *naive) distances(from int, allowed func(int) bool) map[int]int {
	distances := map[int]int{}
	if !allowed(from) {
		return distances
	}
	distances[from] = 0
	for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
		for _, to := range n.vertices[queue[0]].next {
			if _, met := distances[to]; !met && allowed(to) {
				distances[to] = distances[queue[0]] + 1
				queue = append(queue, to)
			}
		}
	}
	return distances
}

// hasFairCycle is the fixpoint of Emerson and Lei: of some vertices, it keeps
// those that can go on, and can get to a step for each port that is enabled in them.
// The cycle stays among the vertices that within accepts, and passes one that visits accepts.
func (n *naive) hasFairCycle(among map[int]int, within, visits func(int) bool) bool {
	alive := maps.Clone(among)
	maps.DeleteFunc(alive, func(v, _ int) bool { return !within(v) })
	isAlive := func(v int) bool {
		_, found := alive[v]
		return found
	}
	for changed := true; changed; {
		changed = false
		for v := range alive {
			ahead := map[model.Endpoint]bool{}
			visited := false
			for w := range n.distances(v, isAlive) {
				visited = visited || visits(w)
				for i, step := range n.vertices[w].steps {
					if isAlive(n.vertices[w].next[i]) {
						ahead[model.Endpoint{Node: step.Node, Port: step.Port}] = true
						ahead[model.Endpoint{Node: step.Node, Port: model.NoPort}] = true
					}
				}
			}
			starves := func(step model.Step) bool { return !ahead[model.Endpoint{Node: step.Node, Port: step.Port}] }
			if len(ahead) == 0 || !visited || slices.ContainsFunc(n.vertices[v].steps, starves) {
				delete(alive, v)
				changed = true
			}
		}
	}
	return len(alive) > 0
}

// outlook returns the distance to the nearest bad vertex or -1, and whether any violation is reachable.
func (n *naive) outlook(from int) (nearest int, reachable bool) {
	nearest = -1
	all := n.distances(from, anywhere)
	outcomes := map[string]bool{}
	for v, distance := range all {
		if c := n.vertices[v].config; c.Final() {
			outputs := ""
			for _, node := range c.Nodes {
				outputs += string(node.Output) + " "
			}
			outcomes[outputs] = true
		}
		if n.vertices[v].bad && (nearest < 0 || distance < nearest) {
			nearest = distance
		}
	}
	reachable = nearest >= 0 ||
		n.claims(mustEnd) && n.hasFairCycle(all, anywhere, anywhere) ||
		n.claims(hasOneOutcome) && len(outcomes) > 1 ||
		n.hasFairCycle(all, n.owes, anywhere) ||
		n.hasFairCycle(all, n.missesRepeatedly, anywhere) ||
		n.hasFairCycle(all, anywhere, n.missesStably)
	return nearest, reachable
}

func anywhere(int) bool { return true }

func (n *naive) owes(v int) bool { return n.vertices[v].owed }

func (n *naive) missesRepeatedly(v int) bool {
	return n.claims(func(p model.Property) bool { return rejects(p.Repeatedly, n.vertices[v].config) })
}

func (n *naive) missesStably(v int) bool {
	return n.claims(func(p model.Property) bool { return rejects(p.Stably, n.vertices[v].config) })
}

// avoidable reports whether some complete, fair execution from a vertex violates nothing.
func (n *naive) avoidable(from int) bool {
	good := n.distances(from, func(v int) bool { return !n.vertices[v].bad })
	for v := range good {
		if len(n.vertices[v].steps) == 0 {
			return true
		}
	}
	stays := func(v int) bool { return !n.owes(v) && !n.missesStably(v) }
	recurs := func(v int) bool { return !n.missesRepeatedly(v) }
	return !n.claims(mustEnd) && n.hasFairCycle(good, stays, recurs)
}
