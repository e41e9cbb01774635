"""What stands in for a page during a long job."""

import json
import math

import numpy as np
import pytest

from components.figures.style import unpacked
from components.pages import PAGES
from components.pages.base import SoFar
from components.state.session import View
from components.ui.blocks import Plot, Stats, Text
from studies.document.presets import preset, preset_titles
from studies.document.share_link import Link
from studies.metrics import swept_names
from studies.parametric.coarse_sweep import coarse_plan
from studies.parametric.sweep_plan import SweepPlan
from studies.parse import parse_study
from tests import largest
from tests.helpers import axis, changed, sweep


def sketched(view, sketches=0, parts=()):
    page = PAGES[view.link.page].shown_part(view)
    return [block for panel in page.sketch(view, SoFar(sketches, parts)) for block in panel.blocks]


def plan_of(document):
    study = parse_study(document)
    return SweepPlan(study, swept_names(study))


@pytest.mark.parametrize("name", preset_titles())
def test_a_sweeps_sketch_says_that_it_is_coarse_and_marks_nothing(name):
    words, *plots = sketched(View(Link(preset(name))))
    assert words.text.startswith("Coarse picture")
    assert {(type(plot), len(plot.figure["data"]), plot.source) for plot in plots} == {
        (Plot, 1, None)
    }


def test_a_coarse_map_is_the_sweep_at_fewer_points_of_the_same_ranges():
    document = largest.square_map(largest.cylinders(1))
    words, large, *_ = sketched(View(Link(document)))
    (heat,) = large.figure["data"]
    x, y = unpacked(heat["x"]), unpacked(heat["y"])
    assert f"{len(x)} × {len(y)} of the 1000 × 1000 points" in words.text
    fewer = changed(document, {"sweep.x.points": len(x), "sweep.y.points": len(y)})
    solved = np.ravel(sweep(fewer)["metrics"]["speed_fluctuation"])
    assert unpacked(heat.get("customdata", heat["z"])) == pytest.approx(solved, rel=1e-5)


@pytest.mark.parametrize(("across", "down"), [(1000, 1000), (100_000, 2), (2, 100_000), (150, 150)])
def test_sketches_sharpen_and_together_cost_a_fraction_of_the_sweep(across, down):
    points = {"sweep.x.points": across, "sweep.y.points": down}
    whole = plan_of(changed(largest.square_map(largest.cylinders(1)), points))
    plans = [plan for sharpness in range(9) if (plan := coarse_plan(whole, sharpness))]
    counts = [math.prod(plan.shape) for plan in plans]
    assert counts == sorted(set(counts)) != []
    assert sum(counts) < across * down / 4
    assert min(min(plan.shape) for plan in plans) >= 2


def test_a_few_points_of_an_immense_study_are_not_solved_twice():
    few = {"sweep": {"x": axis("machine.speed", "600 rpm", "700 rpm", 6)}}
    assert coarse_plan(plan_of(changed(largest.masses(), few)), 0) is None


def test_a_search_shows_the_best_of_its_steps_so_far_with_nothing_to_adopt():
    vary = [{"parameter": "machine.flywheel.inertia", "from": "5 kg*m^2", "to": "50 kg*m^2"}]
    document = largest.cylinders(1) | {"optimise": {"metric": "speed_fluctuation", "vary": vary}}
    view = View(Link(document, "optimise", options={"optimise": "search"}))
    assert sketched(view) == []
    first = json.loads(json.dumps(PAGES["optimise"].work(view).step(0)))
    words, found = sketched(view, 0, [first])
    assert (type(words), type(found)) == (Text, Stats)
    assert "still running" in words.text
    # The heaviest flywheel runs most evenly.
    assert "50 kg·m²" in found.values.values()


def test_a_speed_scans_first_picture_is_the_sum_that_the_whole_page_draws():
    view = View(Link(preset("generating-set"), "driveline", options={"driveline": "response"}))
    words, plot = sketched(view)
    whole = PAGES["driveline"].work(view).finish()[0].blocks[1]
    assert words.text.startswith("First picture")
    assert plot.figure["data"] == whole.figure["data"][:1]
