package sweep

import (
	"slices"

	"github.com/cocheck/cocheck/internal/stepwise"
	"github.com/cocheck/cocheck/model"
)

// compareOnImages has a script's functions also record the comparisons that they would make on the instances
// that symmetry leaves out. Each method picks another member of a class, and the warnings must not depend on that.
func (s *Sweep) compareOnImages() {
	if !s.scope.Rotations && !s.scope.Automorphisms {
		return
	}
	algorithm := *s.algorithm
	algorithm.Assume = stepwise.WithImages(algorithm.Assume)
	s.algorithm = &algorithm
	s.options.Properties = slices.Clone(s.options.Properties)
	for i := range s.options.Properties {
		p := &s.options.Properties[i]
		parts := []*model.Predicate{&p.Always, &p.Finally, &p.Sometimes, &p.Eventually, &p.Repeatedly, &p.Stably}
		for _, part := range parts {
			*part = stepwise.WithImages(*part)
		}
	}
}
