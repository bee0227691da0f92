// Command claims checks each claim of the paper and rewrites docs/verified.md.
// With -small it checks the same claims at small bounds and writes nothing.
// Run it from the repository's root.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"os"
	"strings"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/cocheck/cocheck/bench/internal/tool"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

func main() {
	small := flag.Bool("small", false, "use small bounds, and write nothing")
	flag.Parse()
	if err := run(*small); err != nil {
		fmt.Fprintln(os.Stderr, "claims:", err)
		os.Exit(1)
	}
}

const opening = `# What has been verified

The claims are those of Frei, Gelles, Ghazy and Nolin, *Content-Oblivious Leader Election on Rings* (arXiv 2405.03646).
Each verdict covers every schedule of every instance within the command's bounds, and nothing beyond them.

| in the paper | claim | command and bounds | verdict |
|---|---|---|---|
`

const middle = `
## Outside the assumptions

| algorithm | when | command | smallest counterexample |
|---|---|---|---|
`

const closing = "\n`go run ./bench/claims` writes this page; that took %s on %s.\n" +
	"CI checks the same claims at small bounds with `-small`.\n"

func run(small bool) (err error) {
	began := time.Now()
	dir, err := os.MkdirTemp("", "cocheck-claims")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	binary, err := tool.Build(dir)
	if err != nil {
		return err
	}
	page := opening
	for i, c := range append(paper, outside...) {
		if i == len(paper) {
			page += middle
		}
		row, err := c.check(binary, small)
		if err != nil {
			return err
		}
		page += row
	}
	if small {
		return nil
	}
	page += fmt.Sprintf(closing, time.Since(began).Round(time.Second), tool.Hardware())
	return results.WriteFile("docs/verified.md", func(w io.Writer) error {
		_, err := io.WriteString(w, page)
		return err
	})
}

// An answer has the fields of any command's result that the page shows.
type answer struct {
	Kind                  results.Kind
	Verdict               results.Verdict
	Instance              model.Instance
	Properties            []results.Property
	Chances               []results.Chance
	Instances, States     *big.Int
	Counterexample, Sweep *answer
	Forced                int
	LowerBound            int     `json:"lower_bound"`
	SuccessProbability    float64 `json:"success_probability"`
}

func (c claim) check(binary string, small bool) (row string, err error) {
	if c.command == "" {
		return fmt.Sprintf("| %s | %s | | not finitely checkable: %s |\n", c.source, c.says, c.why), nil
	}
	line := strings.TrimSpace(c.command + " " + c.large)
	if small {
		line = strings.TrimSpace(c.command + " " + c.small)
	}
	got, run, err := tool.Ask[answer](binary, line)
	if err != nil {
		return "", err
	}
	fmt.Printf("%5.1f s  %-8s  cocheck %s\n", run.Seconds, got.Verdict, line)
	if got.Verdict != c.want {
		return "", fmt.Errorf("%s: want %s", c.source, c.want)
	}
	return fmt.Sprintf("| %s | %s | `cocheck %s` | %s |\n", c.source, c.says, line, got.describe()), nil
}

func (a *answer) describe() string {
	switch {
	case a.Sweep != nil:
		return fmt.Sprintf("%s; the sample succeeds with probability %.4f", a.Sweep.describe(), a.SuccessProbability)
	case a.Counterexample != nil:
		return describeFailure(a.Counterexample)
	case a.Verdict == results.Violated:
		return describeFailure(a)
	case a.Kind == results.KindSolitude:
		return fmt.Sprintf("holds: %s pulses forced, against a bound of %d",
			humanize.Comma(int64(a.Forced)), a.LowerBound)
	case len(a.Chances) > 0:
		return fmt.Sprintf("holds; distinct with probability from %.4f to %.4f over all schedules",
			a.Chances[0].Min, a.Chances[0].Max)
	}
	return fmt.Sprintf("holds on %s instances (%s states)", humanize.BigComma(a.Instances), humanize.BigComma(a.States))
}

func describeFailure(check *answer) string {
	instance := "IDs " + tool.Commas(check.Instance.IDs)
	if strings.Contains(check.Instance.Flips, "1") {
		instance += ", flips " + check.Instance.Flips
	}
	if len(check.Instance.Inputs) > 0 {
		instance += ", inputs " + tool.Commas(check.Instance.Inputs)
	}
	var names []string
	var steps int
	for _, property := range check.Properties {
		if property.Trace != nil {
			names = append(names, "`"+property.Name+"`")
			steps = len(property.Trace.Steps)
		}
	}
	return fmt.Sprintf("%s: %s violated at step %d", instance, strings.Join(names, ", "), steps)
}
