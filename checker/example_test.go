package checker_test

import (
	"context"
	"fmt"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
)

func ExampleCheck() {
	result, err := checker.Check(context.Background(), algorithms.Terminating(), model.Instance{IDs: []int{3, 1, 2}}, checker.Options{})
	if err != nil {
		panic(err)
	}
	fmt.Println(result.Verdict, "in", result.States, "states, with", *result.Pulses.Max, "pulses")
	// Output: holds in 43 states, with 21 pulses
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
