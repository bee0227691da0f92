package checker

import (
	"github.com/cocheck/cocheck/checker/config"
	"github.com/cocheck/cocheck/model"
)

// Options adjust a search. The zero value is a good default. See [config.Options] for the fields.
type Options = config.Options

// Progress is a snapshot of a running search.
type Progress = config.Progress

// Bounds say which instances a sweep covers. See [config.Bounds] for the fields.
type Bounds = config.Bounds

// Simulation adjusts [Simulate].
type Simulation struct {
	// Properties replace the algorithm's claims.
	Properties []model.Property
	// Seed picks the steps, or under FIFO only the alternatives.
	Seed uint64
	// FIFO delivers pulses in the order in which they were sent, clockwise ones first.
	FIFO bool
	// Dearest replaces the draws by a search for a complete execution that sends the most pulses.
	Dearest bool
	// MaxSteps cuts an execution off. It defaults to 100,000.
	MaxSteps int
}
