package model_test

import (
	"fmt"

	"github.com/cocheck/cocheck/model"
)

// An echo node sends its first pulse back and terminates.
type echo struct{ done bool }

func (echo) Moves(port int) []model.Move {
	if port == model.NoPort {
		return nil
	}
	return []model.Move{model.MoveTo(echo{done: true}, port)}
}

func (e echo) Status() model.Status { return model.Status{Terminated: e.done} }

// This steps through one execution by hand. Package checker explores them all.
func Example() {
	algorithm := &model.Algorithm{Start: func(model.Knowledge) model.Move { return model.MoveTo(echo{}, model.PortCW) }}
	net, err := model.NewNetwork(model.Instance{IDs: []int{1, 2}})
	if err != nil {
		panic(err)
	}
	now := model.Initial(algorithm, net)
	for !now.Final() {
		step := now.Steps()[0]
		if _, err := now.Apply(step); err != nil {
			panic(err)
		}
		fmt.Printf("node %d consumes on port %d\n", step.Node, step.Port)
	}
	fmt.Println("pulses left:", now.InFlight())
	// Output:
	// node 0 consumes on port 0
	// node 1 consumes on port 0
	// pulses left: 2
}
