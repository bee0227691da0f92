// Package itf writes an execution in the Informal Trace Format of Apalache and
// Quint (ADR-015). Each variable is a map from node numbers.
package itf

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/document"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// An expression is a value in ITF's JSON.
type expression = any

func integer(n int) expression { return bigint(strconv.Itoa(n)) }

func bigint(digits string) expression { return map[string]string{"#bigint": digits} }

// mapOf maps each number below size to its value, unless that is nil.
func mapOf(size int, valueAt func(int) expression) expression {
	pairs := [][2]expression{}
	for key := range size {
		if value := valueAt(key); value != nil {
			pairs = append(pairs, [2]expression{integer(key), value})
		}
	}
	return map[string][][2]expression{"#map": pairs}
}

// A node is one node's part of a state.
type node struct {
	last  *timeline.Event
	inbox []int
}

type traceMeta struct {
	Format      string            `json:"format"`
	Source      string            `json:"source"`
	Description string            `json:"description"`
	Status      string            `json:"status"`
	Violation   string            `json:"violation,omitempty"`
	Grows       bool              `json:"grows,omitempty"`
	PartsAt     int               `json:"partsAt,omitempty"`
	VarTypes    map[string]string `json:"varTypes"`
}

type stateMeta struct {
	Index     int    `json:"index"`
	Step      string `json:"step,omitempty"`
	OtherStep string `json:"otherStep,omitempty"`
}

// A track follows one execution from state to state.
type track struct {
	*timeline.Timeline
	variables []variable
	nodes     []node
	// taken counts the events that the nodes reflect.
	taken int
}

func newTrack(t *timeline.Timeline) *track {
	k := &track{Timeline: t, variables: variablesOf(t), nodes: make([]node, t.Net.Size())}
	for v := range k.nodes {
		k.nodes[v].inbox = make([]int, t.Net.Degree(v))
	}
	if k.isSecond() {
		for i := range k.variables {
			k.variables[i].name = "other_" + k.variables[i].name
		}
	}
	return k
}

func (k *track) isSecond() bool { return k.Fork != nil && k.Fork.Second }

// advance goes on to the state after so many steps, and describes the last.
// An execution that has ended stays where it is, and has no step.
func (k *track) advance(time int) (step string) {
	for ; k.taken < len(k.Events) && k.Events[k.taken].Time <= time; k.taken++ {
		event := k.Events[k.taken]
		k.nodes[event.Node].last = event
		step = stepOf(event)
		if event.Port != model.NoPort {
			k.nodes[event.Node].inbox[event.Port]--
		}
		for port, count := range event.Sent {
			peer := k.Net.Peer(event.Node, port)
			k.nodes[peer.Node].inbox[peer.Port] += count
		}
	}
	return step
}

// Write writes the initial configuration and the one after each step. A
// lasso's last state is the one at index "loop" again, except that it may have more pulses.
// The format has room for one execution, so a second gets variables of its own.
func Write(w io.Writer, executions []*timeline.Timeline) error {
	t := executions[0]
	meta := traceMeta{
		Format:      "ITF",
		Source:      t.Algorithm.Name,
		Description: "cocheck: " + t.Title(),
		Status:      "ok",
		Violation:   timeline.Complaint(t.Property, t.Violation),
		Grows:       t.Grows,
		VarTypes:    map[string]string{},
	}
	if t.Property != "" {
		meta.Status = "violation"
	}
	if t.Fork != nil {
		meta.PartsAt = t.Fork.Shared + 1
	}
	var tracks []*track
	var names []string
	for _, execution := range executions {
		k := newTrack(execution)
		for _, v := range k.variables {
			names = append(names, v.name)
			meta.VarTypes[v.name] = "(Int -> " + v.typeName + ")"
		}
		tracks = append(tracks, k)
	}
	out := &stream{out: bufio.NewWriter(w)}
	out.put("{\n\"#meta\": ", meta)
	out.put(",\n\"vars\": ", names)
	if t.Loop != nil {
		out.put(",\n\"loop\": ", *t.Loop)
	}
	writeStates(out, tracks)
	return out.finish("\n]\n}\n")
}

func writeStates(out *stream, tracks []*track) {
	separator := ",\n\"states\": [\n"
	longest := 0
	for _, k := range tracks {
		longest = max(longest, len(k.Steps))
	}
	for time := 0; time <= longest; time++ {
		state := map[string]expression{}
		meta := stateMeta{Index: time}
		for _, k := range tracks {
			step := k.advance(time)
			if k.isSecond() {
				meta.OtherStep = step
			} else {
				meta.Step = step
			}
			for _, v := range k.variables {
				state[v.name] = mapOf(len(k.nodes), func(at int) expression { return v.valueAt(k.nodes[at]) })
			}
		}
		state["#meta"] = meta
		out.put(separator, state)
		separator = ",\n"
	}
}

func stepOf(event *timeline.Event) string {
	switch {
	case event.Time == 0:
		return ""
	case event.Port == model.NoPort:
		return fmt.Sprintf("node %d consumes nothing", event.Node)
	default:
		return fmt.Sprintf("node %d consumes on port %d", event.Node, event.Port)
	}
}

// A stream writes JSON piece by piece, since all states together can be far
// larger than the trace. It keeps the first error.
type stream struct {
	out *bufio.Writer
	err error
}

func (s *stream) put(prefix string, value expression) {
	if s.err != nil {
		return
	}
	encoded, err := document.Compact(value)
	if err != nil {
		s.err = err
		return
	}
	_, s.err = fmt.Fprintf(s.out, "%s%s", prefix, encoded)
}

func (s *stream) finish(suffix string) error {
	if s.err != nil {
		return s.err
	}
	if _, err := s.out.WriteString(suffix); err != nil {
		return err
	}
	return s.out.Flush()
}
