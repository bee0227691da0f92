package timeline

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
)

// longestValue keeps one large list from making a whole table too wide.
const longestValue = 60

// StatusChanges says, in verbs, what an event changed of what its node shows to the outside.
func (e *Event) StatusChanges() []string {
	before := cmp.Or(e.Previous, &Event{})
	var changes []string
	switch {
	case e.Failure != "":
		return []string{"fails"}
	case e.Output != before.Output:
		changes = append(changes, "outputs "+e.ShownOutput())
	}
	if e.Oriented && (!before.Oriented || before.Clockwise != e.Clockwise) {
		changes = append(changes, fmt.Sprintf("names port %d cw", e.Clockwise))
	}
	if e.Terminated {
		changes = append(changes, "terminates")
	}
	return changes
}

// Changes says all that an event changed in its node: status first, as that
// matters most where the list is cut short.
func (e *Event) Changes() []string {
	changes := e.StatusChanges()
	for i, variable := range e.Variables {
		old, known := e.OldValue(i)
		switch {
		case !known:
			changes = append(changes, assignment(variable))
		case old != variable.Value:
			changes = append(changes, variable.Name+" "+short(old)+"→"+short(variable.Value))
		}
	}
	return changes
}

// OldValue returns what the event's i-th variable held before, if it existed.
// Names may repeat, as in a recursion, so the variable at the same index is tried first.
func (e *Event) OldValue(i int) (model.Value, bool) {
	if e.Previous == nil {
		return "", false
	}
	before := e.Previous.Variables
	name := e.Variables[i].Name
	if i < len(before) && before[i].Name == name {
		return before[i].Value, true
	}
	for _, variable := range before {
		if variable.Name == name {
			return variable.Value, true
		}
	}
	return "", false
}

// ShownOutput is the output, or "undecided".
func (e *Event) ShownOutput() string { return cmp.Or(short(e.Output), "undecided") }

// State is "running", "terminated" or "failed".
func (e *Event) State() string {
	switch {
	case e.Failure != "":
		return "failed"
	case e.Terminated:
		return "terminated"
	default:
		return "running"
	}
}

// Assignments lists all variables with their values.
func (e *Event) Assignments() []string {
	assignments := make([]string, len(e.Variables))
	for i, variable := range e.Variables {
		assignments[i] = assignment(variable)
	}
	return assignments
}

func assignment(variable model.Variable) string { return variable.Name + "=" + short(variable.Value) }

func short(value model.Value) string { return words.Shorten(string(value), longestValue) }

// Direction is "cw" or "ccw" for a pulse sent on a ring node's port, and "" on a graph.
func (t *Timeline) Direction(from model.Endpoint) string {
	switch {
	case !t.Net.IsRing():
		return ""
	case from.Port == t.Net.ClockwisePort(from.Node):
		return "cw"
	default:
		return "ccw"
	}
}

// Incoming describes pulses on their way to a port, as "2× cw from 1".
func (t *Timeline) Incoming(node, port, count int) string {
	from := t.Net.Peer(node, port)
	return t.pulses(from, count) + "from " + Label(t.Instance, from.Node)
}

// Sends describes what an event sent, as "cw to 1" for each port.
func (t *Timeline) Sends(e *Event) []string {
	var sends []string
	for port, count := range e.Sent {
		if count > 0 {
			pulses := t.pulses(model.Endpoint{Node: e.Node, Port: port}, count)
			receiver := Label(t.Instance, t.Net.Peer(e.Node, port).Node)
			sends = append(sends, pulses+"to "+receiver+t.portNote(port))
		}
	}
	return sends
}

// pulses returns the start of a description, such as "2× cw ". For one pulse on a graph that is "".
func (t *Timeline) pulses(from model.Endpoint, count int) string {
	prefix := t.Direction(from) + " "
	if count > 1 {
		prefix = words.Number(count) + "× " + strings.TrimLeft(prefix, " ")
	}
	return strings.TrimLeft(prefix, " ")
}

// NeedsPorts is false on an oriented ring, where a pulse's direction tells its ports.
func (t *Timeline) NeedsPorts() bool {
	return !t.Net.IsRing() || strings.Contains(t.Instance.Flips, "1")
}

func (t *Timeline) portNote(port int) string {
	if !t.NeedsPorts() {
		return ""
	}
	if !t.Net.IsRing() {
		// In "to 3 (port 1)", the port could be taken for one of node 3.
		return fmt.Sprintf(" (own port %d)", port)
	}
	return fmt.Sprintf(" (port %d)", port)
}

// Awaited describes the pulses that are on their way to a node in the end.
func (t *Timeline) Awaited(node int) []string {
	var awaited []string
	for port := range t.Net.Degree(node) {
		if count := t.Inbox(node, port); count > 0 {
			awaited = append(awaited, t.Incoming(node, port, count)+t.portNote(port))
		}
	}
	return awaited
}

// Line is where an event stopped, with the file if that is not the main script.
func (t *Timeline) Line(e *Event) string {
	switch {
	case e.Position.Line == 0:
		return ""
	case len(t.Algorithm.Files) > 0 && t.Algorithm.Files[0].Path == e.Position.File:
		return fmt.Sprint(e.Position.Line)
	default:
		return e.Position.String()
	}
}

// LoopNote says which steps of a lasso repeat.
func (t *Timeline) LoopNote() string {
	length := len(t.Steps) - *t.Loop
	note := fmt.Sprintf("loop: %s %s %s for ever", words.Agree(length, "step", "steps"),
		words.Span(fmt.Sprint(*t.Loop+1), fmt.Sprint(len(t.Steps))), words.Agree(length, "repeats", "repeat"))
	if t.Grows {
		growth := t.inFlight - t.Events[t.Net.Size()+*t.Loop-1].InFlight
		note += ", and the pulses in flight grow by " + words.Number(growth) + " each round"
	}
	return note
}

// Complaint is one sentence on what is wrong, or "" if there is no property.
func Complaint(property string, violation *model.Violation) string {
	switch {
	case property == "":
		return ""
	case violation == nil:
		return property + " is violated."
	default:
		return property + " is violated: " + strings.TrimSuffix(violation.Message, ".") + "."
	}
}

// Title names the algorithm and the instance.
func (t *Timeline) Title() string { return Title(t.Algorithm, t.Instance) }
