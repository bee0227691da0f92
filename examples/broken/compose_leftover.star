"""compose.star with an election that leaves a pulse behind, which the OR takes for one of its own."""

load("../compose.star", "claims", "finally_agreement", "inputs", "symmetric", "then_or")
load("leftover.star", elect = "node")

def node(id, input):
    return then_or(elect(id), input)
