package results_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/results"
)

var sameSchedules = []string{
	"1 0\nloop\n0 -\n2 1 3\n",
	"# by hand\n\n  1   0  # first\r\nLOOP:\r\n0 -\r\n2 1 3",
	"node,port,choice\n1,0,\n,,\nloop,,\n0,-,\n2,1,3\n",
	"\"Node\"\t\"Port\"\n\"1\"\t\"0\"\nloop\n0\t–\n2\t1\t3\n",
	"port;node\n0;1\nloop\n-;0\n1;2;3\n",
	"step,node,port,choice,my remarks\n1,1,0,0,takes 2 pulses\nloop,,,,\n2,0,-\n3,2,1,3,\n",
	"remark,node,port,choice\nfirst,1,0,\nloop,,,\n\"idle, #2\",0,-\npulse #3,2,1,3\n",
	"node;port;choice;note\n1;0;;\"two\n0 0\nlines\"\nloop\n0;-;;a 3\" pipe\n2;1;3;a 4\"\n",
	"node\twhat happens\tport\tchoice\n1\t\"a\n\"\"b\"\"\"\t0\nloop\n0\t\t-\n\tonly a remark\t\t\n2\t7\t1\t3\n",
	"note node port choice\nthe first one 1 0 0\nloop\n0 - 0\n7 2 1 3\n",
	"sep=;\nnode;port;choice\n1.0;0.0\nloop\n0;-\n2;1;3.0\n",
	"```text\n| why | node | port | choice |\n|---|--:|---|---|\n| first | 1 | 0 | |\n| loop | | | |\n| | 0 | - | |\n" +
		"| | 2 | 1 | 3 |\n```\n",
	"(1, 0),\nloop\n(0, -),\n(2, 1, 3),\n",
}

func TestReadScheduleTakesWhatPeopleType(t *testing.T) {
	want := results.Schedule{
		Steps: []model.Step{{Node: 1}, {Port: model.NoPort}, {Node: 2, Port: 1, Choice: 3}},
		Loop:  new(1),
	}
	for _, text := range sameSchedules {
		if got, err := results.ReadSchedule(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

var badSchedules = map[string]string{
	"":                                  "no steps",
	"# nothing\nnode port\n":            "no steps",
	"1 0\n\n1\n":                        `line 3: "1" is not a step`,
	"1 0 0 0\n":                         "line 1: \"1 0 0 0\" is not a step",
	"1,,0\n":                            "line 1: \"1,,0\" is not a step",
	";1;0\n":                            "is not a step",
	"1 0\nnode port\n":                  `line 2: the node "node" is not`,
	"1 cw\n":                            `line 1: the port "cw" is not`,
	"-1 0\n":                            `the node "-1" is not`,
	"- 0\n":                             `the node "-" is not`,
	"1 99999999999999999999\n":          "the port",
	"time node port\n1 1 0 2\n":         "line 2: the cells do not line up",
	"note,node,port\na,1,1,0\n":         "line 2: the cells do not line up",
	"note,node,port\na,,0\n":            "is not a step",
	"choise,x,node,port\n1,a,1,0\n":     "neither a step nor a header",
	"node,port,note\n1,0,\"a\nb\"\n1\n": "line 4: ",
	"node port choise\n1 1 1\n":         "neither a step nor a header",
	"node node port\n1 1 1\n":           "neither a step nor a header",
	"1,0\n#N/A,0\n":                     "line 2: #N/A is a spreadsheet's error",
	"choice node port\n0 1\n":           "line 2: the port is missing",
	"node choice port\n0 1\n":           "line 2: the port is missing",
	"loop\n1 0\nloop\n1 0\n":            "line 3: \"loop\" comes a second time",
	"1 0\nloop\n\n# the end\n":          `line 2: no step follows "loop"`,
}

func TestReadScheduleNamesTheLine(t *testing.T) {
	for text, want := range badSchedules {
		if _, err := results.ReadSchedule(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReadSchedule(f *testing.F) {
	for _, text := range sameSchedules {
		f.Add(text)
	}
	for text := range badSchedules {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		schedule, err := results.ReadSchedule(text)
		if err != nil {
			return
		}
		var clean strings.Builder
		for i, step := range schedule.Steps {
			if schedule.Loop != nil && *schedule.Loop == i {
				clean.WriteString("loop\n")
			}
			port := strings.Replace(fmt.Sprint(step.Port), "-1", "-", 1)
			fmt.Fprintf(&clean, "%d %s %d\n", step.Node, port, step.Choice)
		}
		if again, err := results.ReadSchedule(clean.String()); err != nil || !reflect.DeepEqual(again, schedule) {
			t.Errorf("%v became %v, %v", schedule, again, err)
		}
	})
}
