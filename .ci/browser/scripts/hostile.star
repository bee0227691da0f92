"""</script><script>window.hacked = true</script> <!-- and \\end{document}"""

inputs = ["<b>&amp;", "\\bye%$#_^~{"]
claims = ["no-error"]

def node(input):
    größe = "</script><img src=x onerror='window.hacked=true'>"
    ρ = "é中😀 ]]>"
    send_cw()
    output(input)
    wait()
    ρ += "\\input{x}"
    send(1, 5000000)
    wait()
    fail(größe + ρ)
