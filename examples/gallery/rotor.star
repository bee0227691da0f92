"""The rotor-router walk (Priezzhev et al.; Yanovski, Wagner and Bruckstein). One pulse is the walker.

Each node sends it on by its ports in turn, so every port numbering is every order and start of the rotors.
The walker comes back to the leader again and again.
"""

network = "graph"
claims = []
symmetric = True
ALL = False  # a walker at every node

def node(leader, degree):
    rotor = 0
    if not (leader or ALL):
        wait()
    while True:
        send(rotor)
        rotor = (rotor + 1) % degree
        wait()

def repeatedly_home(net):
    return any([v.leader and sum(v.inbox) > 0 for v in net.nodes])
