/* Clicks on plots, and their export. */
(function () {
  const crankwise = ((window.dash_clientside ??= {}).crankwise ??= {});

  function plotNamed(name) {
    return document.getElementById(JSON.stringify({ plot: name })).querySelector(".js-plotly-plot");
  }

  // Plotly adds decoded copies to the arrays that it is given.
  function withoutCaches(key, value) {
    return key.startsWith("_") ? undefined : value;
  }

  function exportPlot({ export: kind, plot: name, title }) {
    const plot = plotNamed(name);
    if (kind === "png" || kind === "svg") {
      const filename = title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-");
      const size = { width: 900, height: 520, scale: kind === "png" ? 2 : 1 };
      window.Plotly.downloadImage(plot, { format: kind, filename, ...size });
      return;
    }
    const figure = JSON.parse(JSON.stringify({ data: plot.data, layout: plot.layout }, withoutCaches));
    window.dash_clientside.set_props("export-request", { data: { kind, title, figure, at: Date.now() } });
  }

  document.addEventListener("click", (event) => {
    const item = event.target.closest?.("[data-export]");
    if (item) exportPlot(item.dataset);
  });

  // A plot is wired up when the pointer first reaches it, since Dash makes plots at any time.
  document.addEventListener("pointerover", (event) => {
    const plot = event.target.closest?.(".js-plotly-plot");
    if (!plot?.on || plot.wired) return;
    plot.wired = true;
    plot.on("plotly_click", ({ points: [point] }) => {
      const command = plot.layout.meta?.command;
      if (!command || point.data.opacity === 0) return;
      crankwise.send([...command, { x: point.x, y: point.y, data: point.customdata }]);
    });
  });
})();
