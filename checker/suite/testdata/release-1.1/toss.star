network = "graph"
claims = ["termination"]
SIDES = 2

def node(leader):
    return choose(range(SIDES)) if leader else 0

def chance_zeros(net):
    return all([v.output == 0 for v in net.nodes])

def eventually_done(net):
    return all([v.terminated for v in net.nodes])
