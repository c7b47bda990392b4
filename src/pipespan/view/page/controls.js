// The scene's page: the choice of a view, the camera, the labels and the clock.
const byId = (id) => document.getElementById(id);
const stage = document.querySelector("main");
// Pixels beside the scene for the axes and their labels: left, right, below and above.
const ROOM = [124, 28, 60, 56];
let painter, view, camera;
let [clock, paused, stale] = [0, matchMedia("(prefers-reduced-motion: reduce)").matches, true];

function resetCamera() {
  const [azimuth, elevation] = view.camera;
  camera = { azimuth, elevation, closer: 1, moved: [0, 0] };
  stale = true;
}

function projection() {
  const [, , centre, size] = view.camera;
  const [turn, tilt] = [camera.azimuth, camera.elevation];
  const toward = [Math.sin(turn) * Math.cos(tilt), -Math.cos(turn) * Math.cos(tilt), Math.sin(tilt)];
  const right = [Math.cos(turn), Math.sin(turn), 0];
  const room = [stage.clientWidth - ROOM[0] - ROOM[1], stage.clientHeight - ROOM[2] - ROOM[3]];
  return {
    axes: [right, cross(toward, right), toward],
    centre,
    zoom: camera.closer * Math.min(...room.map((pixels, axis) => Math.max(pixels, 40) / size[axis])),
    shift: [(ROOM[0] - ROOM[1]) / 2 + camera.moved[0], (ROOM[3] - ROOM[2]) / 2 + camera.moved[1]],
  };
}

// Where labels crowd, the first is kept.
function writeLabels({ axes, centre, zoom, shift }) {
  const pen = byId("labels").getContext("2d");
  const taken = [];
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, stage.clientWidth, stage.clientHeight);
  pen.textBaseline = "middle";
  for (const { text, at, align, size, colour, bold } of view.labels) {
    pen.font = `${bold ? "bold " : ""}${size}px ${getComputedStyle(stage).fontFamily}`;
    const [place, width] = [plus(at, centre, -1), pen.measureText(text).width];
    const x = stage.clientWidth / 2 + shift[0] + zoom * dot(place, axes[0]) - align * width;
    const y = stage.clientHeight / 2 + shift[1] - zoom * dot(place, axes[1]);
    const box = [x - 3, x + width + 3, y - 0.5 * size, y + 0.5 * size];
    if (taken.some((other) => box[0] < other[1] && other[0] < box[1] && box[2] < other[3] && other[2] < box[3])) continue;
    taken.push(box);
    pen.fillStyle = colour;
    pen.fillText(text, x, y);
  }
}

function show(chosen) {
  view = chosen.content;
  for (const id of ["title", "heading", "details", "finding", "alerts", "scales"]) byId(id).textContent = view.words[id];
  if (!painter) byId("alerts").append(" This browser has WebGL switched off, so it cannot draw the scene.");
  document.title = `${view.words.heading} · ${view.words.title}`;
  byId("finding").style.color = view.verdictColour;
  byId("pause").disabled = !view.bodies.some((body) => body.motion);
  byId("legend").hidden = !view.legend;
  if (view.legend) {
    const [quantity, stops, marks] = view.legend;
    byId("quantity").textContent = quantity;
    byId("bar").style.background = `linear-gradient(to right, ${stops})`;
    byId("bar").replaceChildren(
      ...marks.map(([share, textContent]) =>
        Object.assign(document.createElement("span"), { textContent, style: `left: ${100 * share}%` }),
      ),
    );
  }
  painter?.load(view.bodies);
  clock = 0;
  resetCamera();
}

function turnBy(right, down) {
  camera.azimuth -= right / 200;
  camera.elevation = Math.max(-0.3, Math.min(Math.PI / 2, camera.elevation + down / 200));
  stale = true;
}

// The point under the pointer stays where it is.
function zoomBy(factor, { clientX, clientY } = {}) {
  const [box, { shift }] = [stage.getBoundingClientRect(), projection()];
  const from = clientX === undefined ? [0, 0] : [clientX - box.x - box.width / 2, clientY - box.y - box.height / 2];
  const closer = Math.max(0.3, Math.min(100, camera.closer * factor));
  camera.moved = camera.moved.map((moved, axis) => moved + (from[axis] - shift[axis]) * (1 - closer / camera.closer));
  camera.closer = closer;
  stale = true;
}

function followPointers() {
  const held = new Map();
  stage.onpointerdown = (event) => {
    stage.setPointerCapture(event.pointerId);
    held.set(event.pointerId, event);
  };
  stage.onpointerup = stage.onpointercancel = (event) => held.delete(event.pointerId);
  stage.onpointermove = (event) => {
    const before = held.get(event.pointerId);
    if (!before) return;
    held.set(event.pointerId, event);
    const moved = [event.clientX - before.clientX, event.clientY - before.clientY];
    const other = [...held.values()].find((pointer) => pointer !== event);
    const apart = (pointer) => Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY) || 1;
    if (other) zoomBy(apart(event) / apart(before), other);
    if (other || event.shiftKey || event.buttons > 1) {
      camera.moved = camera.moved.map((so, axis) => so + moved[axis] / held.size);
      stale = true;
    } else turnBy(...moved);
  };
  stage.oncontextmenu = (event) => event.preventDefault();
  stage.onwheel = (event) => {
    event.preventDefault();
    zoomBy(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500)), event);
  };
  stage.onkeydown = (event) => {
    const turns = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };
    const zooms = { "+": 1.25, "=": 1.25, "-": 0.8 };
    if (event.key in turns) turnBy(...turns[event.key]);
    else if (event.key in zooms && !event.ctrlKey && !event.metaKey) zoomBy(zooms[event.key]);
    else return;
    event.preventDefault();
  };
}

function play(period, before, now) {
  const moving = !paused && !byId("pause").disabled;
  if (moving) clock += Math.min(now - before, 100) / 1e3;
  if (painter && (stale || moving)) {
    const seen = projection();
    painter.paint(seen, Math.cos((2 * Math.PI * clock) / period));
    if (stale) writeLabels(seen);
    stale = false;
  }
  requestAnimationFrame((next) => play(period, now, next));
}

function fillChoices({ places, first }) {
  const [place, shape] = [byId("place"), byId("shape")];
  for (const { phase, name } of places) {
    const label = `Phase: ${phase}`;
    if (place.lastChild?.label !== label) place.append(Object.assign(document.createElement("optgroup"), { label }));
    place.lastChild.append(new Option(name));
  }
  const choose = (index) => {
    const { views } = places[place.selectedIndex];
    shape.replaceChildren(...views.map(({ name }) => new Option(name)));
    shape.selectedIndex = index;
    show(views[index]);
  };
  // Another span is shown in the mode of the same name, or else in its first.
  place.onchange = () => {
    const [{ views }, name] = [places[place.selectedIndex], shape.value.split(":")[0]];
    const same = shape.length > 1 ? views.findIndex((other) => other.name.split(":")[0] === name) : -1;
    choose(same < 0 ? Math.min(1, views.length - 1) : same);
  };
  shape.onchange = () => show(places[place.selectedIndex].views[shape.selectedIndex]);
  place.selectedIndex = first[0];
  choose(first[1]);
}

function setPaused(still) {
  paused = still;
  byId("pause").textContent = paused ? "Play" : "Pause";
}

unpack(byId("content").textContent).then((content) => {
  const gl = byId("scene").getContext("webgl", { preserveDrawingBuffer: true });
  painter = gl && new Painter(gl, content.grain);
  byId("note").textContent = content.note;
  byId("pause").onclick = () => setPaused(!paused);
  byId("reset").onclick = resetCamera;
  setPaused(paused);
  fillChoices(content);
  followPointers();
  new ResizeObserver(() => {
    for (const canvas of stage.children) {
      [canvas.width, canvas.height] = [stage.clientWidth * devicePixelRatio, stage.clientHeight * devicePixelRatio];
    }
    stale = true;
  }).observe(stage);
  requestAnimationFrame((now) => play(content.period, now, now));
});
