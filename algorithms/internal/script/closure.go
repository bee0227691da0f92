package script

import (
	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/internal/scc"
)

const (
	maxFailedPolls   = 10_000
	maxClosurePoints = 100_000
	// maxClosureWork is above the limit for one run, so that a run that never ends is reported
	// as that, and not as polling.
	maxClosureWork = 3 * vm.MaxWork
	eventDriven    = "the node is not event-driven"
)

// A vertex is a point in the graph of the runs that consume nothing.
type vertex struct {
	point point
	runs  []transition
	// next has the vertex that each run leads to.
	next      []*vertex
	component *component
}

// A component is a strongly connected component of that graph.
type component struct {
	vertices []*vertex
	// isPollingLoop says that a failed poll leads from one of the vertices to another, or to itself.
	isPollingLoop bool
}

func (v *vertex) onPollingLoop() bool { return v.component.isPollingLoop }

// A closure is all the points that a node can reach from one point without consuming a pulse.
type closure struct {
	// vertices is in the order in which they were reached, and numbers has the index of each point's vertex.
	vertices []*vertex
	numbers  map[point]uint32
	// successors has, for each vertex, the numbers of the vertices in its next.
	successors [][]uint32
	// work counts the operations of all runs so far.
	work int
	// lastPoll is the latest poll that was reached. An error about endless polling points to it.
	lastPoll point
}

// explore finds all that a node can do from a point without consuming a pulse, and returns the point's vertex.
func explore(from point) (*vertex, error) {
	c := closure{numbers: map[point]uint32{}}
	if err := c.add(from, 0); err != nil {
		return nil, err
	}
	c.findComponents()
	return c.vertices[0], nil
}

// add adds a new point and all that it leads to. FailedPolls counts those on the way to it.
func (c *closure) add(p point, failedPolls int) error {
	if p.at == polls {
		c.lastPoll = p
		failedPolls++
	}
	if err := c.checkLimits(p, failedPolls); err != nil {
		return err
	}
	v := &vertex{point: p, runs: p.withoutPulse()}
	number := uint32(len(c.vertices))
	c.numbers[p] = number
	c.vertices = append(c.vertices, v)
	c.successors = append(c.successors, nil)
	for _, run := range v.runs {
		c.work += run.work
		next, known := c.numbers[run.to]
		if !known {
			next = uint32(len(c.vertices))
			if err := c.add(run.to, failedPolls); err != nil {
				return err
			}
		}
		v.next = append(v.next, c.vertices[next])
		c.successors[number] = append(c.successors[number], next)
	}
	return nil
}

func (c *closure) checkLimits(p point, failedPolls int) error {
	tooMuchWork := c.work > maxClosureWork
	if failedPolls > maxFailedPolls || failedPolls > 1 && tooMuchWork {
		return c.lastPoll.errorf("%s: it keeps counting or sending while its polls fail (the limit is %d in a row); "+
			"change variables and send only after a pulse, or block with wait()", eventDriven, maxFailedPolls)
	}
	if (len(c.vertices) >= maxClosurePoints || tooMuchWork) && p.at != stopped {
		return p.errorf("in a script that polls, the limit between two pulses is %d states and %d operations; "+
			"choose among fewer values, or block with wait()", maxClosurePoints, maxClosureWork)
	}
	return nil
}

func (c *closure) findComponents() {
	// A label is the number of one of the component's vertices.
	components := make([]component, len(c.vertices))
	for number, label := range scc.Label(c.successors) {
		v := c.vertices[number]
		v.component = &components[label]
		v.component.vertices = append(v.component.vertices, v)
	}
	for _, v := range c.vertices {
		// The only run of a poll is its failure.
		if v.point.at == polls && v.next[0].component == v.component {
			v.component.isPollingLoop = true
		}
	}
}

func notEventDriven(from point, run transition) error {
	effect := "sends"
	if run.to.status != from.status {
		effect = "changes its output or orientation"
	}
	return from.errorf("%s: it %s again and again while its polls fail; "+
		"do that only after a pulse, or block with wait()", eventDriven, effect)
}

// errorf returns an error at the place in the script where the point has paused.
func (p point) errorf(format string, args ...any) error {
	machine, _ := p.restore()
	return vm.Errorf(machine.Position(), format, args...)
}
