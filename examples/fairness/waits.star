"""Fairness makes this terminate: the node waits on both ports, so each is owed its pulse."""

claims = ["termination"]

def node():
    send(0)
    send(1)
    while wait() == 0:
        send(1)
