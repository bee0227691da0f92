package results

import "slices"

// A Figure is one of the counts of a [Check], by its name in JSON.
type Figure string

// The counts that a check may lack.
const (
	FigureStates      Figure = "states"
	FigureTransitions Figure = "transitions"
	FigureFinalStates Figure = "final_states"
)

// Lacks reports whether a count was not worked out, so that the zero in its field means nothing.
func (c *Check) Lacks(figure Figure) bool { return slices.Contains(c.Missing, figure) }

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
