package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cocheck/cocheck/internal/options"
	"github.com/cocheck/cocheck/results"
)

var formatOfExtension = map[string]string{
	".json": "json", ".html": "html", ".htm": "html", ".svg": "svg", ".tex": "tikz", ".tikz": "tikz", ".itf": "itf",
}

// formatOf is what --format says, or --json, or else the name of the --output file.
func formatOf(flags *options.Values) (string, error) {
	format := flags.Format
	if flags.JSON {
		if format != "" && format != "json" {
			return "", fmt.Errorf("--json contradicts --format %s: leave one out", format)
		}
		return "json", nil
	}
	output := strings.Replace(strings.ToLower(flags.Output), ".itf.json", ".itf", 1)
	return cmp.Or(format, formatOfExtension[filepath.Ext(output)], "text"), nil
}

func writeAs(format string, w io.Writer, result results.Result, style results.TextStyle) error {
	switch format {
	case "json":
		return results.WriteJSON(w, result)
	case "html":
		return results.WriteHTML(w, result)
	case "svg":
		return results.WriteSVG(w, results.TraceOf(result))
	case "tikz":
		return results.WriteTikZ(w, results.TraceOf(result))
	case "itf":
		return results.WriteITF(w, results.TraceOf(result))
	}
	return results.WriteText(w, result, style)
}

// report hands a result to every place that wants it, even if one of them fails.
func (c *call) report(result results.Result, err error) error {
	if err != nil {
		return err
	}
	c.job.Describe(result)
	c.exitCode = results.ExitCode(result)
	// A text report on the screen already shows the warnings.
	shown := c.term.Screen && c.flags.Format == "text" && c.flags.Output == ""
	for _, warning := range results.WarningsOf(result) {
		if !shown && !slices.Contains(c.warned, warning.Message) {
			c.term.Note("warning: " + warning.Message)
		}
	}
	if output := c.flags.Output; output != "" {
		err = results.WriteFile(output, func(w io.Writer) error {
			return writeAs(c.flags.Format, w, result, results.TextStyle{})
		})
	} else {
		err = c.term.Write(func(w io.Writer) error {
			return writeAs(c.flags.Format, w, result, results.TextStyle{Color: c.term.Color})
		})
	}
	note, unsaved := c.job.Save(result)
	if note != "" {
		c.term.Note(note)
	}
	if _, isReplay := result.(*results.Replay); !isReplay && os.Getenv("GITHUB_ACTIONS") == "true" {
		err = errors.Join(err, c.tellGitHub(result))
	}
	return errors.Join(err, unsaved)
}
