// Package diagram holds huge sets of integer vectors as multi-valued decision
// diagrams, and computes what a set of rules reaches from them by saturation
// (Ciardo, Lüttgen and Siminiceanu, 2001).
//
// Each entry of a vector is a variable, and the nodes that decide one variable are a layer.
// Variable 0 is on top. A node has an edge to the next layer for each value that its
// variable can take, and each path from the root to the terminal node spells one vector.
// For example, the set {(0, 5), (0, 7), (1, 5), (1, 7), (2, 5)} has three nodes:
//
//	variable 0    root: 0 → A, 1 → A, 2 → B
//	variable 1    A: 5, 7        B: 5
//
// A node is its edges, sorted by value, and no two nodes of a layer are equal,
// so two sets are equal exactly when their roots are.
//
// Edges also have weights, whose sum along a path is the weight of that vector.
// In a plain set they are all zero. Otherwise a union keeps the lesser weight of
// each vector, which makes saturation compute distances (Ciardo and Siminiceanu,
// 2002). The lightest edge of each node weighs zero, so nodes stay unique.
//
// All work happens inside [Forest.Run], which returns the reason if it had to
// stop. A Forest and its sets are for one goroutine.
package diagram
