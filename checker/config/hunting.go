package config

import (
	"time"

	"github.com/cocheck/cocheck/model"
)

// Hunting says how long a hunt goes on and what it draws. The zero value hunts for [DefaultHuntDuration].
type Hunting struct {
	// Seed picks the instances and the schedules. With the same Seed and Runs, the result is the same on any
	// machine and with any number of workers.
	Seed uint64
	// The hunt ends after so many Runs or after the Duration, whichever of those that are set comes first.
	// Shrinking a violation mostly takes a few seconds more.
	Runs     int64
	Duration time.Duration
	// MaxSteps cuts each execution off. By default the limit varies from run to run, and is now and then
	// as high as 10,000,000.
	MaxSteps int
	// Uniform draws every step uniformly, in place of the mix of adversaries. That finds fewer bugs.
	Uniform bool
	// Instance, if set, is the only one to run, and the bounds are ignored.
	Instance *model.Instance
}

// DefaultHuntDuration is how long a hunt goes on that has neither Runs nor a Duration.
const DefaultHuntDuration = 10 * time.Second
