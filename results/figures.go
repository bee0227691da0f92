package results

import "slices"

// Stats says how long a check goes on once its verdict is known.
type Stats string

// The choices of [Stats].
const (
	// StatsFull waits for the exact figures of the whole space, and for a shortest finite trace.
	StatsFull Stats = "full"
	// StatsQuick waits only for those that cost about a second more, or half of the work so far.
	StatsQuick Stats = "quick"
)

// A Figure is one of the counts of a [Check], by its name in JSON.
type Figure string

// The counts that a check may lack.
const (
	FigureStates      Figure = "states"
	FigureTransitions Figure = "transitions"
	FigureFinalStates Figure = "final_states"
	// FigurePulses is lacking if a check is complete but for the range of pulses.
	FigurePulses Figure = "pulses"
)

// Lacks reports whether a count was not worked out, so that the zero in its field means nothing.
func (c *Check) Lacks(figure Figure) bool {
	// Release 1.1 did not name what it lacked, which was all but the states of a diagram that a limit had stopped.
	metLimit := c.Stop != "" && c.Stop != StopViolation
	if c.Missing == nil && !c.Method.canResume() && !c.Partial && metLimit && c.Transitions == 0 {
		return figure != FigureStates
	}
	return slices.Contains(c.Missing, figure)
}

func (c *Check) setMissing(figure Figure, isMissing bool) {
	var missing []Figure
	for _, other := range c.Missing {
		if other != figure {
			missing = append(missing, other)
		}
	}
	if isMissing {
		missing = append(missing, figure)
	}
	c.Missing = missing
}
