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

// IgnoringPlaces is like [IgnoringPorts]. It promises that a function gives the same on a network however the
// IDs, flips, inputs and the leader are moved among its nodes.
func IgnoringPlaces[F Function](function F) F {
	attachmentOf(function).ignoresPlaces = true
	return function
}

// IgnoresPlaces reports whether a function has the promise of [IgnoringPlaces].
func IgnoresPlaces[F Function](function F) bool { return attachmentOf(function).ignoresPlaces }
