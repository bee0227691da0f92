"""Token passing and unary broadcast along a Robbins cycle, on any 2-edge-connected graph.

After Censor-Hillel, Cohen, Gelles and Sela (PODC 2022). This is a reconstruction.

A Robbins cycle is a closed walk that uses no edge in both directions. Each node is told, for each of its visits by the
cycle, the ports by which that comes and goes. Node 0 starts with the token. A node whose input is not 0 has that number
to broadcast, and each node outputs the sum of what it has heard.
"""

network = "graph"
inputs = [0, 1]
claims = ["quiescence"]

def orientation(edges):
    """Directs each edge as a depth-first search first meets it. Without a bridge, each node then reaches each other."""
    arcs, seen = [], [0]
    def visit(v):
        for a, b in edges:
            w = a + b - v
            if v in (a, b) and (w, v) not in arcs:
                arcs.append((v, w))
                if w not in seen:
                    seen.append(w)
                    visit(w)
    visit(0)
    return arcs

def path(arcs, start, end):
    """The nodes after start on a shortest directed path."""
    paths, seen = [[start]], [start]
    while paths:
        nodes = paths.pop(0)
        if nodes[-1] == end:
            return nodes[1:]
        for a, b in arcs:
            if a == nodes[-1] and b not in seen:
                seen.append(b)
                paths.append(nodes + [b])
    fail("the graph has a bridge, and so no Robbins cycle")

def robbins_cycle(edges):
    """The nodes of a closed walk from node 0 over all edges."""
    arcs = orientation(edges)
    walk = [0]
    for a, b in arcs:
        if (a, b) not in zip(walk, walk[1:]):
            walk += path(arcs, walk[-1], a) + [b]
    return (walk + path(arcs, walk[-1], 0))[:-1]

def advice(net):
    walk = robbins_cycle(net.edges)
    visits = [[] for _ in net.nodes]
    for j, v in enumerate(walk):
        neighbours = net.nodes[v].neighbours
        visits[v].append((neighbours.index(walk[j - 1]), neighbours.index(walk[(j + 1) % len(walk)])))
    return [(v == 0, visits[v]) for v in range(net.n)]

def request(visits, wants_token):
    """One pulse on each step of the cycle asks for the token."""
    due = sorted([entry for entry, _ in visits])
    if not wants_token:
        due.remove(wait(*due))
    for _, way_on in visits:
        send(way_on)
    while due:
        due.remove(wait(*due))

def speak(visits, number):
    """Sends that many pulses round the cycle, one at a time, and then one the other way round."""
    k = len(visits)
    for j in range(number * k):
        send(visits[j % k][1])
        wait(visits[(j + 1) % k][0])
    for j in reversed(range(k)):
        send(visits[(j + 1) % k][0])
        wait(visits[j][1])

def listen(visits):
    """Relays a message whose first pulse has arrived, and returns its number."""
    number, port = 0, visits[0][0]
    while port == visits[0][0]:
        send(visits[0][1])
        for entry, way_on in visits[1:]:
            wait(entry)
            send(way_on)
        number += 1
        port = wait(visits[0][0], visits[-1][1])
    send(visits[-1][0])
    for entry, way_on in reversed(visits[:-1]):
        wait(way_on)
        send(entry)
    return number

def node(input, advice):
    # The visits are kept in the order of the cycle, beginning where the token is.
    has_token, visits = advice
    unsent, heard = input, 0
    while True:
        output(heard)
        request(visits, unsent > 0)

        # The token travels against the cycle to the first node that wants it.
        if has_token:
            send(visits[0][0])
        has_token = False
        while not has_token:
            # Anything but the token is the first pulse of a message.
            if wait(visits[-1][1], visits[0][0]) != visits[-1][1]:
                break
            visits = visits[-1:] + visits[:-1]
            has_token = unsent > 0
            if not has_token:
                send(visits[0][0])

        if has_token:
            speak(visits, unsent)
            heard += unsent
            unsent = 0
        else:
            heard += listen(visits)

def finally_all_heard(net):
    """Every node has heard every message once."""
    total = sum([v.input for v in net.nodes])
    return all([v.output == total for v in net.nodes])
