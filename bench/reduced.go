//go:build linux

package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// A reducibleModel is an election as an expert would write it for SPIN's partial-order reduction:
// a process for each node, and for each link a channel with one reader and one writer that is never
// full. A node's local state is its control state, so a delivery is one step, and a node that hears
// only one port has a single receive, which SPIN knows to be safe.
//
// A node stops listening on a port once it has had the expected total there. That hides no
// error, because pan -q reports a pulse that is left on a link.
type reducibleModel struct {
	instance instance
	net      *model.Network
	text     strings.Builder
}

// A controlState has the pulses received on each port, and the phase of the terminating election.
type controlState struct {
	received [2]int
	phase    int
}

const running, awaitingLast, terminated = 0, 1, 2

func (s controlState) label() string {
	return fmt.Sprintf("s%d_%d_%d", s.received[0], s.received[1], s.phase)
}

// reduciblePromela gives each direction of a node a process of its own if split is set.
// That is right only for orienting, whose directions share no variable.
func reduciblePromela(in instance, net *model.Network, split bool) string {
	m := reducibleModel{instance: in, net: net}
	for v := range in.ids {
		fmt.Fprintf(&m.text, "chan q%d_0 = [%d] of { bit }; chan q%[1]d_1 = [%[2]d] of { bit };\n", v, len(in.ids)+1)
	}
	// SPIN stores fewer states if the processes are declared against the ring's order.
	for v := range slices.Backward(in.ids) {
		if split {
			m.process(v, 0)
			m.process(v, 1)
		} else {
			m.process(v, 0, 1)
		}
	}
	// SPIN refuses about 2,048 d_steps. Atomic sequences are a little slower and store the same states.
	if text := m.text.String(); strings.Count(text, "d_step") >= 2020 {
		return strings.ReplaceAll(text, "d_step", "atomic")
	}
	return m.text.String()
}

func (m *reducibleModel) terminates() bool { return m.instance.algorithm == "terminating" }

func (m *reducibleModel) link(v, port int) string {
	peer := m.net.Peer(v, port)
	return fmt.Sprintf("q%d_%d", peer.Node, peer.Port)
}

// totals returns the pulses that a node receives on each port in all.
func (m *reducibleModel) totals(v int) [2]int {
	most := m.net.MaxID()
	flips := m.instance.flips
	flippedAgainstLeader := flips != "" && flips[v] != flips[slices.Index(m.instance.ids, most)]
	if m.terminates() || flippedAgainstLeader {
		return [2]int{most, most + 1}
	}
	return [2]int{most + 1, most}
}

func (m *reducibleModel) process(v int, ports ...int) {
	fmt.Fprintf(&m.text, "active proctype node%d_%d() {\n", v, ports[0])
	totals := m.totals(v)
	expected := 0
	opening := ""
	for _, port := range ports {
		fmt.Fprintf(&m.text, "  xr q%d_%d; xs %s;\n", v, port, m.link(v, 1-port))
		expected += totals[port]
		if port == 0 || !m.terminates() {
			opening += " " + m.link(v, 1-port) + "!0;"
		}
	}
	m.text.WriteString(" " + opening + "\n")
	states := []controlState{{}}
	for i := 0; i < len(states); i++ {
		from := states[i]
		options := ""
		for _, port := range ports {
			next, sends, listens := m.deliver(m.instance.ids[v], port, from)
			if !listens || from.received[port] == totals[port] {
				continue
			}
			if !slices.Contains(states, next) {
				states = append(states, next)
			}
			options += fmt.Sprintf(" :: %s; goto %s", m.step(v, port, sends), next.label())
		}
		if options != "" {
			fmt.Fprintf(&m.text, "%s: if%s fi;\n", from.label(), options)
		} else {
			complete := from.received[0]+from.received[1] == expected && (!m.terminates() || from.phase == terminated)
			fmt.Fprintf(&m.text, "%s: assert(%t); goto end;\n", from.label(), complete)
		}
	}
	m.text.WriteString("end: false\n}\n")
}

func (m *reducibleModel) step(v, port int, sends []int) string {
	step := fmt.Sprintf("q%d_%d?0", v, port)
	if len(sends) == 0 {
		return step
	}
	for _, out := range sends {
		step += "; " + m.link(v, out) + "!0"
	}
	return "d_step { " + step + " }"
}

// deliver returns a node's reaction to a pulse, with the ports that it sends on.
func (m *reducibleModel) deliver(id, port int, s controlState) (next controlState, sends []int, listens bool) {
	s.received[port]++
	cw, ccw := s.received[0], s.received[1]
	switch {
	case !m.terminates() && s.received[port] == id+1-port:
		return s, nil, true
	case !m.terminates():
		return s, []int{1 - port}, true
	case s.phase == awaitingLast && port == 1:
		s.phase = terminated
		return s, nil, true
	case s.phase != running || port == 1 && cw < id:
		return s, nil, false
	case port == 0 && cw != id:
		sends = []int{1}
	case port == 0 || ccw != id:
		sends = []int{0}
	}
	if cw == id && ccw == id {
		s.phase = awaitingLast
		sends = append(sends, 0)
	} else if ccw > cw {
		s.phase = terminated
	}
	return s, sends, true
}
