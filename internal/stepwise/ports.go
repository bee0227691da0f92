package stepwise

// IgnoringPorts takes a function from [Predicate], [Bound] or [Assumption], and promises that it cannot tell port
// numberings apart. It may read each node's output and whether a pulse is pending anywhere at the node. It may not
// read a local state, the clockwise port, or anything by the number of a port.
func IgnoringPorts[F Function](function F) F {
	attachmentOf(function).ignoresPorts = true
	return function
}

// IgnoresPorts reports whether a function has the promise of [IgnoringPorts].
func IgnoresPorts[F Function](function F) bool { return attachmentOf(function).ignoresPorts }
