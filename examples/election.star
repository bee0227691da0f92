claims = ["single-leader", "max-id-wins", "quiescence"]

def node(id):
    send_cw()
    while True:
        wait_cw()
        if received_cw() == id:
            output(LEADER)
        else:
            output(NONLEADER)
            send_cw()
