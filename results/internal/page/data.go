package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/figure"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// An execution is what the page's scripts read. All its text is ready to be shown.
type execution struct {
	Title string `json:"title"`
	Label string `json:"label"`
	Ring  bool   `json:"ring"`
	Nodes []node `json:"nodes"`
	// Events has the opening actions and then the steps.
	Events     []event  `json:"events"`
	Loop       *int     `json:"loop"`
	LoopNote   string   `json:"loopNote"`
	Final      bool     `json:"final"`
	Complaints []string `json:"complaints"`
	Blamed     []int    `json:"blamed"`
	Files      []file   `json:"files"`
}

type node struct {
	ID int `json:"id"`
	// Label is the node's number, Name what stands beside it in a drawing, and Traits what it knows besides its ID.
	Label  string   `json:"label"`
	Name   string   `json:"name"`
	Traits []string `json:"traits"`
	// Peers has the node and port at the other end of each port.
	Peers [][2]int `json:"peers"`
	// Next is the port toward the next node of a ring.
	Next int `json:"next"`
}

type event struct {
	Node      int        `json:"node"`
	Port      int        `json:"port"`
	Sent      []int      `json:"sent"`
	Story     string     `json:"story"`
	Output    string     `json:"output"`
	Decides   bool       `json:"decides,omitempty"`
	State     string     `json:"state"`
	Clockwise *int       `json:"clockwise,omitempty"`
	Variables []variable `json:"variables,omitempty"`
	File      int        `json:"file,omitempty"`
	Line      int        `json:"line,omitempty"`
	// Effects says briefly what a possible step would do.
	Effects string `json:"effects,omitempty"`
	// Y is the event's row in the diagram.
	Y float64 `json:"y"`
}

type variable struct {
	Name    string `json:"name"`
	Value   string `json:"value"`
	Changed bool   `json:"changed,omitempty"`
	Old     string `json:"old,omitempty"`
}

type file struct {
	Path  string   `json:"path"`
	Lines []string `json:"lines"`
}

func executionOf(source Execution, diagram *figure.Diagram) *execution {
	t := source.Timeline
	e := &execution{
		Title: words.Visible(t.Title()),
		Label: words.Visible(source.Label),
		Ring:  t.Net.IsRing(),
		Loop:  t.Loop,
		Final: t.Final,
		// The scripts expect lists, and nil would be written as null.
		Complaints: []string{},
		Blamed:     append([]int{}, t.Blamed()...),
		Files:      []file{},
	}
	for _, complaint := range source.Complaints {
		e.Complaints = append(e.Complaints, words.Visible(complaint))
	}
	if t.Loop != nil {
		e.LoopNote = t.LoopNote()
	}
	for v := range t.Net.Size() {
		e.Nodes = append(e.Nodes, nodeOf(t.Net, v))
	}
	for _, happened := range t.Events {
		e.Events = append(e.Events, eventOf(t, happened, diagram.Y(happened.Time)))
	}
	for _, script := range t.Algorithm.Files {
		f := file{Path: words.Visible(script.Path), Lines: []string{}}
		for line := range strings.Lines(script.Text) {
			line = strings.TrimRight(line, "\r\n")
			line = strings.ReplaceAll(line, "\t", "    ")
			f.Lines = append(f.Lines, words.Visible(line))
		}
		e.Files = append(e.Files, f)
	}
	return e
}

func nodeOf(net *model.Network, v int) node {
	known := net.Knowledge(v)
	label := words.Visible(timeline.Label(net.Instance(), v))
	n := node{
		ID:     known.ID,
		Label:  label,
		Name:   "node " + label,
		Traits: []string{},
		Peers:  [][2]int{},
		Next:   net.ClockwisePort(v),
	}
	if names := net.Instance().Names; v < len(names) {
		n.Name = words.Visible(words.Shorten(fmt.Sprintf("%d %s", v, names[v]), 60))
	}
	if known.Leader {
		n.Traits = append(n.Traits, "given leader")
	}
	if known.Input != "" {
		n.Traits = append(n.Traits, "input "+shown(known.Input))
	}
	for port := range net.Degree(v) {
		peer := net.Peer(v, port)
		n.Peers = append(n.Peers, [2]int{peer.Node, peer.Port})
	}
	return n
}

func eventOf(t *timeline.Timeline, happened *timeline.Event, y float64) event {
	e := event{
		Node:    happened.Node,
		Port:    happened.Port,
		Sent:    happened.Sent,
		Story:   words.Visible(story(t, happened)),
		Y:       y,
		Output:  words.Visible(happened.ShownOutput()),
		State:   happened.State(),
		Decides: happened.Previous != nil && happened.Previous.Output != happened.Output,
	}
	if happened.Oriented {
		e.Clockwise = &happened.Clockwise
	}
	hasPosition := func(f model.SourceFile) bool { return f.Path == happened.Position.File }
	if at := slices.IndexFunc(t.Algorithm.Files, hasPosition); at >= 0 {
		e.File = at
		e.Line = happened.Position.Line
	}
	for i, v := range happened.Variables {
		entry := variable{Name: words.Visible(v.Name), Value: shown(v.Value)}
		if old, known := happened.OldValue(i); !known || old != v.Value {
			entry.Changed = true
			entry.Old = shown(old)
		}
		e.Variables = append(e.Variables, entry)
	}
	return e
}

func shown(value model.Value) string { return words.Visible(words.Shorten(string(value), 400)) }

// effects lists what a step sends and changes.
func effects(t *timeline.Timeline, e *timeline.Event) string {
	changes := e.Changes()
	if sends := t.Sends(e); len(sends) > 0 {
		changes = append(changes, "sends "+words.List(sends))
	}
	return words.Visible(words.Shorten(strings.Join(changes, ", "), 200))
}

// story tells a step in one sentence.
func story(t *timeline.Timeline, e *timeline.Event) string {
	pulses := func(from model.Endpoint, count int) string {
		kind := map[string]string{"cw": "clockwise ", "ccw": "counterclockwise "}[t.Direction(from)] + "pulse"
		return words.Agree(count, "a "+kind, words.Count(count, kind))
	}
	clauses := []string{"consumes nothing"}
	if e.Port != model.NoPort {
		from := t.Net.Peer(e.Node, e.Port)
		sender := timeline.Label(t.Instance, from.Node)
		clauses[0] = fmt.Sprintf("consumes %s from node %s on port %d", pulses(from, 1), sender, e.Port)
	}
	var sends []string
	for port, count := range e.Sent {
		if count > 0 {
			to := timeline.Label(t.Instance, t.Net.Peer(e.Node, port).Node)
			sends = append(sends, pulses(model.Endpoint{Node: e.Node, Port: port}, count)+" to node "+to)
		}
	}
	if len(sends) > 0 {
		clauses = append(clauses, "sends "+words.List(sends))
	}
	parting := ""
	if t.Fork != nil && e.Time == t.Fork.Shared+1 {
		parting = "Here the two executions part. "
	}
	clauses = append(clauses, e.StatusChanges()...)
	actor := timeline.Label(t.Instance, e.Node)
	return parting + fmt.Sprintf("Node %s (ID %d) %s.", actor, t.Instance.IDs[e.Node], words.List(clauses))
}
