// Package model defines what cocheck checks: port-numbered networks, node
// automata, configurations, steps, and the shape of a claim about them.
//
// Everything here is written for clarity. The search in package checker is an
// optimisation of [Configuration.Steps] and [Configuration.Apply], and replays
// each of its counterexamples through them.
package model
