"""The echo wave, in which each node outputs the port of its parent.

It has one final configuration for each spanning tree.
"""

network = "graph"
claims = ["no-delivery-after-termination", "quiescence", "termination"]

def node(leader, degree):
    parent = None if leader else wait()
    for port in range(degree):
        if port != parent:
            send(port)
    for _ in range(degree if leader else degree - 1):
        wait()
    if leader:
        return "root"
    send(parent)
    return parent
