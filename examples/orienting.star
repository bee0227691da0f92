"""Algorithm 3 of Frei, Gelles, Ghazy and Nolin (DISC 2024) with virtual IDs ID and ID+1, one pulse at a time."""

network = "ring"
claims = ["single-leader", "quiescence", "orientation", "max-id-wins"]

def decide(id):
    if max(received(0), received(1)) >= id + 1:
        leads = received(0) == id + 1 and received(1) < id + 1
        output(LEADER if leads else NONLEADER)
        orient(1 if received(0) > received(1) else 0)

def node(id):
    send(0)
    send(1)
    while True:
        port = wait()
        onward = 1 - port
        if received(port) != id + onward:
            send(onward)
        decide(id)

def pulses(net):
    return net.n * (2 * net.max_id + 1)
