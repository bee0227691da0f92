"""The node with ID 1 tells all others its input."""

inputs = [0, 1, 2]
claims = ["no-delivery-after-termination", "quiescence", "termination"]

def node(id, input):
    if id == 1:
        send_cw(input)
        send_ccw()
        for _ in range(input):
            wait_cw()
        wait_ccw()
        return input
    count = 0
    while wait() == 0:
        count += 1
        send_cw()
    send_ccw()
    return count

def assume(net):
    return net.min_id == 1

def finally_told(net):
    secret = [v.input for v in net.nodes if v.id == 1][0]
    return all([v.output == secret for v in net.nodes])
