/* Plays the frames of components/figures/mechanism.py. */
(function () {
  const crankwise = ((window.dash_clientside ??= {}).crankwise ??= {});
  const COLOURS = { "Gas": "#cc79a7", "On the guide": "#009e73", "On the crank pin": "#d55e00", "On the main bearings": "#0072b2" };
  const LONGEST_ARROW = 2.2;
  const FRAME_MS = 35;

  function arrowPath([x, y], [dx, dy]) {
    const length = Math.hypot(dx, dy) || 1;
    const [ux, uy] = [dx, dy].map((part) => (part / length) * Math.min(0.18, length));
    const wings = `m${-ux - uy / 2} ${-uy + ux / 2}L${x + dx} ${y + dy}l${-ux + uy / 2} ${-uy - ux / 2}`;
    return `M${x} ${y}l${dx} ${dy}${wings}`;
  }

  function drawParts(svg, data, { set, shape }) {
    const xs = [...data.pin, ...data.piston].map(([x]) => x);
    const ys = [...data.pin, ...data.piston].map(([, y]) => y);
    const [left, top, pad] = [Math.min(...xs), Math.min(...ys), 1.5];
    set(svg, { viewBox: [left - pad, top - pad, Math.max(...xs) - left + 2 * pad, Math.max(...ys) - top + 2 * pad] });
    const half = data.bore / 2;
    const walls = `M${-half - 0.06} 2.5V-0.6H${half + 0.06}V2.5`;
    shape(svg, "path", { d: walls, class: "frame", transform: `translate(${data.piston[0]}) rotate(${data.tilt})` });
    shape(svg, "circle", { r: 1, class: "frame", "stroke-dasharray": "0.1 0.1" });
    return {
      piston: shape(svg, "rect", { x: -half, y: -0.45, width: 2 * half, height: 0.9, rx: 0.08, fill: "#d5d9de" }),
      links: shape(svg, "path", { class: "links" }),
      arrows: data.forces.map(({ name }) => shape(svg, "path", { class: "arrow", stroke: COLOURS[name] })),
    };
  }

  (crankwise.drawings ??= {}).mechanism = (host, data, tools) => {
    const { set, shape, control } = tools;
    const parts = drawParts(shape(host, "svg", { role: "img", "aria-label": "The mechanism and its forces" }), data, tools);
    const key = control(host, "div", { className: "key" });
    const readings = data.forces.map(({ name }) => control(key, "span", { style: `border-color: ${COLOURS[name]}` }));
    const bar = control(host, "div", { className: "controls" });
    const play = control(bar, "button", { textContent: "Play" });
    const slider = control(bar, "input", { type: "range", min: 0, max: data.degrees.length - 1, ariaLabel: "Crank angle" });
    const angle = control(bar, "output", {});
    const scale = LONGEST_ARROW / Math.max(...data.forces.flatMap(({ values }) => values.map((v) => Math.hypot(...v))));

    function show(frame) {
      host.frame = slider.value = frame;
      const places = { shaft: [0, 0], pin: data.pin[frame], piston: data.piston[frame] };
      set(parts.piston, { transform: `translate(${places.piston}) rotate(${data.tilt})` });
      set(parts.links, { d: `M0 0L${places.pin}L${places.piston}` });
      data.forces.forEach(({ name, at, values }, index) => {
        set(parts.arrows[index], { d: arrowPath(places[at], values[frame].map((part) => part * scale)) });
        readings[index].textContent = `${name}: ${+Math.hypot(...values[frame]).toPrecision(3)} ${data.unit}`;
      });
      angle.textContent = `${data.degrees[frame].toFixed(0)}°`;
    }

    function run(playing) {
      clearInterval(host.timer);
      const advance = () => (host.isConnected ? show((host.frame + 1) % data.degrees.length) : run(false));
      host.timer = playing ? setInterval(advance, FRAME_MS) : 0;
      play.textContent = playing ? "Pause" : "Play";
    }

    play.onclick = () => run(!host.timer);
    slider.oninput = () => (run(false), show(+slider.value));
    show((host.frame ?? Math.round(data.degrees.length / 20)) % data.degrees.length);
    run(Boolean(host.timer));
  };
})();
