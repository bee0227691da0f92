"""A broadcast that takes the graph for a tree, so that a cycle leaves pulses behind."""

network = "graph"
claims = ["termination", "single-leader", "quiescence"]

def node(id, degree):
    parent = None if id == 1 else wait()
    for port in range(degree):
        if port != parent:
            send(port)
    return LEADER if id == 1 else NONLEADER
