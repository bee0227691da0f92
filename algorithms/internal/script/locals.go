package script

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/cocheck/cocheck/algorithms/internal/vm"
	"github.com/cocheck/cocheck/model"
	"github.com/cocheck/cocheck/model/text"
)

// localPrefix begins the field that stands for v.local.NAME.
const localPrefix = "local."

// watchLocals makes the variables that some functions read through v.local part of the local state.
func (s *script) watchLocals(readers *vm.Reach) error {
	if !mayRead(readers, "local") {
		return nil
	}
	variables := vm.ReachOf(s.node).Variables()
	named := map[string]bool{}
	// A script passes v.local around if no name follows it at once, as in f(v.local). So can getattr(v, "local").
	passedAround := readers.Builtins["getattr"]
	for _, access := range readers.Accesses() {
		if access.Name == "local" && !access.Continued {
			passedAround = true
		}
		if access.After != "local" {
			continue
		}
		if !slices.Contains(variables, access.Name) {
			return vm.Errorf(access.Pos, "the node's code has no variable %s%s; it has %s",
				access.Name, text.Suggest(access.Name, variables), listed(variables))
		}
		named[access.Name] = true
	}
	computesNames := readers.Builtins["getattr"] || readers.Builtins["hasattr"] || readers.Builtins["dir"]
	for _, name := range variables {
		// Once v.local is passed around, the name after any dot may be one of its variables.
		readIndirectly := passedAround && (computesNames || readers.Attributes[name])
		if named[name] || readIndirectly {
			s.watched = append(s.watched, name)
		}
	}
	s.node.Watch(s.watched)
	return nil
}

// localsValue is v.local.
type localsValue struct {
	vm.Opaque
	node *nodeValue
}

func (l localsValue) String() string      { return fmt.Sprintf("<variables of node %d>", l.node.index) }
func (localsValue) Type() string          { return "local" }
func (localsValue) External()             {}
func (l localsValue) AttrNames() []string { return l.node.net.watched }

func (l localsValue) Attr(name string) (starlark.Value, error) {
	if !slices.Contains(l.node.net.watched, name) {
		return nil, nil
	}
	return l.node.changingField(localPrefix + name)
}

// localOf returns the encoded value of a field that begins with localPrefix, and the program that can decode it.
func localOf(node *model.Node, field string) (string, *vm.Program) {
	state, ok := node.State.(interface{ standsAt() point })
	if !ok {
		return "", nil
	}
	p := state.standsAt()
	s := p.automaton.script
	index := slices.Index(s.watched, strings.TrimPrefix(field, localPrefix))
	return unpackStrings(p.locals)[index], s.program
}

// packStrings joins strings into one that can be compared, each after its length.
func packStrings(values []string) string {
	var packed []byte
	for _, value := range values {
		packed = binary.AppendUvarint(packed, uint64(len(value)))
		packed = append(packed, value...)
	}
	return string(packed)
}

func unpackStrings(packed string) []string {
	var values []string
	for packed != "" {
		head := packed[:min(len(packed), binary.MaxVarintLen32)]
		length, lengthSize := binary.Uvarint([]byte(head))
		end := lengthSize + int(length)
		values = append(values, packed[lengthSize:end])
		packed = packed[end:]
	}
	return values
}
