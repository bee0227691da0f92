"""Elects the largest ID on an oriented ring. The nodes fall silent but never terminate."""

claims = ["single-leader", "max-id-wins", "quiescence"]

# A constant can be changed from outside. Try --param ABSORB=False.
ABSORB = True

# Every node runs this. It passes each pulse on, except number `id`.
def node(id):
    count = 0
    send_cw()
    while True:
        wait_cw()
        count += 1
        output(LEADER if count == id else NONLEADER)
        if count != id or not ABSORB:
            send_cw()

# No execution may send more pulses than this.
def pulses(net):
    return net.n * net.max_id
