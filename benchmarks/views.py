"""What the server spends on each view of each preset, in passes of `np.sqrt`."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from secrets import token_hex

from benchmarks.timing import Ratio, best_time, best_times, sqrt_pass
from components.pages import PAGES
from components.state.session import View
from studies.document.presets import preset, preset_titles
from studies.document.share_link import FIRST_PAGE, Link

_RIVALS = 4
"""So many of the slowest are timed again, since one time may include an import or a slow spell."""


def _draw(link: Link) -> None:
    """With a title of its own each time, so that no result is remembered from the last."""
    fresh = replace(link, document=link.document | {"title": token_hex()})
    PAGES[link.page].work(View(fresh)).finish()


def _every_view() -> Iterator[tuple[str, Link]]:
    for name in preset_titles():
        for page in PAGES.values():
            for part in page.views or (page,):
                link = Link(preset(name), page.name, options={page.name: part.name})
                if part.applies(View(link)):
                    yield f"{name}, {part.title}", link


def _slowest(works: dict[str, Callable[[], object]]) -> tuple[str, float, float]:
    """Its name, its seconds and its passes."""
    rivals = sorted(works, key=lambda name: -best_time(works[name], 1))[:_RIVALS]
    one_pass, *times = best_times(sqrt_pass(), *(works[name] for name in rivals), repeats=3)
    seconds, name = max(zip(times, rivals, strict=True))
    return name, seconds, seconds / one_pass


def presets() -> Iterator[Ratio]:
    views = dict(_every_view())
    openings = {name: link for name, link in views.items() if link.page == FIRST_PAGE}
    for what, links, most in (("view of any preset", views, 75), ("opening sweep", openings, 25)):
        name, seconds, passes = _slowest({key: partial(_draw, link) for key, link in links.items()})
        yield Ratio(f"The slowest {what} ({name}), in passes", passes, most, seconds=seconds)
