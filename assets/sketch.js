/* Asks components/app/sketch_callback.py for a sketch of a page that is slow to come, and for
   sharper ones at growing intervals. A job that ends sooner never causes a request. */
(function () {
  const crankwise = ((window.dash_clientside ??= {}).crankwise ??= {});
  const PAUSES_MS = [800, 3000, 10000, 30000]; // The last one repeats.
  let awaited = null;
  let isShown = false;
  let timer;

  const set = (id, props) => window.dash_clientside.set_props(id, props);

  function askLater(sketches) {
    timer = setTimeout(() => {
      set("sketch-request", { data: { key: awaited, sketches, parts: crankwise.partsOfSearch(awaited) } });
    }, PAUSES_MS[sketches] ?? PAUSES_MS.at(-1));
  }

  crankwise.timeSketches = (toDraw, drawn) => {
    const key = toDraw === drawn ? null : toDraw;
    if (key === awaited) return;
    awaited = key;
    clearTimeout(timer);
    if (key !== null) askLater(0);
    if (!isShown) return;
    // An earlier study's sketch fades and stays, as an earlier page does.
    isShown = key !== null;
    set("sketch", isShown ? { className: "panels outdated" } : { children: null });
  };

  crankwise.showSketch = ({ key, sketches, panels }) => {
    if (key !== awaited) return;
    // Only now, since Dash would drop a slow sketch for the next one.
    askLater(sketches + 1);
    if (!panels.length) return;
    isShown = true;
    set("sketch", { children: panels, className: "panels" });
  };
})();
