package model

import (
	"fmt"
	"slices"
)

// Advise returns the network with the algorithm's advice, so that [Network.Knowledge] has each node's value.
// For an algorithm without advice, it returns the network itself.
func (a *Algorithm) Advise(net *Network) (advised *Network, err error) {
	if a.Advice == nil {
		return net, nil
	}
	defer func() {
		if cause := recover(); cause != nil {
			advised = nil
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	advice, err := a.Advice(net)
	if err != nil {
		return nil, err
	}
	if len(advice) != net.Size() {
		return nil, fmt.Errorf("its length is %d, but the number of nodes is %d: return one value for each node",
			len(advice), net.Size())
	}
	withAdvice := *net
	withAdvice.advice = slices.Clone(advice)
	return &withAdvice, nil
}

// openings returns each node's opening action. It works out the advice unless the network has it. If that fails,
// so does each node.
func (a *Algorithm) openings(net *Network) []Move {
	moves := make([]Move, net.Size())
	advised := net
	var err error
	if net.advice == nil {
		advised, err = a.Advise(net)
	}
	for v := range moves {
		if err != nil {
			moves[v] = failedMove("the advice cannot be computed: %v", err).normalized(net.Degree(v))
		} else {
			moves[v] = a.Opening(advised.Knowledge(v))
		}
	}
	return moves
}
