package verify

import (
	"fmt"

	"github.com/cocheck/cocheck/checker/internal/unoptimised"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/properties"
	"github.com/cocheck/cocheck/results"
)

// Replay holds a trace to the property that it records, or to every claim if it records none.
func Replay(algorithm *model.Algorithm, trace *results.Trace) (*results.Replay, error) {
	if trace.Unwitnessed {
		return nil, fmt.Errorf("%s is violated by what no execution does, which no schedule can show: "+
			"check the instance again", trace.Property)
	}
	var watched []model.Property
	if trace.Property != "" && trace.Property != properties.NoErrorName {
		var err error
		watched, err = properties.Select(algorithm, []string{trace.Property}, false)
		if err != nil {
			return nil, fmt.Errorf("the trace's property is gone: %w", err)
		}
	}
	p, err := NewProblem(algorithm, trace.Instance, watched)
	if err != nil {
		return nil, err
	}
	indexes := unoptimised.Everything(p.Claims)
	if trace.Property == properties.NoErrorName {
		indexes = []int{p.Claims.NoError}
	}
	schedule := trace.Schedule()
	if err := validateLoop(schedule); err != nil {
		return nil, err
	}
	replay, _ := unoptimised.Replay(algorithm, p.Net, p.Claims, indexes, schedule)
	replay.Expected = trace.Property
	replay.Changed = !algorithm.SameCode(trace.Algorithm)
	replay.Warnings = Warnings(algorithm, algorithm.Warnings(p.Net), nil)
	return replay, nil
}

// ReplaySchedule holds a schedule written by hand to some properties.
func ReplaySchedule(
	algorithm *model.Algorithm, instance model.Instance, schedule results.Schedule, properties []model.Property,
) (*results.Replay, error) {
	p, err := NewProblem(algorithm, instance, properties)
	if err != nil {
		return nil, err
	}
	if err := validateLoop(schedule); err != nil {
		return nil, err
	}
	replay := unoptimised.ReplayLoosely(algorithm, p.Net, p.Claims, schedule)
	replay.Warnings = Warnings(algorithm, algorithm.Warnings(p.Net), nil)
	return replay, nil
}

func validateLoop(schedule results.Schedule) error {
	if loop := schedule.Loop; loop != nil && (*loop < 0 || *loop >= len(schedule.Steps)) {
		return fmt.Errorf("the loop starts at index %d of %d steps: it must have at least one",
			*loop, len(schedule.Steps))
	}
	return nil
}
