package properties

import (
	"errors"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// A run is one execution of Algorithm 1 within a configuration. The other
// algorithms are built from two of them, one in each direction.
type run struct {
	*model.Configuration
	clockwise bool
	virtualID virtualIDs
}

// virtualIDs returns the ID that a node uses for the pulses that it sends on a
// port. If it is nil, nodes use their own IDs and trust their port numbers.
type virtualIDs func(id, port int) int

// A counter is one node's part in a run: the ID that it uses, its totals, and the pulses on their way to it.
type counter struct{ id, received, sent, pending int }

func (r run) at(v int) counter {
	flipped := r.Network.ClockwisePort(v) != model.PortCW
	c, arrivalPort := counterOf(&r.Nodes[v], flipped, r.clockwise, r.virtualID)
	c.pending = r.Nodes[v].Inbox[arrivalPort]
	return c
}

// counterOf returns a node's counter without its pending pulses, and the port on which those arrive.
func counterOf(node *model.Node, flipped, clockwise bool, virtualID virtualIDs) (c counter, arrivalPort int) {
	sendingPort := model.PortCCW
	if clockwise {
		sendingPort = model.PortCW
	}
	if flipped && virtualID != nil {
		sendingPort = 1 - sendingPort
	}
	arrivalPort = 1 - sendingPort
	c = counter{id: node.ID, received: node.Received[arrivalPort], sent: node.Sent[sendingPort]}
	if virtualID != nil {
		c.id = virtualID(node.ID, sendingPort)
	}
	return c, arrivalPort
}

func (c counter) settledAt(count int) bool { return c.received == count && c.sent == count }

func (r run) where(matches func(counter) bool) (nodes []int) {
	for v := range r.Nodes {
		if matches(r.at(v)) {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

func (r run) all(matches func(counter) bool) bool {
	for v := range r.Nodes {
		if !matches(r.at(v)) {
			return false
		}
	}
	return true
}

func (r run) maxID() int {
	largest := r.at(0).id
	for v := range r.Nodes {
		largest = max(largest, r.at(v).id)
	}
	return largest
}

func (r run) inFlight() (total int) {
	for v := range r.Nodes {
		total += r.at(v).pending
	}
	return total
}

func reachedID(c counter) bool { return c.received >= c.id }
func belowID(c counter) bool   { return c.received < c.id }

// inRuns returns a predicate that judges the clockwise run, and with virtual IDs the other one too.
func inRuns(virtualID virtualIDs, judge func(run) (*model.Violation, error), fold stepwise.Start) model.Predicate {
	return stepwise.Predicate(func(c *model.Configuration) (*model.Violation, error) {
		if !c.Network.IsRing() {
			return nil, errors.New("the lemmas are about rings: on a graph, check without them")
		}
		violation, err := judge(run{c, true, virtualID})
		if violation == nil && err == nil && virtualID != nil {
			return judge(run{c, false, virtualID})
		}
		return violation, err
	}, fold)
}
