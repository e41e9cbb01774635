"""What a user waits for: a redraw in Chromium, and a page while others keep the server busy."""

import base64
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from statistics import median
from threading import Event, Thread
from typing import Any

from dash import Dash, Input, Output, dcc, html
from playwright.sync_api import Page, sync_playwright
from werkzeug.serving import make_server

from benchmarks.growth import recording
from benchmarks.timing import Ratio, all_times
from components.pages import PAGES
from components.pages.ghosts import with_ghosts
from components.state.session import View
from components.ui.blocks import Plot
from components.ui.render_blocks import GRAPH_CONFIG
from studies.document.baseline import keeping_baseline
from studies.document.paths import with_value
from studies.document.presets import DEFAULT, preset
from studies.document.share_link import Link
from tests import largest
from tests.browser.dashboard import launch
from tests.servers import Visitor, over_http, serving

_SPEEDS = [f"{speed} rpm" for speed in range(1510, 1720, 10)]
"""Each is new to the server."""
_TIME_AN_EDIT = """async (field) => {
  const own = (plot) => plot.data.find(({ uid }) => uid === "curve");
  const curve = (plot) => plot.querySelector(".js-line") && own(plot).y.bdata;
  const curves = () => [...document.querySelectorAll(".js-plotly-plot")].map(curve);
  const before = curves();
  const started = (window.editStarted = performance.now());
  field.blur();
  const redrawn = (now) => now.length === 3 && now.every((y, i) => y && y !== before[i]);
  do await new Promise(requestAnimationFrame);
  while (!redrawn(curves()));
  return performance.now() - started;
}"""
_TIME_TO_READY = """async (speed) => {
  const reading = document.querySelector("[aria-label='Mean speed on the slider']");
  const isWaiting = () =>
    reading.value !== speed || document.querySelector(".slider:not([data-state=ready])");
  while (isWaiting()) await new Promise(requestAnimationFrame);
  return performance.now() - window.editStarted;
}"""
# The mean speed's slider moves every curve. Its figures are kept, and then handed to Plotly alone.
_TIME_A_DRAG = """async () => {
  const range = document.querySelector("[aria-label='Mean speed slider']");
  const plots = [...document.querySelectorAll(".js-plotly-plot")];
  const [home, figures] = [range.value, []];
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const moveTo = (stop) => ((range.value = stop), range.dispatchEvent(new Event("input")));
  const own = plots.map(({ data, layout }) => [data, layout]);
  let started = performance.now();
  for (let stop = 0; stop < 30; stop++) {
    moveTo(stop);
    await frame();
    figures.push(plots.map(({ data, layout }) => [data, layout]));
  }
  const dragged = performance.now() - started;
  if (new Set(figures.map(([[data]]) => data)).size < 30) throw new Error("A frame was not drawn.");
  moveTo(home);
  await frame();
  started = performance.now();
  for (const ready of figures) {
    plots.forEach((plot, index) => Plotly.react(plot, ...ready[index]));
    await frame();
  }
  const redrawn = performance.now() - started;
  plots.forEach((plot, index) => Plotly.react(plot, ...own[index]));
  return redrawn / dragged;
}"""


def redraw() -> Iterator[Ratio]:
    with serving() as own, _serving_ready_made() as plain, sync_playwright() as playwright:
        browser = launch(playwright)
        pages = [browser.new_page(viewport={"width": 1366, "height": 768}) for _ in range(2)]
        for page, url in zip(pages, (own, plain), strict=True):
            page.goto(url)
            page.wait_for_selector(".js-line", state="attached")
        times = [[_edit(page, speed) for page in pages] for speed in _SPEEDS[1:]]
        browser.close()
    ours, ready_made = (median(each[2:]) for each in zip(*times, strict=True))
    what = "An edit to the redrawn sweep, over ready-made figures"
    yield Ratio(what, ours / ready_made, at_most=1.6, seconds=ours / 1000)


def sliders() -> Iterator[Ratio]:
    with serving() as url, sync_playwright() as playwright:
        browser = launch(playwright)
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(url)
        page.wait_for_selector(".slider[data-state=ready]")
        waits = []
        for speed in _SPEEDS[1:]:
            edit = _edit(page, speed)
            waits.append(page.evaluate(_TIME_TO_READY, speed) / edit)
        page.wait_for_timeout(1000)
        rates = [page.evaluate(_TIME_A_DRAG) for _ in range(5)]
        browser.close()
    yield Ratio("An edit to ready sliders, over the edit alone", median(waits[2:]), at_most=2)
    what = "The frame rate of a drag, over Plotly redrawing ready figures"
    yield Ratio(what, median(rates), at_least=0.5)


def _edit(page: Page, speed: str) -> float:
    field = page.locator("[aria-label='Mean speed'], #speed")
    field.fill(speed)
    page.wait_for_timeout(500)
    return field.evaluate(_TIME_AN_EDIT)


@contextmanager
def _serving_ready_made() -> Iterator[str]:
    """The least that Dash can do: one field, and one callback that returns the finished figures."""

    def plots(speed: str) -> list[Plot]:
        edited = with_value(preset(DEFAULT), "machine.speed", speed)
        view = View(Link(keeping_baseline(preset(DEFAULT), edited)))
        panels = with_ghosts(PAGES["sweep"], view).finish()
        return [block for panel in panels for block in panel.blocks if isinstance(block, Plot)]

    ready = {speed: plots(speed) for speed in _SPEEDS}
    graphs = [
        dcc.Graph(config=GRAPH_CONFIG, style={"height": plot.height, "width": 310})
        for plot in ready[_SPEEDS[0]]
    ]
    app = Dash(__name__)
    field = dcc.Input(id="speed", value=_SPEEDS[0], debounce=True)
    app.layout = html.Div([field, *graphs], style={"display": "flex"})
    app.callback([Output(graph, "figure") for graph in graphs], Input(field, "value"))(
        lambda speed: [plot.figure for plot in ready[speed]]
    )
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, app.server, threaded=True)
    Thread(target=server.serve_forever).start()
    try:
        yield f"http://127.0.0.1:{server.port}/"
    finally:
        server.shutdown()


def neighbours() -> Iterator[Ratio]:
    upload = base64.b64encode(recording(60)).decode()
    with serving() as url:
        user, other = Visitor(over_http(url)), Visitor(over_http(url))
        user.open(preset(DEFAULT))
        other.open(largest.square_map(largest.masses(40, 24)))
        slices = other.slices()
        jobs = {
            "a 1000 × 1000 resonance map": lambda: next(slices),
            "a 60 MB import": lambda: other.upload(upload),
        }
        alone = median(all_times(user.page, 30))
        for what, job in jobs.items():
            with _repeating(job):
                beside = median(all_times(user.page, 60))
            yield Ratio(f"The default sweep beside {what}, over alone", beside / alone, at_most=10)


@contextmanager
def _repeating(job: Callable[[], Any]) -> Iterator[None]:
    done = Event()

    def repeat() -> None:
        while not done.is_set():
            job()

    (thread := Thread(target=repeat)).start()
    done.wait(2)
    try:
        yield
    finally:
        done.set()
        thread.join()
