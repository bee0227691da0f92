"""Each node greets its neighbours and waits for their greetings."""

network = "graph"
inputs = ["quiet", "loud"]
claims = ["quiescence", "termination"]
EXTRA = 0

def node(input, degree):
    for port in range(degree):
        send(port, 1 + EXTRA if input == "loud" else 1)
    for port in range(degree):
        wait(port)
