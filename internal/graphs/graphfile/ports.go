package graphfile

import (
	"slices"
	"strings"
)

// This file has the rules for attributes whose names speak of ports. Each is read or refused, since ignoring one
// would give another network.

// isPortName reports whether the name of an attribute speaks of a port.
func isPortName(name string) bool {
	return strings.Contains(strings.ToLower(name), "port") && portWord().MatchString(name)
}

// endOfPort returns 0 for a name such as source_port, and 1 for one such as targetPort.
func endOfPort(name string) (side int, isClear bool) {
	end := strings.Replace(foldName(name), "port", "", 1)
	for _, pair := range endNames {
		if side := slices.Index(pair[:], end); side >= 0 {
			return side, true
		}
	}
	return 0, false
}

const portCure = "write a table with the columns source,target,port_source,port_target"

// unclearPort is the error for an attribute that cannot be given to an end of an edge.
func unclearPort(line int, name string) error {
	return errorAt(line, "it is not clear whose port %.40q is: "+portCure+", or remove it", name)
}

// swappedPort is the error for a port among the attributes of an undirected edge.
func swappedPort(line int, name string) error {
	return errorAt(line, "it is not clear whose port %.40q is, "+
		"since NetworkX may swap the ends of an undirected edge: "+portCure, name)
}

// setPort gives one end of the edge the port that an attribute names.
func (e *sourceEdge) setPort(name, value string) error {
	side, isClear := endOfPort(name)
	value = visible(value)
	if !isClear || e.ports[side] != "" && e.ports[side] != value {
		return unclearPort(e.line, name)
	}
	if value == "" {
		return errorAt(e.line, "%.40q is empty: give both ports of every edge, or none", name)
	}
	e.ports[side] = value
	return nil
}

// refusePortsInDict refuses a printed dict such as {'port_source': 2}.
func refusePortsInDict(dict string, line int) error {
	if name, found := portInDict(dict); found {
		return swappedPort(line, name)
	}
	return nil
}

// portInDict finds a key in quotes that speaks of a port, at any depth of a dict or of JSON.
func portInDict(dict string) (name string, found bool) {
	for before := range strings.SplitAfterSeq(dict, ":") {
		before, isKey := strings.CutSuffix(before, ":")
		before = strings.TrimSpace(before)
		if !isKey || !strings.HasSuffix(before, `"`) && !strings.HasSuffix(before, "'") {
			continue
		}
		unclosed := before[:len(before)-1]
		name := unclosed[strings.LastIndexAny(unclosed, `"'`)+1:]
		if isPortName(name) {
			return name, true
		}
	}
	return "", false
}
