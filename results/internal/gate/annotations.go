package gate

import (
	"fmt"
	"io"
	"strings"

	"github.com/cocheck/cocheck/results/internal/words"
)

var (
	escapeMessage  = strings.NewReplacer("%", "%25")
	escapeProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
)

// WriteAnnotations writes a GitHub Actions error for each finding that fails the gate.
func (r Run) WriteAnnotations(w io.Writer) error {
	var out strings.Builder
	for _, finding := range r.Findings {
		if finding.Outcome != Failed && finding.Outcome != Undecided {
			continue
		}
		out.WriteString("::error ")
		if finding.File != "" {
			fmt.Fprintf(&out, "file=%s,", escapeProperty.Replace(words.Visible(finding.File)))
		}
		if finding.File != "" && finding.Line > 0 {
			fmt.Fprintf(&out, "line=%d,", finding.Line)
		}
		// Visible leaves no line break, so that no text can start a command of its own.
		fmt.Fprintf(&out, "title=%s::%s\n",
			escapeProperty.Replace(words.Visible("cocheck: "+finding.Name)), escapeMessage.Replace(words.Visible(finding.Message)))
	}
	_, err := io.WriteString(w, out.String())
	return err
}
