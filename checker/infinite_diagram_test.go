package checker

import (
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

// An endlessCount relays and counts pulses, and notes the highest count that was ever reached.
type endlessCount struct {
	count   int
	highest *int
}

func (endlessCount) Status() model.Status { return model.Status{} }

func (s endlessCount) Moves(port int) []model.Move {
	if port != 0 {
		return nil
	}
	*s.highest = max(*s.highest, s.count)
	return []model.Move{{Next: endlessCount{s.count + 1, s.highest}, Sent: []int{0, 1}}}
}

func TestADiagramOfAnEndlessCountIsSoonGivenUp(t *testing.T) {
	t.Parallel()
	var highest int
	algorithm := &model.Algorithm{
		Start: func(model.Knowledge) model.Move {
			return model.Move{Next: endlessCount{0, &highest}, Sent: []int{0, 1}}
		},
		Claims: []model.Property{{Name: "few", Always: func(c *model.Configuration) (*model.Violation, error) {
			if c.Nodes[0].State.(endlessCount).count < 3 {
				return nil, nil
			}
			return &model.Violation{Message: "three"}, nil
		}}},
	}
	got, err := Check(t.Context(), algorithm, ring(1), Options{Method: results.MethodSymbolic, Workers: 1})
	if err != nil || got.Verdict != results.Violated || highest > 20_000 {
		t.Errorf("got %+v and %v after counting to %d", got, err, highest)
	}
}
