"""The terminating election, then the OR of the input bits, started by the leader.

Pulses carry no tag, so this works only because the election leaves none behind
and its leader is the last to finish.
"""

load("or.star", "claims", "finally_agreement", "inputs", compute_or = "node", or_pulses = "pulses")
load("terminating.star", elect = "node", election_pulses = "pulses")

symmetric = True

def then_or(outcome, input):
    # In or.star, ID 1 leads.
    return compute_or(1 if outcome == LEADER else 2, input)

def node(id, input):
    return then_or(elect(id), input)

def pulses(net):
    return election_pulses(net) + or_pulses(net)
