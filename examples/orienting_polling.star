"""Algorithm 3 with virtual IDs ID and ID+1, polling as printed: one pass may consume from both ports."""

load("orienting.star", "claims", "decide", "network", "pulses")

def node(id):
    for i in [0, 1]:
        send(i)
    while True:
        for i in [0, 1]:
            if recv(1 - i) and received(1 - i) != id + i:
                send(i)
        decide(id)
