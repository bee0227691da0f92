package results

import (
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"strings"

	"github.com/cocheck/cocheck/results/internal/document"
)

// Counts can outgrow an int64. Such a field then holds [math.MaxInt64], and the
// digits are kept beside it, in a form that leaves its struct comparable. JSON
// always has the exact number.

// digits is a count that does not fit its field, or empty.
type digits string

func saturate(count *big.Int) (int64, digits) {
	switch {
	case count == nil:
		return 0, ""
	case count.IsInt64():
		return count.Int64(), ""
	case count.Sign() < 0:
		return math.MinInt64, ""
	}
	return math.MaxInt64, digits(count.String())
}

func (d digits) or(field int64) *big.Int {
	if count, ok := new(big.Int).SetString(string(d), 10); ok && field == math.MaxInt64 {
		return count
	}
	return big.NewInt(field)
}

// ExactCounts is the twin of those fields of a [Check] that saturate.
type ExactCounts struct {
	States      *big.Int `json:"states"`
	Transitions *big.Int `json:"transitions"`
	FinalStates *big.Int `json:"final_states"`
}

// Exact returns the counts whatever their size.
func (c *Check) Exact() ExactCounts {
	return ExactCounts{c.large[0].or(c.States), c.large[1].or(c.Transitions), c.large[2].or(c.FinalStates)}
}

// SetExact sets the counts. One that is nil is not known: its field is zero, and Missing names it.
func (c *Check) SetExact(counts ExactCounts) {
	c.setMissing(FigureStates, counts.States == nil)
	c.setMissing(FigureTransitions, counts.Transitions == nil)
	c.setMissing(FigureFinalStates, counts.FinalStates == nil)
	c.States, c.large[0] = saturate(counts.States)
	c.Transitions, c.large[1] = saturate(counts.Transitions)
	c.FinalStates, c.large[2] = saturate(counts.FinalStates)
}

// An ExactTally is the twin of a [Tally], whose fields saturate.
type ExactTally struct {
	Instances    *big.Int `json:"instances"`
	Checked      *big.Int `json:"checked"`
	Violating    *big.Int `json:"violating"`
	Inconclusive *big.Int `json:"inconclusive"`
	States       *big.Int `json:"states"`
}

// Exact returns the counts whatever their size.
func (t Tally) Exact() ExactTally {
	return ExactTally{
		Instances:    t.large[0].or(t.Instances),
		Checked:      t.large[1].or(t.Checked),
		Violating:    t.large[2].or(t.Violating),
		Inconclusive: t.large[3].or(t.Inconclusive),
		States:       t.large[4].or(t.States),
	}
}

// Tally returns the tally with these counts. Nil stands for zero.
func (e ExactTally) Tally() (t Tally) {
	t.Instances, t.large[0] = saturate(e.Instances)
	t.Checked, t.large[1] = saturate(e.Checked)
	t.Violating, t.large[2] = saturate(e.Violating)
	t.Inconclusive, t.large[3] = saturate(e.Inconclusive)
	t.States, t.large[4] = saturate(e.States)
	return t
}

// Plus returns the exact sum of two tallies.
func (t Tally) Plus(other Tally) Tally {
	sum := Tally{
		Instances: t.Instances + other.Instances, Checked: t.Checked + other.Checked,
		Violating: t.Violating + other.Violating, Inconclusive: t.Inconclusive + other.Inconclusive,
		States: t.States + other.States,
	}
	if max(t.largest(), other.largest()) <= math.MaxInt64/2 {
		return sum
	}
	a, b := t.Exact(), other.Exact()
	add := func(x, y *big.Int) *big.Int { return x.Add(x, y) }
	return ExactTally{
		Instances:    add(a.Instances, b.Instances),
		Checked:      add(a.Checked, b.Checked),
		Violating:    add(a.Violating, b.Violating),
		Inconclusive: add(a.Inconclusive, b.Inconclusive),
		States:       add(a.States, b.States),
	}.Tally()
}

func (t Tally) largest() int64 {
	return max(t.Instances, t.Checked, t.Violating, t.Inconclusive, t.States)
}

// These have the fields of their originals, without the methods below. Exact counts
// that are embedded less deeply than those fields replace them in JSON.
type (
	checkFields Check
	sweepFields Sweep
	sizeFields  Size

	deeperCheck struct{ checkFields }
	exactCheck  struct {
		deeperCheck
		ExactCounts
	}
	exactSweep struct {
		sweepFields
		ExactTally
	}
	exactSize struct {
		sizeFields
		ExactTally
	}
)

// MarshalJSON implements [json.Marshaler].
func (c Check) MarshalJSON() ([]byte, error) {
	if c.large == (Check{}).large {
		return document.Compact(checkFields(c))
	}
	return document.Compact(exactCheck{deeperCheck{checkFields(c)}, c.Exact()})
}

// MarshalJSON implements [json.Marshaler].
func (s Sweep) MarshalJSON() ([]byte, error) {
	if s.large == (Tally{}).large {
		return document.Compact(sweepFields(s))
	}
	return document.Compact(exactSweep{sweepFields(s), s.Exact()})
}

// MarshalJSON implements [json.Marshaler].
func (s Size) MarshalJSON() ([]byte, error) {
	return document.Compact(exactSize{sizeFields(s), s.Exact()})
}

// UnmarshalJSON implements [json.Unmarshaler].
func (c *Check) UnmarshalJSON(data []byte) error {
	exact, err := unmarshalCounts[exactCheck](data, (*checkFields)(c))
	if exact != nil {
		*c = Check(exact.checkFields)
		c.SetExact(exact.ExactCounts)
	}
	return err
}

// UnmarshalJSON implements [json.Unmarshaler].
func (s *Sweep) UnmarshalJSON(data []byte) error {
	exact, err := unmarshalCounts[exactSweep](data, (*sweepFields)(s))
	if exact != nil {
		*s = Sweep(exact.sweepFields)
		s.Tally = exact.ExactTally.Tally()
	}
	return err
}

// UnmarshalJSON implements [json.Unmarshaler].
func (s *Size) UnmarshalJSON(data []byte) error {
	exact, err := unmarshalCounts[exactSize](data, (*sizeFields)(s))
	if exact != nil {
		*s = Size{exact.Nodes, exact.ExactTally.Tally()}
	}
	return err
}

// unmarshalCounts fills in the fields, or returns the exact form if a count is too large for them.
func unmarshalCounts[Exact exactForm, Fields plainForm](data []byte, fields *Fields) (*Exact, error) {
	err := json.Unmarshal(data, fields)
	mismatch, isMismatch := errors.AsType[*json.UnmarshalTypeError](err)
	if !isMismatch || !strings.HasPrefix(mismatch.Value, "number ") {
		return nil, err
	}
	exact := new(Exact)
	if json.Unmarshal(data, exact) != nil {
		return nil, err
	}
	return exact, nil
}

type (
	exactForm interface {
		exactCheck | exactSweep | exactSize
	}
	plainForm interface {
		checkFields | sweepFields | sizeFields
	}
)
