package gate

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/cocheck/cocheck/internal/words"
)

// The elements have only attributes that junit-10.xsd allows, since Jenkins'
// xUnit plugin rejects a report with any other.
type junitRoot struct {
	XMLName  xml.Name   `xml:"testsuites"`
	Name     string     `xml:"name,attr"`
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Errors   int        `xml:"errors,attr"`
	Time     string     `xml:"time,attr"`
	Suite    junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name     string      `xml:"name,attr"`
	Tests    int         `xml:"tests,attr"`
	Failures int         `xml:"failures,attr"`
	Errors   int         `xml:"errors,attr"`
	Skipped  int         `xml:"skipped,attr"`
	Time     string      `xml:"time,attr"`
	Cases    []junitCase `xml:"testcase"`
	Warnings string      `xml:"system-out,omitempty"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Time    string        `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Skipped *junitProblem `xml:"skipped"`
	// Warnings repeats the suite's, as GitLab shows only the output of cases.
	Warnings string `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr,omitempty"`
	Details string `xml:",cdata"`
}

// WriteJUnit writes a test case for each finding. An undecided one is an
// error, since a skipped one would show as green.
func (r Run) WriteJUnit(w io.Writer) error {
	suite := junitSuite{
		Name:     words.Visible(r.Name),
		Tests:    len(r.Findings),
		Time:     junitTime(r.Seconds),
		Warnings: warningLines(r.Warnings),
	}
	for _, finding := range r.Findings {
		entry := junitCase{
			Name:     words.Visible(finding.Name),
			Class:    suite.Name,
			Time:     junitTime(finding.Seconds),
			Warnings: warningLines(finding.Warnings),
		}
		message := words.Visible(finding.Message)
		switch finding.Outcome {
		case Passed:
		case Failed:
			entry.Failure = &junitProblem{Message: message, Type: "violated", Details: finding.body()}
			suite.Failures++
		case Undecided:
			entry.Error = &junitProblem{Message: message, Type: "inconclusive", Details: finding.body()}
			suite.Errors++
		case Skipped:
			entry.Skipped = &junitProblem{Message: message}
			suite.Skipped++
		}
		suite.Cases = append(suite.Cases, entry)
	}
	root := junitRoot{
		Name:     "cocheck",
		Tests:    suite.Tests,
		Failures: suite.Failures,
		Errors:   suite.Errors,
		Time:     suite.Time,
		Suite:    suite,
	}
	encoded, err := xml.MarshalIndent(root, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, encoded)
	return err
}

// body starts with the reason, since GitLab does not show the message attribute,
// and the report of a case that was expected to fail may well end in HOLDS.
func (f Finding) body() string {
	place := ""
	if f.File != "" {
		place = "at " + words.Visible(strings.TrimSuffix(fmt.Sprintf("%s:%d", f.File, f.Line), ":0")) + "\n"
	}
	return words.Visible(f.Message) + "\n" + place + "\n" + f.Details
}

func warningLines(warnings []Warning) string {
	var lines strings.Builder
	for _, warning := range warnings {
		lines.WriteString(words.Visible(fmt.Sprintf("warning (%s): %s", warning.Kind, warning.Message)) + "\n")
	}
	return lines.String()
}

func junitTime(seconds float64) string { return fmt.Sprintf("%.3f", seconds) }
