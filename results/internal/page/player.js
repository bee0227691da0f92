const byId = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString("en");

// snapshot is the configuration after so many steps, and so many extra rounds of a lasso's loop.
function snapshot(execution, time, rounds) {
  const { nodes, events, loop } = execution;
  const latest = [];
  const inbox = nodes.map((node) => node.peers.map(() => 0));
  const apply = (event, times) => {
    if (event.port >= 0) inbox[event.node][event.port] -= times;
    nodes[event.node].peers.forEach(([peer, port], own) => (inbox[peer][port] += times * event.sent[own]));
  };
  for (const event of events.slice(0, nodes.length + time)) {
    latest[event.node] = event;
    apply(event, 1);
  }
  if (rounds > 0) for (const event of events.slice(nodes.length + loop)) apply(event, rounds);
  const atEnd = nodes.length + time === events.length;
  const step = time > 0 ? events[nodes.length + time - 1] : null;
  return { time, rounds, latest, inbox, step, atEnd, blamed: atEnd ? execution.blamed : [] };
}

// reveal scrolls a pane, and never the page, until a stretch of its content is in view.
function reveal(pane, top, bottom) {
  if (top < pane.scrollTop) pane.scrollTop = top;
  else if (bottom > pane.scrollTop + pane.clientHeight) pane.scrollTop = bottom - pane.clientHeight;
}

class Narration {
  constructor(execution) {
    this.execution = execution;
  }

  show(now) {
    byId("story").textContent = now.step ? now.step.story : "Every node has done its opening action.";
    [byId("remark").className, byId("remark").textContent] = this.remark(now);
  }

  remark({ time, rounds, atEnd, inbox }) {
    const { complaint, loop, loopNote, final } = this.execution;
    if (atEnd && complaint) return ["bad", `✗ ${complaint}`];
    if (loop !== null && time > loop) return ["looping", `↻ Round ${rounds + 1} of the ${loopNote}.`];
    const inFlight = inbox.flat().reduce((sum, count) => sum + count, 0);
    const pulses = `${grouped(inFlight)} ${inFlight === 1 ? "pulse is" : "pulses are"} in flight.`;
    return ["faint", atEnd && final ? `${pulses} No step can change this configuration.` : pulses];
  }
}

// A Diagram adds a cursor to the drawing that came with the page.
class Diagram {
  constructor(figure, execution, seek) {
    this.rows = execution.events.slice(execution.nodes.length - 1).map((event) => event.y);
    this.rowHeight = 2 * this.rows[0];
    this.pane = figure.querySelector(".scroll");
    this.canvas = byId("rows").querySelector("svg");
    const { width, height } = (this.size = this.canvas.viewBox.baseVal);
    figure.classList.toggle("huge", width > 1250);
    this.future = svg(this.canvas, "rect", { id: "future", width, height });
    this.cursor = svg(this.canvas, "rect", { id: "cursor", x: 1, width: width - 2, height: this.rowHeight, rx: 4 });
    this.current = [];
    this.canvas.addEventListener("click", (click) => {
      const y = (click.clientY - this.canvas.getBoundingClientRect().top) / this.scale();
      seek(this.rows.findLastIndex((middle) => middle - this.rowHeight / 2 <= y));
    });
  }

  scale() {
    return this.canvas.getBoundingClientRect().width / this.size.width;
  }

  show({ time, atEnd }) {
    const top = this.rows[time] - this.rowHeight / 2;
    this.cursor.setAttribute("y", top);
    this.future.setAttribute("y", atEnd ? this.size.height : top + this.rowHeight);
    for (const pulse of this.current) pulse.classList.remove("current");
    this.current = this.canvas.querySelectorAll(`[data-step="${time}"]`);
    for (const pulse of this.current) pulse.classList.add("current");
    const bottom = atEnd ? this.size.height : top + 3 * this.rowHeight;
    reveal(this.pane, (top - 2 * this.rowHeight) * this.scale(), bottom * this.scale() + byId("columns").offsetHeight + 1);
  }
}

class Variables {
  constructor(figure, execution) {
    this.execution = execution;
    this.table = figure.querySelector("table");
    this.pane = figure.querySelector(".scroll");
  }

  show(now) {
    const titles = ["node", "ID", "output", "state", "incoming", "variables"];
    const rows = now.latest.map((event, v) => this.row(event, v, now));
    this.table.replaceChildren(html("tr", "", ...titles.map((title) => html("th", "", title))), ...rows);
    const acting = now.step && rows[now.step.node];
    if (acting) reveal(this.pane, acting.offsetTop - acting.offsetHeight, acting.offsetTop + acting.offsetHeight);
  }

  row(event, v, { step, inbox, blamed }) {
    const acts = event === step;
    const marked = (changed, text) => (acts && changed ? html("mark", "", text) : text);
    const incoming = inbox[v].flatMap((count, port) => (count ? [`${grouped(count)} on port ${port}`] : []));
    const variables = (event.variables ?? []).map(({ name, value, changed, old }) =>
      html("span", "variable", marked(changed, acts && old ? `${name}: ${old} → ${value}` : `${name}: ${value}`), " "));
    const cells = [
      [`${acts ? "▸ " : ""}${v}${blamed.includes(v) ? " ✗" : ""}`], [this.execution.nodes[v].id],
      [marked(event.decides, shorten(event.output, 30))], [marked(event.state !== "running", event.state)],
      [incoming.join(", ")], variables,
    ];
    return html("tr", `${acts ? "acting" : ""} ${blamed.includes(v) ? "blamed" : ""}`, ...cells.map((cell) => html("td", "", ...cell)));
  }
}

// A Script shows the file in which the acting node stopped, with each node beside its line.
class Script {
  constructor(figure, execution) {
    this.figure = figure;
    this.files = execution.files;
    figure.hidden = this.files.length === 0;
  }

  show({ latest, step }) {
    if (this.figure.hidden) return;
    const followed = step ?? latest[0];
    const at = followed.file ?? 0;
    const { path, lines } = this.files[at];
    const rows = lines.map((line, i) => {
      const here = latest.filter((event) => (event.file ?? 0) === at && event.line === i + 1);
      const nodes = here.map((event) => event.node).join(",");
      const cells = [nodes && shorten(`node ${nodes}`, 16), i + 1, line].map((text) => html("td", "", text));
      return html("tr", here.includes(followed) ? "current" : "", ...cells);
    });
    this.figure.querySelector("table").replaceChildren(...rows);
    this.figure.querySelector("figcaption").textContent =
      followed.line ? `${path}: node ${followed.node} stopped at line ${followed.line}` : `${path}: node ${followed.node} has ended`;
    const row = rows[followed.line - 1];
    if (row) reveal(this.figure.querySelector(".scroll"), row.offsetTop - 3 * row.offsetHeight, row.offsetTop + 4 * row.offsetHeight);
  }
}

class Player {
  constructor(execution) {
    this.execution = execution;
    this.steps = execution.events.length - execution.nodes.length;
    this.views = [
      new Narration(execution), new Network(byId("network"), execution),
      new Diagram(byId("diagram"), execution, (time) => this.seek(time)),
      new Variables(byId("variables"), execution), new Script(byId("script"), execution),
    ];
    byId("slider").max = this.steps;
    this.listen();
    // A counterexample opens where it goes wrong.
    this.seek(execution.complaint ? this.steps : 0);
  }

  listen() {
    const actions = {
      first: () => this.seek(0), back: () => this.seek(this.time - 1), play: () => this.toggle(),
      next: () => this.seek(this.time + 1), last: () => this.seek(this.steps),
    };
    for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);
    byId("slider").addEventListener("input", () => this.seek(byId("slider").valueAsNumber));
    const keys = { Home: actions.first, ArrowLeft: actions.back, " ": actions.play, ArrowRight: actions.next, End: actions.last };
    document.addEventListener("keydown", (press) => {
      const pressesControl = press.key === " " && press.target.matches("button, summary");
      if (!keys[press.key] || pressesControl || press.altKey || press.ctrlKey || press.metaKey) return;
      press.preventDefault();
      keys[press.key]();
    });
  }

  seek(time) {
    this.pause();
    this.show(Math.max(0, Math.min(this.steps, time)), 0);
  }

  show(time, rounds) {
    [this.time, this.rounds] = [time, rounds];
    byId("slider").value = time;
    byId("position").textContent = `step ${grouped(time)} of ${grouped(this.steps)}`;
    const now = snapshot(this.execution, time, rounds);
    for (const view of this.views) view.show(now);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    byId("play").textContent = "Play";
  }

  toggle() {
    if (this.timer) return this.pause();
    if (this.time === this.steps) this.show(0, 0);
    byId("play").textContent = "Pause";
    this.timer = setInterval(() => this.advance(), Math.max(60, Math.min(800, 40000 / this.steps)));
  }

  // advance goes round a lasso's loop for as long as it plays.
  advance() {
    const { loop } = this.execution;
    if (this.time < this.steps) this.show(this.time + 1, this.rounds);
    else if (loop !== null) this.show(loop + 1, this.rounds + 1);
    if (this.time === this.steps && loop === null) this.pause();
  }
}

new Player(JSON.parse(byId("execution").textContent));
