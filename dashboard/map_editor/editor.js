// The map that is drawn on. It shows each gesture at once and sends it to component.py, which
// answers with the site as it then is. Users' names only ever go into the page as text.

const OUTLINE = "Click each corner and then the first again, or drag a rectangle.";
const TOOLS = {
  select: { label: "Select", hint: "Click to select, drag to move. Drag the ground to pan, scroll to zoom." },
  "site boundary": { label: "Boundary", hint: OUTLINE, corners: 3 },
  building: { label: "Building", hint: OUTLINE, corners: 3, repeats: true },
  obstacle: { label: "Neighbour", hint: `A standing building or obstacle. ${OUTLINE}`, corners: 2 },
  "no-load zone": { label: "No loads", hint: `Such as a road. ${OUTLINE}`, corners: 2 },
  "no-oversail zone": { label: "No oversail", hint: `Such as a railway. ${OUTLINE}`, corners: 2 },
  gate: { label: "Gate", hint: "Click where lorries stand to be unloaded.", kind: "supply_points" },
  yard: { label: "Yard", hint: "Click where material is laid down.", kind: "supply_points" },
  crane: { label: "Crane", hint: "Click where a crane could stand.", kind: "locations" },
  scale: {
    label: "Scale",
    steps: ["Click one end of a distance that you know. The longer, the better.", "Click its other end."],
  },
  align: {
    label: "Align",
    steps: [
      "Click a spot on the site plan.",
      "Click where it belongs among the outlines.",
      "Click a second spot on the site plan, far from the first.",
      "Click where that one belongs.",
    ],
  },
};
const SNAP = 8; // pixels
const DRAG = 5;
const RESEND_MS = 4000;
const MARKS = {
  supply_points: "m-7-7h14v14h-14z",
  locations: "m0-7 7 7-7 7-7-7z",
  demand_points: "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
};

const same = (a, b) => Boolean(a && b) && a[0] === b[0] && a[1] === b[1];
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const middle = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const rectangle = (a, b) => [a, [b[0], a[1]], b, [a[0], b[1]]];
const metres = (length) => `${Number(length.toFixed(1))} m`;

function roundLength(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map((n) => n * power).find((length) => length >= least);
}

function add(parent, tag, attributes = {}, text = "") {
  const inSvg = tag === "svg" || parent instanceof SVGElement;
  const made = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  set(made, attributes).textContent = text;
  return parent.appendChild(made);
}

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

class Editor {
  constructor(parent) {
    this.sender = Math.random().toString(36).slice(2);
    this.count = 0;
    this.root = add(parent, "div", { class: "editor", tabindex: 0 });
    const tools = add(this.root, "div", { class: "tools" });
    this.buttons = Object.fromEntries(
      Object.entries(TOOLS).map(([name, tool]) => [name, this.button(tools, tool.label, () => this.use(name))]),
    );
    this.svg = add(this.root, "svg", { role: "img", "aria-label": "Map of the site, to draw on" });
    this.image = add(this.svg, "image", { preserveAspectRatio: "none" });
    this.scene = add(this.svg, "g");
    this.overlay = add(this.svg, "g");
    const foot = add(this.root, "div", { class: "foot" });
    this.hint = add(foot, "span", { class: "hint", role: "status" });
    this.finishButton = this.button(foot, "Finish", () => this.finish());
    this.deleteButton = this.button(foot, "Delete", () => this.remove());
    this.undoButton = this.button(foot, "Undo", () => this.undo());
    this.button(foot, "−", () => this.zoom(1 / 1.4)).title = "Zoom out";
    this.button(foot, "+", () => this.zoom(1.4)).title = "Zoom in";
    this.button(foot, "Fit", () => this.fit());
    this.ruler = document.createElement("canvas").getContext("2d");

    this.svg.onpointerdown = (event) => this.press(event);
    this.svg.onpointermove = (event) => this.slide(event);
    this.svg.onpointerup = (event) => this.release(event);
    this.svg.onpointercancel = () => ((this.drag = null), this.draw());
    this.svg.onpointerleave = () => ((this.cursor = null), this.drawDraft());
    this.svg.ondblclick = (event) => this.doubleClick(event);
    this.svg.oncontextmenu = (event) => event.preventDefault();
    this.svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-120, Math.min(120, event.deltaY)) / 500), this.pixelOf(event));
    }, { passive: false });
    this.root.onkeydown = (event) => this.key(event);
    new ResizeObserver(() => (this.touched ? this.draw() : this.fit())).observe(this.svg);
  }

  button(parent, label, action) {
    return Object.assign(add(parent, "button", { type: "button" }, label), { onclick: action });
  }

  // To and from the server

  update(data, trigger) {
    const old = this.data;
    const newJob = old?.job !== data.job;
    Object.assign(this, { data, trigger });
    this.waiting = newJob ? [] : this.waiting.filter((one) => one.number > (data.done[this.sender] ?? 0));
    const placing = (image) => JSON.stringify(image && [image.west, image.north, image.width, image.scaled]);
    if (data.image?.data_uri !== old?.image?.data_uri) set(this.image, { href: data.image?.data_uri ?? "" });
    if (newJob || placing(old.image) !== placing(data.image)) {
      this.draft = [];
      this.tool = data.image?.scaled === false ? "scale" : data.things.length ? "select" : "site boundary";
      this.fit();
    }
    this.draw();
  }

  send(gesture) {
    this.waiting.push({ ...gesture, number: ++this.count });
    this.resend();
    this.draw();
  }

  resend() {
    clearTimeout(this.timer);
    if (!this.waiting.length || !this.root.isConnected) return;
    this.trigger("gestures", { job: this.data.job, sender: this.sender, gestures: [...this.waiting] });
    this.timer = setTimeout(() => this.resend(), RESEND_MS);
  }

  // The site as it will be once the server has caught up.
  get things() {
    let things = this.data.things;
    for (const { action, thing, tool, points } of [...this.waiting, this.drag?.gesture ?? {}]) {
      if (action === "add") things = [...things, { kind: TOOLS[tool].kind ?? tool, points }];
      if (action === "delete") things = things.filter((one) => !same(one.id, thing));
      if (action === "move") things = things.map((one) => (same(one.id, thing) ? { ...one, points, label: null } : one));
    }
    return things;
  }

  get selected() {
    const last = this.drag?.gesture ?? this.waiting.at(-1);
    return this.things.find((one) => same(one.id, last ? last.thing : this.data.selected));
  }

  // The view: `centre` in metres, `scale` in pixels a metre

  get size() {
    return [this.svg.clientWidth, this.svg.clientHeight];
  }

  toPixel([x, y]) {
    const [across, down] = this.box;
    return [across / 2 + (x - this.centre[0]) * this.scale, down / 2 - (y - this.centre[1]) * this.scale];
  }

  toSite([x, y]) {
    const [across, down] = this.box;
    return [this.centre[0] + (x - across / 2) / this.scale, this.centre[1] - (y - down / 2) / this.scale];
  }

  pixelOf(event) {
    const { left, top } = this.svg.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  fit() {
    const { image } = this.data;
    let points = this.things.flatMap((one) => one.points);
    if (image && (!image.scaled || points.length < 3)) {
      points.push([image.west, image.north], [image.west + image.width, image.north - image.height]);
    } else if (points.length < 3) {
      points = (points.length ? points : [[62, 35]]).flatMap(([x, y]) => [[x - 88, y - 55], [x + 88, y + 55]]);
    }
    const [low, high] = [Math.min, Math.max].map((most) => [0, 1].map((n) => points.reduce((a, p) => most(a, p[n]), points[0][n])));
    this.centre = middle(low, high);
    this.scale = Math.min(...[0, 1].map((n) => Math.max(this.size[n] - 70, 50) / Math.max(high[n] - low[n], 20)));
    this.touched = false;
    this.draw();
  }

  zoom(factor, pixel = this.box.map((n) => n / 2)) {
    const held = this.toSite(pixel);
    this.scale = Math.max(0.02, Math.min(200, this.scale * factor));
    this.panTo(held, pixel);
  }

  panTo(point, pixel) {
    const there = this.toSite(pixel);
    this.centre = [0, 1].map((n) => this.centre[n] + point[n] - there[n]);
    this.touched = true;
    this.draw();
  }

  rounded(point) {
    const steps = this.scale > 8 || this.data.image ? 10 : 2; // in a metre
    return point.map((value) => Math.round(value * steps) / steps);
  }

  // To a corner nearby, or else square to one of `neighbours`. Alt turns that off.
  snapped(event, neighbours = [], except = null) {
    const point = this.toSite(this.pixelOf(event));
    const onImage = this.tool === "scale" || (this.tool === "align" && this.draft.length % 2 === 0);
    if (onImage) return point;
    if (event.altKey || TOOLS[this.tool].kind) return this.rounded(point);
    const others = this.things.filter((one) => (one.points.length > 1 || this.tool === "align") && !same(one.id, except));
    const near = others.flatMap((one) => one.points).filter((corner) => apart(corner, point) * this.scale < SNAP);
    if (near.length) return near.reduce((a, b) => (apart(a, point) <= apart(b, point) ? a : b));
    return this.rounded(point).map(
      (value, n) => neighbours.find((other) => Math.abs(other[n] - value) * this.scale < SNAP / 2)?.[n] ?? value,
    );
  }

  // Gestures

  use(tool) {
    Object.assign(this, { tool, draft: [] });
    this.draw();
  }

  press(event) {
    const { thing, corner, between } = (this.tool === "select" && event.button === 0 && event.target.closest(".thing, .handle")?.held) || {};
    const pixel = this.pixelOf(event);
    this.touched = true;
    this.drag = { pixel, start: this.toSite(pixel), spot: this.snapped(event, this.corners), thing, corner, between };
    // An outline moves only once it is selected, so that a slip while panning changes nothing.
    const holds = thing && (thing.points.length === 1 || same(thing.id, this.selected?.id));
    const outlines = event.button === 0 && TOOLS[this.tool].corners && !this.draft.length;
    this.drag.does = holds ? "move" : outlines ? "rectangle" : "pan";
    this.svg.setPointerCapture(event.pointerId);
  }

  get corners() {
    return TOOLS[this.tool].corners ? this.draft : [];
  }

  slide(event) {
    const { drag } = this;
    const pixel = this.pixelOf(event);
    this.cursor = this.snapped(event, this.corners);
    if (!drag || !(drag.moved ||= apart(pixel, drag.pixel) > DRAG)) return this.drawDraft();
    if (drag.does === "pan") return this.panTo(drag.start, pixel);
    if (drag.does === "move") drag.gesture = { action: "move", thing: drag.thing.id, points: this.dragged(event) };
    this.draw();
  }

  dragged(event) {
    const { thing, corner, between, start } = this.drag;
    if (corner !== undefined) {
      const rest = thing.points.filter((_, n) => between || n !== corner);
      return rest.toSpliced(corner, 0, this.snapped(event, [rest.at(corner - 1), rest[corner % rest.length]], thing.id));
    }
    const now = this.toSite(this.pixelOf(event));
    const [east, north] = this.rounded([now[0] - start[0], now[1] - start[1]]);
    return thing.points.map(([x, y]) => [x + east, y + north]);
  }

  release(event) {
    const { drag } = this;
    this.drag = null;
    if (!drag) return;
    if (drag.gesture) return this.send(drag.gesture);
    if (!drag.moved) return event.button === 0 && this.click(drag, event);
    const end = this.snapped(event);
    const hasArea = [0, 1].every((n) => Math.abs(end[n] - drag.spot[n]) * this.scale > DRAG);
    if (drag.does === "rectangle" && hasArea) this.finish(rectangle(drag.spot, end));
    this.draw();
  }

  click({ thing, spot, pixel }, event) {
    const tool = TOOLS[this.tool];
    const isAt = (point) => point && apart(this.toPixel(point), pixel) < SNAP;
    // The second click of a double click must not start something new.
    const again = this.last && event.timeStamp - this.last.time < 400 && apart(this.last.pixel, pixel) < DRAG;
    this.last = { time: event.timeStamp, pixel };
    if (this.tool === "select") {
      if (thing ? !same(thing.id, this.selected?.id) : this.selected) this.send({ action: "select", thing: thing?.id });
    } else if (tool.corners && (isAt(this.draft[0]) || isAt(this.draft.at(-1)))) {
      this.finish();
    } else if (tool.kind && !again) {
      this.send({ action: "add", tool: this.tool, points: [spot] });
    } else if (!again && !(this.tool === "scale" && isAt(this.draft[0]))) {
      this.draft.push(spot);
      if (this.draft.length === tool.steps?.length) this.send({ action: this.tool, points: this.draft.splice(0) });
    }
    this.draw();
  }

  finish(points = this.draft) {
    const tool = TOOLS[this.tool];
    if (!(points.length >= tool.corners)) return;
    this.draft = [];
    this.send({ action: "add", tool: this.tool, points });
    if (!tool.repeats) this.use("select");
  }

  doubleClick(event) {
    const thing = this.selected;
    if (this.tool !== "select" || !(thing?.points.length > 3)) return;
    const corner = thing.points.findIndex((point) => apart(this.toPixel(point), this.pixelOf(event)) < SNAP);
    if (corner >= 0) this.send({ action: "move", thing: thing.id, points: thing.points.toSpliced(corner, 1) });
  }

  remove() {
    if (this.selected) this.send({ action: "delete", thing: this.selected.id });
  }

  undo() {
    if (this.draft.pop()) this.draw();
    else if (this.data.undo) this.send({ action: "undo" });
  }

  key(event) {
    if (event.key === "Escape") this.use(this.draft.length || this.buttons.select.disabled ? this.tool : "select");
    else if (event.key === "Enter" && this.draft.length) this.finish();
    else if (event.key === "Delete" || event.key === "Backspace") this.draft.length ? this.draft.pop() : this.remove();
    else if (event.key === "z" && (event.ctrlKey || event.metaKey)) this.undo();
    else return;
    event.preventDefault();
    this.draw();
  }

  // Drawing

  draw() {
    this.box = this.size;
    const { things, selected, data } = this;
    const unscaled = data.image?.scaled === false;
    for (const [name, button] of Object.entries(this.buttons)) {
      const ofImage = Boolean(TOOLS[name].steps);
      set(button, { "aria-pressed": name === this.tool });
      button.hidden = ofImage && (!data.image || (name === "align" && !things.length));
      button.disabled = unscaled && !ofImage && !things.length;
    }
    const tool = TOOLS[this.tool];
    const editsCorners = this.tool === "select" && selected?.points.length > 1;
    this.hint.textContent = editsCorners
      ? "Drag it, a corner or the middle of a side. Double-click a corner to remove it."
      : (tool.hint ?? tool.steps[this.draft.length]);
    this.finishButton.hidden = !(this.draft.length >= tool.corners);
    this.deleteButton.hidden = !selected || this.draft.length > 0;
    this.undoButton.disabled = !(data.undo || this.draft.length);
    this.undoButton.title = `Undo ${this.draft.length ? "the last click" : data.undo}`;
    // For the browser tests: where the site's origin is, and whether the server has caught up.
    set(this.svg, { class: this.tool === "select" ? "selecting" : "", "data-view": [...this.toPixel([0, 0]), this.scale] });
    set(this.root, { "aria-busy": this.waiting.length > 0 });

    const [x, y] = data.image ? this.toPixel([data.image.west, data.image.north]) : [0, 0];
    set(this.image, { x, y, width: (data.image?.width ?? 0) * this.scale, height: (data.image?.height ?? 0) * this.scale });
    this.scene.replaceChildren();
    if (!data.image) this.drawGrid();
    for (const thing of things) this.drawThing(thing, same(thing.id, selected?.id));
    this.drawLabels(things, selected);
    if (editsCorners) this.drawHandles(selected);
    if (!unscaled) this.drawBar();
    this.drawDraft();
  }

  path(points, closed = points.length > 2) {
    return `M${points.map((point) => this.toPixel(point)).join("L")}${closed ? "z" : ""}`;
  }

  drawGrid() {
    const step = roundLength(30 / this.scale);
    const [[west, north], [east, south]] = [this.toSite([0, 0]), this.toSite(this.box)];
    let d = "";
    for (let x = Math.ceil(west / step) * step; x < east; x += step) d += this.path([[x, south], [x, north]]);
    for (let y = Math.ceil(south / step) * step; y < north; y += step) d += this.path([[west, y], [east, y]]);
    add(this.scene, "path", { class: "grid", d });
  }

  drawBar() {
    const length = roundLength(60 / this.scale);
    const [width, y] = [length * this.scale, this.box[1] - 10];
    add(this.scene, "path", { class: "bar", d: `M12 ${y - 5}v5h${width}v-5` });
    add(this.scene, "text", { x: 12 + width / 2, y: y - 5 }, metres(length));
  }

  drawThing(thing, isSelected) {
    const group = add(this.scene, "g", { class: isSelected ? "thing selected" : "thing", "data-kind": thing.kind });
    const d = this.path(thing.points) + (thing.points.length === 1 ? (MARKS[thing.kind] ?? MARKS.demand_points) : "");
    add(group, "path", { class: "edge", d });
    add(group, "path", { d });
    if (!thing.id) return;
    add(group, "title", {}, thing.id[1]);
    group.held = { thing };
  }

  drawHandles(thing) {
    thing.points.forEach((point, corner) => {
      const before = thing.points.at(corner - 1);
      const hasRoom = apart(before, point) * this.scale > 5 * SNAP && thing.points.length > 2;
      for (const between of hasRoom ? [true, false] : [false]) {
        const [cx, cy] = this.toPixel(between ? middle(before, point) : point);
        const handle = add(this.scene, "circle", { class: between ? "handle between" : "handle", cx, cy, r: between ? 4 : 5.5 });
        handle.held = { thing, corner, between };
      }
    });
  }

  // Each name goes where it covers no other name or mark. One that finds no room is left to hovering.
  drawLabels(things, selected) {
    this.ruler.font = `600 12px ${getComputedStyle(this.root).fontFamily}`;
    const widthOf = (text) => this.ruler.measureText(text).width;
    const taken = things.filter((one) => one.points.length === 1).map((one) => [...this.toPixel(one.points[0]), 14, 14]);
    const isFree = ([x, y, width, height]) =>
      x > width / 2 && x < this.box[0] - width / 2 && y > height / 2 && y < this.box[1] - height / 2 &&
      taken.every((box) => Math.abs(box[0] - x) * 2 >= box[2] + width || Math.abs(box[1] - y) * 2 >= box[3] + height);
    const named = things.filter(
      (one) => one.id && one.kind !== "site boundary" && (one.kind !== "locations" || same(one.id, selected?.id)),
    );
    const rank = (one) => (one.kind === "demand_points" ? 2 : one.points.length > 1 ? 0 : 1);
    for (const thing of named.sort((a, b) => rank(a) - rank(b))) {
      const isPoint = thing.points.length === 1;
      if (!isPoint && !thing.label) continue;
      const lines = wrapped(thing.id[1], isPoint ? 130 : Math.max(thing.room * this.scale - 8, 70), widthOf);
      const all = thing.note ? [...lines, thing.note] : lines;
      const [width, height] = [Math.max(...all.map(widthOf)), 14 * all.length];
      const [x, y] = this.toPixel(isPoint ? thing.points[0] : thing.label);
      const [right, down] = [width / 2 + 11, height / 2 + 9];
      const offsets = isPoint ? [[0, down], [0, -down], [right, 0], [-right, 0]] : [0, -8, 8, -16, 16, -26, 26, -down, down].map((n) => [0, n]);
      const box = offsets.map(([dx, dy]) => [x + dx, y + dy, width, height]).find(isFree);
      if (!box) continue;
      taken.push(box);
      all.forEach((line, n) => {
        const look = n >= lines.length ? "quiet" : isPoint ? "" : "strong";
        add(this.scene, "text", { x: box[0], y: box[1] - height / 2 + 14 * n + 11, class: look }, line);
      });
    }
  }

  drawDraft() {
    this.overlay.replaceChildren();
    const { drag, cursor } = this;
    const last = this.waiting.at(-1);
    const measured = last ? last.action === "scale" && last.points : this.data.measured;
    let points = this.draft.length ? [...this.draft, ...(cursor ? [cursor] : [])] : measured || [];
    let note = points.length > 1 && this.draft.length ? metres(apart(points.at(-2), points.at(-1))) : "";
    if (drag?.does === "rectangle" && drag.moved && cursor) {
      points = [...rectangle(drag.spot, cursor), drag.spot];
      note = [0, 1].map((n) => metres(Math.abs(cursor[n] - drag.spot[n]))).join(" × ");
    }
    if (!points.length) return;
    const strokes = this.tool === "align" ? [points.slice(0, 2), points.slice(2)] : [points];
    const d = strokes.filter((stroke) => stroke.length).map((stroke) => this.path(stroke, false)).join("");
    add(this.overlay, "path", { class: "draft", d });
    for (const [cx, cy] of points.map((point) => this.toPixel(point))) add(this.overlay, "circle", { class: "draft", cx, cy, r: 2.5 });
    if (note && cursor && this.data.image?.scaled !== false) {
      const [x, y] = this.toPixel(cursor);
      add(this.overlay, "text", { x: Math.max(50, Math.min(x, this.box[0] - 50)), y: Math.max(14, y - 14), class: "strong" }, note);
    }
  }
}

function wrapped(text, room, widthOf) {
  const lines = [];
  for (const word of text.split(" ")) {
    const joined = `${lines.at(-1)} ${word}`;
    if (lines.length && (widthOf(joined) <= room || lines.length === 3)) lines[lines.length - 1] = joined;
    else lines.push(word);
  }
  return lines.map((line) => {
    while (line.length > 4 && widthOf(line) > room * 1.15) line = `${line.slice(0, -2).trimEnd()}…`;
    return line;
  });
}

export default function ({ parentElement, data, setTriggerValue }) {
  if (!parentElement.editor?.root.parentNode) parentElement.editor = new Editor(parentElement);
  parentElement.editor.update(data, setTriggerValue);
}
