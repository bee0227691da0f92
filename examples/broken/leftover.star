"""Algorithm 2 with a mistake: the leader relays the last pulse instead of absorbing it."""

load("../terminating.star", "claims", elect = "node")

def node(id):
    outcome = elect(id)
    if outcome == LEADER:
        send_ccw()
    return outcome
