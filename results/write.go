package results

import (
	"io"

	"github.com/cocheck/cocheck/results/internal/document"
)

// TextStyle adjusts [WriteText].
type TextStyle struct {
	// Color adds ANSI colours. The words say the same without them.
	Color bool
}

// WriteText writes a result for people to read. Long counterexamples lose
// their middle; a [Replay] shows every step.
func WriteText(w io.Writer, result Result, style TextStyle) error {
	outline, err := reportOf(result, true)
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, outline.Text(style.Color))
	return err
}

// WriteJSON writes a result as one JSON object.
func WriteJSON(w io.Writer, result Result) error { return document.Write(w, result) }

// WriteTrace writes a trace as the JSON that [ReadTrace] reads.
func WriteTrace(w io.Writer, trace *Trace) error {
	if trace == nil {
		return errNoTrace
	}
	return document.Write(w, trace)
}
