package results

import (
	"errors"
	"fmt"

	"github.com/cocheck/cocheck/internal/revision"
	"github.com/cocheck/cocheck/results/internal/document"
)

// ReadTrace reads a trace, or takes [TraceOf] from the JSON of any result. It
// refuses one that is damaged, incomplete or from a newer format.
func ReadTrace(text string) (*Trace, error) {
	header, err := readHeader(text)
	if err != nil {
		return nil, err
	}
	var trace *Trace
	switch header.Kind {
	case KindTrace:
		trace, err = document.Read[Trace](text)
	case KindCheck:
		trace, err = traceIn(document.Read[Check](text))
	case KindSweep:
		trace, err = traceIn(document.Read[Sweep](text))
	case KindHunt:
		trace, err = traceIn(document.Read[Hunt](text))
	case KindReplay:
		trace, err = traceIn(document.Read[Replay](text))
	case KindSuite:
		trace, err = traceIn(document.Read[Suite](text))
	case KindSolitude:
		trace, err = traceIn(document.Read[Solitude](text))
	case KindAnonymous:
		trace, err = traceIn(document.Read[Anonymous](text))
	default:
		err = fmt.Errorf("the kind %q is unknown: give a file that --trace or --json wrote", header.Kind)
	}
	if err != nil {
		return nil, err
	}
	if err := trace.validate(); err != nil {
		return nil, fmt.Errorf("the trace is damaged: %w", err)
	}
	return trace, nil
}

func traceIn(result Result, err error) (*Trace, error) {
	if err != nil {
		return nil, err
	}
	if result.trace() == nil {
		return nil, errors.New("the result holds no trace, as it has no counterexample to show: " +
			"cocheck simulate gives an execution")
	}
	return result.trace(), nil
}

// ReadSweep reads the JSON of a sweep or of one shard. It refuses a document
// that is truncated, is from a later revision of the rules, or contradicts itself.
func ReadSweep(text string) (*Sweep, error) {
	header, err := readHeader(text)
	if err != nil {
		return nil, err
	}
	if header.Kind != KindSweep {
		return nil, fmt.Errorf("the kind is %q, not %q: give a file that cocheck sweep --json wrote",
			header.Kind, KindSweep)
	}
	if err := revision.Number(header.Rules).Validate(); err != nil {
		return nil, err
	}
	sweep, err := document.Read[Sweep](text)
	if err != nil {
		return nil, err
	}
	if err := sweep.validate(); err != nil {
		return nil, fmt.Errorf("the sweep is damaged: %w", err)
	}
	sweep.dropContradictoryChances()
	return sweep, nil
}

// readHeader reads the version alone first, since a newer format may change all the rest.
func readHeader(text string) (*Header, error) {
	version, err := document.Read[struct {
		Format int `json:"format"`
	}](text)
	if err != nil {
		return nil, err
	}
	if err := validateFormat(version.Format); err != nil {
		return nil, err
	}
	return document.Read[Header](text)
}

func validateFormat(format int) error {
	switch {
	case format > Format:
		return fmt.Errorf("format %d is newer than format %d, which this cocheck reads: upgrade cocheck",
			format, Format)
	case format < 1:
		return fmt.Errorf("there is no format %d: formats count from 1", format)
	}
	return nil
}
