"""A user's hands on the dashboard, for the browser tests and the benchmarks."""

import re
import time

from studies.document.presets import preset
from studies.document.share_link import Link, read_link
from tasks import find_chromium

_QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]
_AT_WORK = "[data-deferred], #waiting:not([hidden]), #sketch > *"


def launch(playwright):
    return playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)


class Dashboard:
    def __init__(self, browser, url):
        self.url, self.errors, self.requests = url, [], []
        self.steps = 0
        """The clicks, choices and fields so far."""
        self._pending, self._last, self._is_dragging = set(), 0.0, False
        self.page = browser.new_context(viewport={"width": 1366, "height": 768}).new_page()
        self.page.set_default_timeout(30_000)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda note: note.type == "error" and self.errors.append(note.text))
        self.page.on("request", self._started)
        self.page.on("requestfinished", self._ended)
        self.page.on("requestfailed", self._ended)

    def open(self, study=None, page="sweep", units="si"):
        document = preset(study) if isinstance(study, str) else study
        self.page.goto(self.url + (Link(document, page, units).fragment if document else ""))
        self.page.wait_for_selector("#page .panel")
        return self.settle()

    def settle(self):
        """Wait until the page has had nothing to ask and nothing to draw for a moment."""
        deadline, self._last = time.time() + 300, time.time()
        while self._pending or time.time() - self._last < 0.3 or self.at(_AT_WORK).count():
            assert time.time() < deadline, "the page never came to rest"
            started = time.time()
            self.page.evaluate(
                "new Promise(done => setTimeout(() => requestAnimationFrame(done), 20))"
            )
            if time.time() - started > 0.1:
                self._last = time.time()
        return self

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        self.steps += 1
        return self.settle()

    def add(self, name):
        """Take a view, or a group of inputs, from the Add menu."""
        self.at("#tabs").get_by_role("button", name="+ Add").click()
        title = self.page.get_by_text(name, exact=True)
        self.page.get_by_role("menuitem").filter(has=title).first.click()
        return self.settle()

    def unfold(self, group):
        """Open a group of the sidebar, unless it is open."""
        heading = self.at("#sidebar").get_by_role("button", name=group).first
        return self if heading.get_attribute("aria-expanded") == "true" else self.click(group)

    def new(self, kind, figures, units=None):
        self.click("New").click(re.compile(f"^{kind} "))
        if units:
            self.at(".new").get_by_role("button", name=units).click()
            self.settle()
        for label, text in figures.items():
            self.at(".new").get_by_label(re.compile(rf"^{label}( \(optional\))?$")).fill(text)
        self.steps += len(figures) + bool(units)
        return self.click("Create")

    def field(self, label):
        return self.page.get_by_label(label, exact=True).first

    def fill(self, label, text):
        self.field(label).fill(text)
        self.field(label).blur()
        self.steps += 1
        return self.settle()

    def choose(self, label, option):
        self.field(label).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        self.steps += 1
        return self.settle()

    def cell(self, row, column):
        """Of the driveline's grid, by the row's index and the column's key."""
        return self.at(f'.ag-row[row-index="{row}"] [col-id="{column}"]')

    def type_cell(self, row, column, text):
        self.cell(row, column).click()
        self.page.keyboard.press("F2")
        self.cell(row, column).locator("input").fill(text)
        self.page.keyboard.press("Enter")
        self.steps += 1
        return self.settle()

    def paste(self, text):
        """As Ctrl+V does, wherever the focus is."""
        self.steps += 1
        self.page.evaluate(
            """text => {
                const clipboardData = new DataTransfer();
                clipboardData.setData("text/plain", text);
                const how = { clipboardData, bubbles: true, cancelable: true };
                document.activeElement.dispatchEvent(new ClipboardEvent("paste", how));
            }""",
            text,
        )
        return self.settle()

    def upload(self, button, path):
        if button == "Open":
            self.click("Open")
            button = "Choose a file"
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name=button).first.click()
        chooser.value.set_files(path)
        return self.settle()

    def download(self, name, role="button"):
        with self.page.expect_download() as started:
            self.page.get_by_role(role, name=name).first.click()
        return started.value

    def at(self, selector):
        return self.page.locator(selector)

    def click_plot(self, index, across=0.5, down=0.5):
        plot = self.at(".js-plotly-plot .nsewdrag").nth(index)
        plot.scroll_into_view_if_needed()
        box = plot.bounding_box()
        x, y = box["x"] + across * box["width"], box["y"] + down * box["height"]
        self.page.mouse.move(x - 2, y)
        self.page.mouse.move(x, y, steps=2)
        self.page.wait_for_selector(".hovertext")
        self.page.wait_for_timeout(120)  # Plotly clicks where it last hovered, every 50 ms
        self.page.mouse.click(x, y)
        return self.settle()

    def add_to_review(self, caption):
        self.click("Add to review").page.keyboard.type(caption)
        self.page.keyboard.press("Enter")
        return self.settle().click("Done")

    def slider(self, label):
        return self.page.get_by_role("slider", name=f"{label} slider")

    def drag(self, label, reading, release=True):
        """Move a slider's thumb with the mouse until it reads a text."""
        slider, mouse = self.slider(label), self.page.mouse
        box, now, last = slider.bounding_box(), *slider.evaluate("s => [+s.value, +s.max]")
        readings = self.page.get_by_label(f"{label} on the slider")
        thumb, y = 0.65 * box["height"], box["y"] + box["height"] / 2

        def move_to(stop):
            mouse.move(box["x"] + thumb / 2 + (box["width"] - thumb) * stop / last, y)
            return float(readings.input_value().split()[0])

        if not self._is_dragging:
            move_to(now)
            mouse.down()
        self._is_dragging = True
        low, high = 0, last
        while readings.input_value() != reading:
            assert low <= high, f"the slider never reads {reading}"
            middle = (low + high) // 2
            is_below = move_to(middle) < float(reading.split()[0])
            low, high = (middle + 1, high) if is_below else (low, middle - 1)
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        self.steps += 1
        return self.release() if release else self

    def release(self):
        self.page.mouse.up()
        self._is_dragging = False
        return self.settle()

    @property
    def study(self):
        return read_link(self.page.url).document

    def _started(self, request):
        self.requests.append(request.url)
        self._pending.add(request)

    def _ended(self, request):
        self._pending.discard(request)
        self._last = time.time()
