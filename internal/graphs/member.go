package graphs

// Has reports whether a simple graph belongs to the family, whatever its size.
func (f Family) Has(g Graph) bool {
	switch {
	case !g.IsConnected():
		return false
	case f.Name == "trees":
		return len(g.Edges) == g.Nodes-1
	case f.Name == "bridgeless":
		return !g.hasBridge()
	}
	return true
}

// HasSize reports whether the family has a graph of so many nodes. Every size beyond those that are generated has.
func (f Family) HasSize(nodes int) bool { return nodes > f.MaxNodes() || f.Counts[nodes-1] > 0 }
