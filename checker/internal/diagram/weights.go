package diagram

// Costs has, for each variable, what each of its values adds to the weight of a
// vector. It may be nil, as may the entry of a variable.
type Costs [][]int

// Of returns the sum of a vector's costs.
func (c Costs) Of(vector []int) (sum int) {
	for variable, value := range vector {
		sum += c.at(variable, uint32(value))
	}
	return sum
}

func (c Costs) at(variable int, value uint32) int {
	if c == nil || c[variable] == nil {
		return 0
	}
	return c[variable][value]
}

// Sums are multiplied by one of these signs, so that one piece of code finds both the least and the greatest.
const (
	towardLeast    = 1
	towardGreatest = -1
)

// Lightest returns the first vector with the least sum of weight and costs, and
// that sum. The set must not be empty.
func (s *Set) Lightest(costs Costs) (vector []int, sum int) { return s.extreme(costs, towardLeast) }

// Heaviest is like [Set.Lightest], for the greatest sum.
func (s *Set) Heaviest(costs Costs) (vector []int, sum int) { return s.extreme(costs, towardGreatest) }

func (s *Set) extreme(costs Costs, sign int) (vector []int, sum int) {
	best := s.extremes(costs, sign)
	node := s.root.node
	for variable := range s.forest.variables() {
		for _, e := range s.forest.layers[variable].nodes.edges(node) {
			if int(e.ref().weight)+costs.at(variable, e.value())+best[variable+1][e.child()] == best[variable][node] {
				vector = append(vector, int(e.value()))
				node = e.child()
				break
			}
		}
	}
	return vector, int(s.root.weight) + best[0][s.root.node]
}

// extremes returns, by layer and node, the least or the greatest sum of a path below it.
func (s *Set) extremes(costs Costs, sign int) [][]int {
	f := s.forest
	listing := s.nodes()
	best := make([][]int, len(f.layers))
	best[f.variables()] = make([]int, terminal+1)
	for variable := f.variables() - 1; variable >= 0; variable-- {
		here := make([]int, f.numbers(variable))
		below := best[variable+1]
		for _, node := range listing[variable] {
			edges := f.layers[variable].nodes.edges(node)
			f.spendOnReading(edges)
			for i, e := range edges {
				through := int(e.ref().weight) + costs.at(variable, e.value()) + below[e.child()]
				if i == 0 || sign*through < sign*here[node] {
					here[node] = through
				}
			}
		}
		best[variable] = here
	}
	return best
}

// Below returns the vectors whose sum of weight and costs is less than a threshold.
func (s *Set) Below(costs Costs, threshold int) *Set { return s.beyond(costs, threshold, towardLeast) }

// Above is like [Set.Below], for a greater sum.
func (s *Set) Above(costs Costs, threshold int) *Set {
	return s.beyond(costs, threshold, towardGreatest)
}

func (s *Set) beyond(costs Costs, threshold, sign int) *Set {
	f := s.forest
	if s.IsEmpty() {
		return s
	}
	f.begin()
	// A node whose best path fails the threshold is dropped whole, and one whose worst path meets it is kept whole.
	best := s.extremes(costs, sign)
	worst := s.extremes(costs, -sign)
	var visit func(variable int, node uint32, threshold int) ref
	visit = func(variable int, node uint32, threshold int) ref {
		room := sign * (threshold - best[variable][node])
		switch {
		case room <= 0:
			return ref{}
		case sign*worst[variable][node] < sign*threshold:
			return ref{node: node}
		case room > maxNode:
			Abort(ErrTooLarge)
		}
		l := &f.layers[variable]
		k := keyOf(0, uint32(room), node)
		if result, known := l.memo.get(k); known {
			return result
		}
		arcs := l.merged[:0]
		for _, e := range l.nodes.edges(node) {
			remaining := threshold - int(e.ref().weight) - costs.at(variable, e.value())
			if kept := visit(variable+1, e.child(), remaining); kept.node != 0 {
				arcs = append(arcs, arc{e.value(), kept.plus(e.ref().weight)})
			}
		}
		l.merged = arcs
		return f.remember(&l.memo, k, f.make(variable, arcs))
	}
	return f.finish(visit(0, s.root.node, threshold-int(s.root.weight)).plus(s.root.weight))
}
