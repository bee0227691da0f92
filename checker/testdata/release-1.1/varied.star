# With DIVISOR = 2 and the ID 3, this asks whether 1.5 is in range(4). It is not.
claims = []
DIVISOR = 1

def node(id):
    return id == 1 or id / DIVISOR in range(id + 1)

def finally_whole(net):
    return net.nodes[0].output
