"""compose.star with an election whose leader is not last, so that the OR begins while others still elect."""

load("../compose.star", "claims", "finally_agreement", "inputs", "symmetric", "then_or")
load("early.star", elect = "node")

def node(id, input):
    return then_or(elect(id), input)
