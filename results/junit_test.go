package results_test

import (
	"encoding/xml"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/results"
)

type xmlElement struct {
	XMLName    xml.Name
	Attributes []xml.Attr   `xml:",any,attr"`
	Children   []xmlElement `xml:",any"`
	Text       string       `xml:",chardata"`
}

// junitSchema has what junit-10.xsd of Jenkins' xUnit plugin allows in the elements that we write.
var junitSchema = map[string]struct {
	required, optional, children string
	text                         bool
}{
	"testsuites": {optional: "name time tests failures errors", children: "testsuite"},
	"testsuite": {
		required: "name tests failures errors",
		optional: "group time skipped timestamp hostname id package file log url",
		children: "testsuite properties testcase system-out system-err",
	},
	"testcase": {
		required: "name",
		optional: "time classname group",
		children: "skipped error failure system-out system-err",
	},
	"failure":    {optional: "type message", text: true},
	"error":      {optional: "type message", text: true},
	"skipped":    {optional: "type message", text: true},
	"system-out": {text: true},
}

var junitTime = regexp.MustCompile(`^\d+\.\d{3}$`)

func checkAgainstSchema(t *testing.T, element xmlElement) {
	t.Helper()
	name := element.XMLName.Local
	rule := junitSchema[name]
	allowed := strings.Fields(rule.required + " " + rule.optional)
	values := map[string]string{}
	for _, attribute := range element.Attributes {
		key := attribute.Name.Local
		values[key] = attribute.Value
		if !slices.Contains(allowed, key) || key == "time" && !junitTime.MatchString(attribute.Value) {
			t.Errorf("%s must not have %s=%q", name, key, attribute.Value)
		}
	}
	for key := range strings.FieldsSeq(rule.required) {
		if _, present := values[key]; !present {
			t.Errorf("%s lacks %s", name, key)
		}
	}
	if !rule.text && strings.TrimSpace(element.Text) != "" {
		t.Errorf("%s must not have text", name)
	}
	if (name == "failure" || name == "error") && !strings.HasPrefix(element.Text, values["message"]+"\n") {
		t.Errorf("the body does not start with %q:\n%s", values["message"], element.Text)
	}
	for _, child := range element.Children {
		if !slices.Contains(strings.Fields(rule.children), child.XMLName.Local) {
			t.Errorf("%s must not hold %s", name, child.XMLName.Local)
		}
		checkAgainstSchema(t, child)
	}
}

func TestJUnitKeepsToJenkinsSchemaAndPutsTheReasonFirst(t *testing.T) {
	for _, name := range fixtureNames(t) {
		result := fixture(t, name)
		if sweep, isSweep := result.(*results.Sweep); isSweep {
			sweep.Conclude(true)
		}
		var root xmlElement
		err := xml.Unmarshal([]byte(written(t, results.WriteJUnit, result)), &root)
		if err != nil || root.XMLName.Local != "testsuites" {
			t.Fatalf("%s: the root is %v: %v", name, root.XMLName, err)
		}
		checkAgainstSchema(t, root)
	}
}
