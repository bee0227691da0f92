"""An echo wave whose only flaw is that the leader need not be last.

A node answers its parent before its last pulse has come.
"""

network = "graph"
claims = ["single-leader", "no-delivery-after-termination", "quiescence", "termination", "leader-last"]

def node(leader, degree):
    if leader:
        for port in range(degree):
            send(port)
        for _ in range(degree):
            wait()
        return LEADER
    parent = wait()
    for port in range(degree):
        if port != parent:
            send(port)
    for _ in range(degree - 2):
        wait()
    send(parent)
    if degree > 1:
        wait()
    return NONLEADER
