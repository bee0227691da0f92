package main

import (
	"errors"
	"io"
	"os"
	"strings"

	"github.com/cocheck/cocheck/results"
)

// GitHub drops a step's whole summary if the file is larger than this.
const maxSummaryBytes = 1 << 20

// tellGitHub writes the step summary and the annotations. Under --json, the annotations go
// to standard error, which the runner reads too. A lost summary is no reason to fail a gate.
func (c *call) tellGitHub(result results.Result) error {
	if path := os.Getenv("GITHUB_STEP_SUMMARY"); path != "" {
		if err := appendSummary(path, result); err != nil {
			c.term.Note("warning: cannot write the step summary: " + err.Error())
		}
	}
	annotate := func(w io.Writer) error { return results.WriteAnnotations(w, result) }
	if c.flags.Format == "json" {
		return annotate(c.term.Err)
	}
	return c.term.Write(annotate)
}

func appendSummary(path string, result results.Result) error {
	var markdown strings.Builder
	if err := results.WriteMarkdown(&markdown, result); err != nil {
		return err
	}
	room := maxSummaryBytes
	if info, err := os.Stat(path); err == nil {
		room -= int(min(info.Size(), maxSummaryBytes))
	}
	summary := markdown.String()
	if len(summary) > room {
		// The verdict comes first, and blank lines separate the blocks after it.
		const rest = "\n\nThe rest is too long for a summary: see the log.\n\n"
		end := strings.LastIndex(summary[:max(room-len(rest), 0)], "\n\n")
		if end < 0 {
			return errors.New("the step has used up GitHub's limit of 1 MiB")
		}
		summary = summary[:end] + rest
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(summary)
	return errors.Join(err, file.Close())
}
