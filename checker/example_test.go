package checker_test

import (
	"context"
	"fmt"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
)

func ExampleCheck() {
	instance := model.Instance{IDs: []int{3, 1, 2}}
	result, err := checker.Check(context.Background(), algorithms.Terminating(), instance, checker.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Verdict, "in", result.States, "states, with", *result.Pulses.Max, "pulses")
	// Output: holds in 43 states, with 21 pulses
}

// A liveness claim in Go: whatever the order of delivery, the largest ID leads from
// some point on. Any other node may lead for a while, so Always would be violated.
func ExampleCheck_liveness() {
	onlyLargestLeads := func(c *model.Configuration) (*model.Violation, error) {
		for v, node := range c.Nodes {
			leads := node.Output == model.Leader
			isLargest := node.ID == c.Network.MaxID()
			if leads != isLargest {
				return &model.Violation{Message: fmt.Sprintf("node %d has the wrong role", v), Nodes: []int{v}}, nil
			}
		}
		return nil, nil
	}
	options := checker.Options{KeepGoing: true, Properties: []model.Property{
		{Name: "at-once", Always: onlyLargestLeads},
		{Name: "in-time", Stably: onlyLargestLeads, ReadsStatusOnly: true},
		properties.UniqueOutcome(),
	}}
	instance := model.Instance{IDs: []int{3, 1, 2}}
	result, err := checker.Check(context.Background(), algorithms.Stabilizing(), instance, options)
	if err != nil {
		panic(err)
	}
	for _, property := range result.Properties {
		fmt.Println(property.Name, property.Status)
	}
	// Output:
	// at-once violated
	// in-time holds
	// unique-outcome holds
}

func ExampleSweep() {
	bounds := checker.Bounds{MaxNodes: 4, MaxID: 5, Duplicates: true}
	result, err := checker.Sweep(context.Background(), algorithms.Terminating(), bounds, checker.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Verdict, "on IDs", result.Counterexample.Instance.IDs)
	// Output: violated on IDs [1 1]
}
