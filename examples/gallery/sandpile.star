"""The abelian sandpile (Dhar; Bond and Levine). A pulse is a grain, and the leader is the sink.

Every other node starts one grain short of toppling, and the sink sends a grain on each edge: the burning test.
Whatever the order, every node then topples once, and the pile is as before.
"""

EXTRA = 0  # more grains at every node
network = "graph"
claims = ["quiescence", "unique-outcome"]

def node(leader, degree):
    if leader:
        for p in range(degree):
            send(p)
        while True:
            wait()
    grains = degree - 1 + EXTRA
    while True:
        while grains >= degree:
            grains -= degree
            for p in range(degree):
                send(p)
        output(grains)
        wait()
        grains += 1
