package page

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results/internal/figure"
	"github.com/cocheck/cocheck/results/internal/timeline"
)

// A scene is what the explorer's page needs to draw one execution. The page is sent a new one after each change.
type scene struct {
	Execution *execution `json:"execution"`
	Drawings  drawings   `json:"drawings"`
	// Next has the steps that could be taken at one point of the execution.
	Next []event `json:"next"`
}

// WriteScene writes an execution and its diagram as JSON. Next has the moves that are
// possible at the given time, which counts steps of the execution.
func WriteScene(w io.Writer, e Execution, time int, next []timeline.Move) error {
	size := e.Net.Size()
	if time < 0 || time > len(e.Steps) {
		return fmt.Errorf("there is no step %d: the execution has %d", time, len(e.Steps))
	}
	latest := make([]*timeline.Event, size)
	for _, happened := range e.Events[:size+time] {
		latest[happened.Node] = happened
	}
	diagram := figure.ForPage(e.Timeline)
	s := scene{Execution: executionOf(e, diagram), Drawings: drawingsOf(diagram), Next: []event{}}
	for _, move := range next {
		if !fits(move, e.Net) {
			return fmt.Errorf("a step of node %d on port %d does not fit the network", move.Node, move.Port)
		}
		possible := &timeline.Event{Move: move, Time: time + 1, Previous: latest[move.Node]}
		described := eventOf(e.Timeline, possible, 0)
		described.Effects = effects(e.Timeline, possible)
		s.Next = append(s.Next, described)
	}
	return json.NewEncoder(w).Encode(s)
}

func fits(move timeline.Move, net *model.Network) bool {
	if move.Node < 0 || move.Node >= net.Size() {
		return false
	}
	degree := net.Degree(move.Node)
	return len(move.Sent) == degree && move.Port >= model.NoPort && move.Port < degree
}
