//go:build linux

package main

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/cocheck/cocheck/model"
)

// A peerModel is an instance as guarded commands, written to be fast in SPIN and
// Rumur. One rule is one delivery, so both count cocheck's configurations.
type peerModel struct {
	variables []variable
	rules     []rule
	// final and safe are conjunctions: what a deadlock must look like, and the invariant.
	final, safe []string
}

type variable struct {
	name           string
	limit, initial int
}

type rule struct {
	guard string
	body  []statement
}

// A statement assigns value to name, or else branches on a condition.
type statement struct {
	name, value string
	condition   string
	then, other []statement
}

func set(name, value string) statement { return statement{name: name, value: value} }
func increment(name string) statement  { return set(name, name+" + 1") }
func decrement(name string) statement  { return set(name, name+" - 1") }

func when(condition string, then ...statement) statement {
	return statement{condition: condition, then: then}
}

func (s statement) otherwise(other ...statement) statement {
	s.other = other
	return s
}

// names are those of one node's variables, and of the links at its ports. The replacer
// puts them into a formula: $a and $b for the counts of pulses received on ports 0 and 1,
// $p for the phase, $0 and $1 for the links toward those ports, and $id and $max for IDs.
type names struct {
	*strings.Replacer
	a, b, phase string
	in, out     [2]string
}

const carouselPeriod = 32

func newPeerModel(algorithm string, net *model.Network) peerModel {
	var m peerModel
	top := net.MaxID() + 1
	for v := range net.Size() {
		n := names{a: fmt.Sprint("a", v), b: fmt.Sprint("b", v), phase: fmt.Sprint("p", v)}
		for port := range 2 {
			peer := net.Peer(v, port)
			n.in[port] = fmt.Sprintf("q%d_%d", v, port)
			n.out[port] = fmt.Sprintf("q%d_%d", peer.Node, peer.Port)
		}
		n.Replacer = strings.NewReplacer("$a", n.a, "$b", n.b, "$p", n.phase, "$0", n.in[0], "$1", n.in[1],
			"$id", fmt.Sprint(net.Knowledge(v).ID), "$max", fmt.Sprint(net.MaxID()))
		switch algorithm {
		case "terminating":
			m.variables = append(m.variables, variable{n.a, top, 0}, variable{n.b, top, 0},
				variable{n.in[0], net.Size(), 1}, variable{n.in[1], net.Size(), 0}, variable{n.phase, 2, 0})
			m.addTerminating(n)
		case "orienting":
			m.variables = append(m.variables, variable{n.a, top, 0}, variable{n.b, top, 0},
				variable{n.in[0], net.Size(), 1}, variable{n.in[1], net.Size(), 1})
			m.addOrienting(n)
		default:
			m.variables = append(m.variables, variable{n.a, carouselPeriod - 1, 0}, variable{n.in[0], net.Size(), 1})
			count := set(n.a, fmt.Sprintf("(%s + 1) %% %d", n.a, carouselPeriod))
			body := []statement{decrement(n.in[0]), count, increment(n.out[1])}
			m.rules = append(m.rules, rule{n.Replace("$0 > 0"), body})
		}
	}
	if m.final != nil {
		m.rules = append(m.rules, rule{guard: strings.Join(m.final, " && ")})
	}
	return m
}

func (m *peerModel) addTerminating(n names) {
	settle := when(n.Replace("$a == $id && $b == $id"), increment(n.out[0]), set(n.phase, "1")).
		otherwise(when(n.Replace("$b > $a"), set(n.phase, "2")))
	m.rules = append(m.rules,
		rule{n.Replace("$p == 0 && $0 > 0"), []statement{
			decrement(n.in[0]),
			increment(n.a),
			when(n.Replace("$a == $id"), increment(n.out[0])).otherwise(increment(n.out[1])),
			settle,
		}},
		rule{n.Replace("$p == 0 && $1 > 0 && $a >= $id"), []statement{
			decrement(n.in[1]), increment(n.b), when(n.Replace("$b != $id"), increment(n.out[0])), settle,
		}},
		rule{n.Replace("$p == 1 && $1 > 0"), []statement{
			decrement(n.in[1]), increment(n.b), set(n.phase, "2"),
		}},
	)
	m.final = append(m.final, n.Replace("$p == 2 && $0 == 0 && $1 == 0 && $a == $max"))
	m.safe = append(m.safe, n.Replace("($p != 2 || ($0 == 0 && $1 == 0))"))
}

func (m *peerModel) addOrienting(n names) {
	m.rules = append(m.rules,
		rule{n.Replace("$0 > 0"), []statement{
			decrement(n.in[0]), increment(n.a), when(n.Replace("$a != $id + 1"), increment(n.out[1])),
		}},
		rule{n.Replace("$1 > 0"), []statement{
			decrement(n.in[1]), increment(n.b), when(n.Replace("$b != $id"), increment(n.out[0])),
		}},
	)
	m.final = append(m.final, n.Replace("$0 == 0 && $1 == 0 && $a + $b == 2 * $max + 1"))
}

// promela uses one process of d_steps, and the fewest bits for each variable.
func (m peerModel) promela() string {
	var text strings.Builder
	for _, v := range m.variables {
		fmt.Fprintf(&text, "unsigned %s : %d = %d;\n", v.name, bits.Len(uint(v.limit)), v.initial)
	}
	text.WriteString("active proctype ring() {\n  do\n")
	for _, r := range m.rules {
		body := promela(r.body)
		if m.safe != nil {
			body += "; assert(" + strings.Join(m.safe, " && ") + ")"
		}
		fmt.Fprintf(&text, "  :: d_step { %s -> %s }\n", r.guard, body)
	}
	return text.String() + "  od\n}\n"
}

func promela(body []statement) string {
	if len(body) == 0 {
		return "skip"
	}
	texts := make([]string, len(body))
	for i, s := range body {
		if s.condition == "" {
			texts[i] = s.name + " = " + s.value
		} else {
			texts[i] = fmt.Sprintf("if :: %s -> %s :: else -> %s fi", s.condition, promela(s.then), promela(s.other))
		}
	}
	return strings.Join(texts, "; ")
}

func (m peerModel) murphi() string {
	lines := []string{"var"}
	start := "startstate begin"
	for _, v := range m.variables {
		lines = append(lines, fmt.Sprintf("  %s: 0..%d;", v.name, v.limit))
		start += fmt.Sprintf(" %s := %d;", v.name, v.initial)
	}
	lines = append(lines, start+" end;")
	for _, r := range m.rules {
		lines = append(lines, fmt.Sprintf("rule %s ==> begin %s end;", r.guard, murphi(r.body)))
	}
	if m.safe != nil {
		lines = append(lines, "invariant "+strings.Join(m.safe, " && ")+";")
	}
	// The first pair keeps the arrow of a rule from being taken for an ==.
	operators := strings.NewReplacer("==>", "==>", "==", "=", "&&", "&", "||", "|")
	return operators.Replace(strings.Join(lines, "\n"))
}

func murphi(body []statement) string {
	texts := make([]string, len(body))
	for i, s := range body {
		if s.condition == "" {
			texts[i] = s.name + " := " + s.value + ";"
		} else {
			texts[i] = fmt.Sprintf("if %s then %s else %s endif;", s.condition, murphi(s.then), murphi(s.other))
		}
	}
	return strings.Join(texts, " ")
}
