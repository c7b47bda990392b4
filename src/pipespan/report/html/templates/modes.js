// The mode picker: any listed span's modes, in motion. A span's id in a table leads here.
(async () => {
  const picker = document.getElementById("modes");
  const part = (name) => picker.querySelector(`.${name}`);
  const { spans, grain, axis } = await unpack(picker.dataset.content);
  const [choice, svg] = picker.querySelectorAll("select, svg");
  const [LEFT, RIGHT, MIDDLE, PEAK, FOOT, PERIOD] = [20, 880, 95, 80, 185, 1680];
  let [seen, paused, curve] = [false, matchMedia("(prefers-reduced-motion: reduce)").matches, null];

  function add(tag, attributes, text = "") {
    const element = document.createElementNS(svg.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    return svg.appendChild(Object.assign(element, { textContent: text }));
  }

  // A smooth curve through even samples, in units of the peak.
  function outline(shape) {
    const step = (RIGHT - LEFT) / (shape.length - 1);
    const lead = (index) => ((shape[index + 1] ?? shape[index]) - (shape[index - 1] ?? shape[index])) / 6;
    const pieces = shape.map((value, index) => {
      const x = LEFT + step * index;
      if (!index) return `M${x},${value}`;
      return `C${x - (2 * step) / 3},${shape[index - 1] + lead(index - 1)} ${x - step / 3},${value - lead(index)} ${x},${value}`;
    });
    return pieces.join("");
  }
  const swung = (share) => `translate(0 ${MIDDLE}) scale(1 ${-PEAK * share})`;

  function drawSetting({ ends: [start, end], length, spans: around, supports }) {
    const x = (distance) => LEFT + ((RIGHT - LEFT) * (distance - start)) / (end - start);
    const band = (from, to, name) => add("rect", { x: x(from), width: x(to) - x(from), y: 5, height: FOOT - 5, class: name });
    for (const [from, to] of around) band(from, to, "neighbour");
    band(0, length, "own");
    add("path", { d: `M${LEFT},${MIDDLE}H${RIGHT}M${LEFT},${FOOT}H${RIGHT}`, class: "rule" });
    for (const at of supports) add("path", { d: `M${x(at)},${MIDDLE}l7,13h-14z`, class: "support" });
    const decade = 10 ** Math.floor(Math.log10((end - start) / 10));
    const step = [1, 2, 5, 10].map((factor) => factor * decade).find((size) => (end - start) / size <= 10);
    for (let count = Math.ceil(start / step); count * step <= end; count++) {
      add("path", { d: `M${x(count * step)},${FOOT}v5`, class: "rule" });
      add("text", { x: x(count * step), y: FOOT + 19 }, Number((count * step).toPrecision(6)));
    }
    add("text", { x: (LEFT + RIGHT) / 2, y: FOOT + 38 }, axis);
  }

  function showMode(span, index) {
    [...part("choices").children].forEach((button, other) => button.setAttribute("aria-pressed", other === index));
    svg.replaceChildren();
    svg.style.display = span.modes.length ? "" : "none";
    const words = [`Span ${span.id} in phase "${span.phase}", ${span.place}.`];
    curve = null;
    if (span.modes.length) {
      const [name, stress, steps] = span.modes[index];
      const d = outline(climb(steps, grain));
      drawSetting(span);
      for (const side of [-1, 1]) add("path", { d, transform: swung(side), class: "envelope" });
      curve = add("path", { d, transform: swung(1), class: "curve" });
      words.push(`${name}, seen from ${name.startsWith("In-line") ? "above" : "the side"}.`);
      words.push(`A peak of one diameter gives a stress of ${stress}.`);
    }
    part("words").textContent = [...words, span.note].join(" ");
  }

  function showSpan(number) {
    const span = spans[(choice.value = number)];
    const button = ([textContent], index) =>
      Object.assign(document.createElement("button"), { textContent, onclick: () => showMode(span, index) });
    part("choices").replaceChildren(...span.modes.map(button));
    showMode(span, 0);
  }

  let running = false;
  function play(now) {
    running = seen && !paused;
    if (!running) return;
    curve?.setAttribute("transform", swung(Math.cos((2 * Math.PI * now) / PERIOD) || 1e-3));
    requestAnimationFrame(play);
  }
  function resume() {
    part("pause").textContent = paused ? "Play" : "Pause";
    if (!running) play(performance.now());
  }

  spans.forEach(({ phase, id, place }, number) => {
    const label = `Phase: ${phase}`;
    if (choice.lastChild?.label !== label) choice.append(Object.assign(document.createElement("optgroup"), { label }));
    choice.lastChild.append(new Option(`${id}, ${place}`, number));
  });
  choice.onchange = () => showSpan(choice.value);
  document.addEventListener("click", ({ target }) => target.dataset?.span && showSpan(target.dataset.span));
  part("pause").onclick = () => resume((paused = !paused));
  new IntersectionObserver((entries) => resume((seen = entries.at(-1).isIntersecting))).observe(picker);
  showSpan(picker.dataset.first);
  picker.hidden = false;
})();
