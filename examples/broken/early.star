"""Algorithm 2 with a farewell: still quiescently terminating, but the leader is no longer last."""

load("../terminating.star", "claims", elect = "node")

def node(id):
    outcome = elect(id)
    # Every node greets its clockwise neighbour, and waits to be greeted.
    send_cw()
    wait()
    return outcome
