package results_test

import (
	"context"
	"fmt"
	"strings"

	"github.com/cocheck/cocheck/algorithms"
	"github.com/cocheck/cocheck/checker"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// This saves a counterexample and reads it back.
func ExampleReadTrace() {
	instance := model.Instance{IDs: []int{1, 1, 2}}
	result, err := checker.Check(context.Background(), algorithms.Terminating(), instance, checker.Options{})
	if err != nil {
		panic(err)
	}
	var saved strings.Builder
	if err := results.WriteTrace(&saved, results.TraceOf(result)); err != nil {
		panic(err)
	}
	trace, err := results.ReadTrace(saved.String())
	if err != nil {
		panic(err)
	}
	fmt.Println(trace.Property, "fails after", len(trace.Steps), "steps; exit code", results.ExitCode(result))
	// Output: single-leader fails after 4 steps; exit code 1
}
