"""Algorithm 1 of Frei, Gelles, Ghazy and Nolin (DISC 2024), line by line, polling as printed."""

claims = ["single-leader", "quiescence", "max-id-wins"]

def node(id):
    send_cw()
    while True:
        if recv_cw():
            if received_cw() == id:
                output(LEADER)
            else:
                output(NONLEADER)
                send_cw()

def pulses(net):
    return net.n * net.max_id
