"use strict";

// Text only ever enters the page as a text node.
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

function svg(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const shorten = (text, most) => ([...text].length > most ? [...text].slice(0, most - 1).join("") + "…" : text);

// A Network draws the nodes on a circle, clockwise from the top.
class Network {
  static nodeRadius = 19;

  constructor(figure, execution) {
    this.execution = execution;
    this.canvas = figure.querySelector("svg");
    const count = execution.nodes.length;
    this.radius = execution.ring ? Math.max(count <= 2 ? 75 : 100, count * 17) : Math.max(120, count * 24);
    // A large ring is shrunk to fit, so its captions start out larger.
    this.crowded = count > 8;
    figure.classList.toggle("crowded", this.crowded);
    this.angles = execution.nodes.map((_, v) => (2 * Math.PI * v) / count - (count === 2 ? Math.PI : Math.PI / 2));
    this.ports = execution.nodes.map(() => []);
    this.layers = { edges: svg(this.canvas, "g"), marks: svg(this.canvas, "g"), nodes: svg(this.canvas, "g") };
    this.drawEdges();
    this.nodes = execution.nodes.map((node, v) => this.drawNode(node, v));
    this.frame();
    figure.querySelector("figcaption").textContent = this.key();
  }

  // frame fits the view to the drawing with long captions, so that it stays still from step to step.
  frame() {
    for (const { output, state } of this.nodes) [output.textContent, state.textContent] = ["W".repeat(7), "W"];
    const { x, y, width, height } = this.canvas.getBBox();
    this.canvas.setAttribute("viewBox", `${x - 10} ${y - 10} ${width + 20} ${height + 20}`);
    this.canvas.style.maxWidth = `${1.3 * (width + 20)}px`;
  }

  key() {
    const oriented = this.execution.events.some((event) => event.clockwise !== undefined);
    return "Nodes show their IDs, and are square once terminated. Arrows count the pulses on each link. Small digits are ports" +
      (oriented ? "; a filled one is what its node calls clockwise." : ".");
  }

  at(angle, radius = this.radius) {
    return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  }

  drawEdges() {
    const parallel = new Map();
    this.execution.nodes.forEach((node, v) => node.peers.forEach(([w, back], port) => {
      if (this.execution.ring ? port !== node.next : w < v || (w === v && back < port)) return;
      const earlier = parallel.get(`${v} ${w}`) ?? 0;
      parallel.set(`${v} ${w}`, earlier + 1);
      const d = this.execution.ring ? this.arc(v) : v === w ? this.selfLoop(v, earlier) : this.chord(v, w, earlier);
      const edge = svg(this.layers.edges, "path", { class: "edge", d });
      this.drawPort(w, back, edge, true);
      this.drawPort(v, port, edge, false);
    }));
  }

  // An arc comes in two halves, so that it can be the whole circle.
  arc(v) {
    const [start, middle, end] = [0, 1, 2].map((half) => this.at(this.angles[v] + (half * Math.PI) / this.angles.length));
    const to = (point) => `A${this.radius} ${this.radius} 0 0 1 ${point.x} ${point.y}`;
    return `M${start.x} ${start.y}${to(middle)}${to(end)}`;
  }

  chord(v, w, earlier) {
    const [a, b] = [this.at(this.angles[v]), this.at(this.angles[w])];
    const bend = (Math.ceil(earlier / 2) * (earlier % 2 ? 110 : -110)) / Math.hypot(b.x - a.x, b.y - a.y);
    return `M${a.x} ${a.y}Q${(a.x + b.x) / 2 + (a.y - b.y) * bend} ${(a.y + b.y) / 2 + (b.x - a.x) * bend} ${b.x} ${b.y}`;
  }

  selfLoop(v, earlier) {
    const home = this.at(this.angles[v]);
    const [a, b] = [-0.75, 0.75].map((turn) => this.at(this.angles[v] + turn, 130 + 50 * earlier));
    return `M${home.x} ${home.y}c${a.x} ${a.y} ${b.x} ${b.y} 0 0`;
  }

  // drawPort labels one end of an edge, and prepares the arrow for the pulses that travel toward it.
  drawPort(v, port, edge, isEnd) {
    const length = edge.getTotalLength();
    const before = (distance) => edge.getPointAtLength(isEnd ? length - distance : distance);
    const spot = before(Network.nodeRadius + (this.execution.ring ? 14 : 18));
    const label = svg(this.layers.marks, "g", { class: "port", transform: `translate(${spot.x} ${spot.y})` });
    svg(label, "circle", { r: 7 });
    svg(label, "text", {}, port);

    const distance = this.execution.ring ? Math.min(length / 2, 85) : Math.min(length / 2, 74);
    const [here, ahead] = [before(distance), before(distance - 1)];
    const heading = Math.atan2(ahead.y - here.y, ahead.x - here.x);
    const pulses = svg(this.layers.marks, "g", {
      class: this.execution.ring && !isEnd ? "pulses ccw" : "pulses",
      transform: `translate(${here.x + 14 * Math.sin(heading)} ${here.y - 14 * Math.cos(heading)})`,
      "data-to": `${v}:${port}`,
    });
    svg(pulses, "path", { d: "M-17 -7.5H6V-12L22 0L6 12V7.5H-17Z", transform: `rotate(${(heading * 180) / Math.PI})` });
    this.ports[v][port] = { edge, label, pulses, count: svg(pulses, "text") };
  }

  drawNode(node, v) {
    const r = Network.nodeRadius;
    const centre = this.at(this.angles[v]);
    const group = svg(this.layers.nodes, "g", { transform: `translate(${centre.x} ${centre.y})`, "data-node": v });
    const square = (name, half) => svg(group, "rect", { class: name, x: -half, y: -half, width: 2 * half, height: 2 * half });
    const [halo, body] = [square("halo", r + 5), square("body", r)];
    const id = String(node.id);
    svg(group, "text", { class: id.length > 4 ? "id long" : "id" }, shorten(id, 7));
    const [cos, sin] = [Math.cos(this.angles[v]), Math.sin(this.angles[v])];
    const stretch = 1 / Math.max(Math.abs(cos), Math.abs(sin)) ** 0.6;
    const [across, down] = this.crowded ? [80, 46] : [74, 52];
    const clearance = node.peers.some(([peer]) => peer === v) && !this.execution.ring ? 62 : 0;
    const caption = (name, line) => svg(group, "text", {
      class: `caption ${name}`,
      x: (across * stretch + clearance) * cos,
      y: (down * stretch + clearance) * sin + (this.crowded ? 17 * (line + 0.5) : 14 * line),
    });
    const shift = node.input && sin > 0.1 ? 1 : 0;
    caption("name", shift - (node.input ? 2 : 1)).textContent = `node ${v}`;
    if (node.input) caption("name", shift - 1).textContent = shorten(`input ${node.input}`, 13);
    return { group, halo, body, output: caption("output", shift), state: caption("state", shift + 1) };
  }

  show({ latest, inbox, step, blamed }) {
    for (const edge of this.layers.edges.children) edge.classList.remove("used");
    if (step && step.port >= 0) this.ports[step.node][step.port].edge.classList.add("used");
    latest.forEach((event, v) => {
      const { group, halo, body, output, state } = this.nodes[v];
      const leads = event.output === "LEADER";
      group.classList.toggle("leader", leads);
      group.classList.toggle("acting", event === step);
      group.classList.toggle("blamed", blamed.includes(v));
      for (const shape of [halo, body]) shape.setAttribute("rx", event.state === "running" ? 100 : 2);
      output.textContent = (leads ? "★ " : "") + shorten(event.output, 11);
      state.textContent = event.state === "running" || this.crowded ? "" : event.state;
      this.ports[v].forEach(({ label, pulses, count }, port) => {
        label.classList.toggle("named", event.clockwise === port);
        pulses.setAttribute("visibility", inbox[v][port] ? "visible" : "hidden");
        count.textContent = Network.brief.format(inbox[v][port]);
      });
    });
  }

  static brief = new Intl.NumberFormat("en", { notation: "compact" });
}

