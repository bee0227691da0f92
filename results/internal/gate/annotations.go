package gate

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
)

var (
	escapeMessage  = strings.NewReplacer("%", "%25")
	escapeProperty = strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
)

// WriteAnnotations writes a GitHub Actions error for each finding that fails
// the gate, and a warning for each warning. Workspace is the repository's folder, if known.
func (r Run) WriteAnnotations(w io.Writer, workspace string) error {
	var out strings.Builder
	annotate := func(severity, file string, line int, title, message string) {
		fmt.Fprintf(&out, "::%s ", severity)
		if file != "" {
			path := words.Visible(fromWorkspace(workspace, file))
			fmt.Fprintf(&out, "file=%s,", escapeProperty.Replace(path))
		}
		if file != "" && line > 0 {
			fmt.Fprintf(&out, "line=%d,", line)
		}
		// Visible leaves no line break, so that no text can start a command of its own.
		title = escapeProperty.Replace(words.Visible("cocheck: " + title))
		message = escapeMessage.Replace(words.Visible(message))
		fmt.Fprintf(&out, "title=%s::%s\n", title, message)
	}
	for _, finding := range r.Findings {
		if finding.Outcome == Failed || finding.Outcome == Undecided {
			annotate("error", finding.File, finding.Line, finding.Name, finding.Message)
		}
	}
	for _, warning := range r.Warnings {
		annotate("warning", warning.File, warning.Line, warning.Kind, warning.Message)
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// fromWorkspace returns a path as GitHub wants it: from the repository's root,
// whatever the current folder. A file outside gets its absolute path.
func fromWorkspace(workspace, file string) string {
	if workspace == "" {
		return file
	}
	// Symbolic links are resolved only in the second try, so that one inside the repository keeps its name.
	for _, resolve := range []func(string) string{absolute, physical} {
		if path, err := filepath.Rel(resolve(workspace), resolve(file)); err == nil && filepath.IsLocal(path) {
			return filepath.ToSlash(path)
		}
	}
	return filepath.ToSlash(absolute(file))
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

func physical(path string) string {
	if resolved, err := filepath.EvalSymlinks(absolute(path)); err == nil {
		return resolved
	}
	return absolute(path)
}
