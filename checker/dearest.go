package checker

import (
	"context"
	"errors"
	"fmt"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// simulateDearest replays a complete execution that sends the most pulses. One search finds that number. A second
// looks for a final configuration with so many sent, as the counterexample to a claim that there is none.
func simulateDearest(
	ctx context.Context, algorithm *model.Algorithm, instance model.Instance, claims []model.Property,
) (*results.Replay, error) {
	bare := *algorithm
	bare.Chances = nil
	most, err := mostPulses(ctx, &bare, instance)
	if err != nil {
		return nil, err
	}
	sendsFewer := model.Property{Name: "sends-fewer", ReadsTotals: true}
	sendsFewer.Finally = func(c *model.Configuration) (*model.Violation, error) {
		sent := 0
		for _, node := range c.Nodes {
			for _, count := range node.Sent {
				sent += count
			}
		}
		if sent != most {
			return nil, nil
		}
		return &model.Violation{}, nil
	}
	options := Options{Properties: []model.Property{sendsFewer}, Stats: results.StatsQuick}
	check, err := Check(ctx, &bare, instance, options)
	if err != nil {
		return nil, err
	}
	trace := check.Properties[0].Trace
	if trace == nil {
		return nil, errDearestCutShort
	}
	return ReplaySchedule(algorithm, instance, trace.Schedule(), claims)
}

var errDearestCutShort = errors.New("a limit ended the search for the dearest execution: " +
	"allow it more time, or try a smaller instance")

func mostPulses(ctx context.Context, algorithm *model.Algorithm, instance model.Instance) (int, error) {
	options := Options{Properties: []model.Property{properties.NoError()}, Stats: results.StatsQuick}
	check, err := Check(ctx, algorithm, instance, options)
	if err == nil && check.LeftOut && check.Pulses.Max == nil {
		options.Stats = results.StatsFull
		check, err = Check(ctx, algorithm, instance, options)
	}
	const noDearest = "there is no dearest execution, since %s: cocheck check shows why"
	switch {
	case err != nil:
		return 0, err
	case check.Pulses.Max != nil:
		return *check.Pulses.Max, nil
	case check.Verdict == results.Violated:
		return 0, fmt.Errorf(noDearest, "some execution meets a run-time error")
	case check.PulsesUnbounded:
		return 0, fmt.Errorf(noDearest, "executions can send ever more pulses")
	case check.Stop == "" && check.FinalStates == 0:
		return 0, fmt.Errorf(noDearest, "none reaches a final configuration")
	}
	return 0, errDearestCutShort
}
