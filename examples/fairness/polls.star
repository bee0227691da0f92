"""This may run for ever: while port 0 is busy the node never polls port 1, which is then owed nothing."""

claims = ["termination"]

def node():
    send(0)
    send(1)
    while True:
        if recv(0):
            send(1)
        elif recv(1):
            return
