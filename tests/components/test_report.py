import html
import json
import re
from dataclasses import replace

import pytest

from components.app.report import Report, first_page, pieces, topics
from components.app.report.paper import on_paper
from components.pages import PAGES
from components.pages.base import Work
from components.ui.blocks import Panel, Table, Text, remark
from studies.common import size_limits, time_limit
from studies.common.errors import StudyError
from studies.document.baseline import keeping_baseline
from studies.document.presets import preset
from studies.document.share_link import Link, read_link
from tests.helpers import changed, run
from tests.reports import BASE, reviewed, with_ten_changes, written

ENGINE = preset("industrial-four")


def part(page, start, end):
    return page[page.index(start) : page.index(end, page.index(start))]


def words(markup):
    return " ".join(html.unescape(re.sub(r"<script.*?</script>|<[^>]*>", " ", markup)).split())


def front(page):
    return words(part(page, '<div id="first-page">', '<div id="continued">'))


def topic(page, name):
    return re.search(rf'data-topic="{name}">(.*?)(<section class="topic"|<details)', page, re.S)[1]


def names(page):
    return re.findall(r'data-topic="([^"]+)"', page)


def test_the_first_page_has_the_machine_the_finding_and_what_the_changes_did():
    lighter = changed(ENGINE, {"machine.flywheel.inertia": "0.1 kg*m^2"})
    study = keeping_baseline(ENGINE, lighter) | {"notes": "Too light.", "author": "Design office"}
    said = front(written(study, []))
    was, now = (run(each)["metrics"]["speed_fluctuation"] for each in (ENGINE, lighter))
    assert "Design office" in said
    assert "Diesel engine with 4 cylinders" in said
    assert "Finding Too light. Verdict ✕ Fails" in said
    assert re.search(r"Flywheel inertia [\d.]+ kg·m² 0.1 kg·m²", said)
    row = re.search(r"Speed fluctuation δ ([\d.]+) \(\S+\) ([\d.]+) \(\S+\) \+(\d+) %", said)
    assert list(map(float, row.groups())) == pytest.approx([was, now, 100 * (now / was - 1)], 5e-3)
    assert re.search("Verdict ✓ Passes .* ✕ Fails", said)


def test_the_baseline_is_held_to_the_studys_limits():
    limited = ENGINE | {"limits": [{"metric": "speed_fluctuation", "at_most": 1e-5}]}
    study = keeping_baseline(limited, changed(limited, {"machine.cylinder.piston_mass": "2 kg"}))
    assert words(part(written(study, []), "<td>Verdict", "</tr>")).count("✕ Fails") == 2


def test_a_baseline_that_cannot_be_opened_is_named():
    said = front(written(ENGINE | {"baseline": {"machine.speed": "3 kg"}}, []))
    assert "The baseline is not a valid study" in said


def test_a_presets_notes_are_no_finding_so_the_sweep_gives_it():
    page = written(ENGINE, [])
    assert ENGINE["notes"] in words(part(page, '<section id="machine">', "</section>"))
    finding = words(part(page, '<section id="finding"', "</section>"))
    assert "The sweep varies piston mass" in finding
    assert "δ" in finding
    assert names(page) == []


def test_a_reviews_views_have_their_own_sweeps_and_choices_and_replace_the_usual_pages():
    page = written(reviewed(ENGINE))
    assert names(page) == ["review.1", "review.2", "results", "inputs", "assumptions"]
    assert "The rod <b>hardly</b> matters" in words(topic(page, "review.1"))
    assert "Rod mass (kg)" in topic(page, "review.1")
    assert "At 800 rpm, not the study's speed" in words(topic(page, "review.2"))


def test_a_report_from_a_presented_view_has_the_studys_own_sweep_and_link():
    study = reviewed(ENGINE)
    page = written(study, ["sweep"], options={"view": "1", "present": "1"})
    assert "Piston mass (kg)" in topic(page, "sweep")
    address = re.search(r'<a id="study-link" href="([^"]+)"', page)[1]
    assert read_link(html.unescape(address)) == Link(study)


def test_a_study_too_large_for_a_link_still_has_its_report(monkeypatch):
    monkeypatch.setattr(size_limits, "LINK_LENGTH", 100)
    page = written(ENGINE, ["motion"])
    assert "too large for a link" in front(page)
    assert 'id="study-link"' not in page
    assert names(page) == ["motion"]


def test_a_review_with_maps_and_a_baseline_leaves_room_for_the_sliders():
    pages = ("sweep", "motion", "driveline", "balance", "sweep")
    study = with_ten_changes(preset("diesel-generator"))
    report = Report(Link(study | {"review": [{"page": page} for page in pages]}), BASE)
    solved = {name: piece.solve() for name, piece in report.pieces.items()}
    unslid = solved | {name: {"value": None} for name in report.sliders}
    whole, rest = (len(report.html(list(each.values()), []).encode()) for each in (solved, unslid))
    assert whole < 10e6
    assert rest < 6.5e6


def in_slices(report):
    """As assets/jobs.js asks, each request with a new time limit."""
    solved, parts, request = [], [], {}
    while len(solved) < len(report.pieces):
        time_limit.allow(size_limits.REQUEST_SECONDS)
        try:
            reply = pieces.advance(
                list(report.pieces.values()), {"key": 1, "piece": len(solved), **request}
            )
        finally:
            time_limit.allow(None)
        reply = json.loads(json.dumps(reply))
        solved += reply["solved"]
        parts = parts[: reply["first"]] + reply["parts"] if "steps" in reply else []
        request = {"parts": parts} if len(parts) == reply.get("steps") else {"next": len(parts)}
    return report.html(solved, [])


def test_the_slices_give_the_same_report_as_the_command():
    assert in_slices(Report(Link(ENGINE), BASE)) == written(ENGINE)


@pytest.mark.parametrize("sliced", [False, True])
@pytest.mark.parametrize("error", [StudyError("Too large."), ZeroDivisionError()])
@pytest.mark.parametrize("stage", ["offer", "plan", "step", "gather"])
def test_a_topic_that_fails_does_not_cost_the_rest(monkeypatch, caplog, stage, error, sliced):
    def fail(*arguments):
        raise error

    faults = {
        "offer": {"reported": fail, "work": fail},
        "plan": {"work": fail},
        "step": {"work": lambda view: Work(lambda parts: [], 3, lambda at: at and fail())},
        "gather": {"work": lambda view: Work(fail, 2)},
    }
    monkeypatch.setitem(PAGES, "sweep", replace(PAGES["sweep"], **faults[stage]))
    page = in_slices(Report(Link(ENGINE), BASE)) if sliced else written(ENGINE)
    is_expected = isinstance(error, StudyError)
    reason = "Too large." if is_expected else "Crankwise met a fault of its own"
    assert f"Not computed. {reason}" in words(topic(page, "sweep"))
    assert f"“Sweep” is not computed. {reason}" in front(page)
    assert 'class="plot"' in topic(page, "motion")
    assert is_expected or "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize("name", [*first_page.PARTS, "results"])
def test_a_part_of_the_summary_that_fails_is_named_and_never_passes(name):
    study = keeping_baseline(ENGINE, changed(ENGINE, {"machine.cylinder.piston_mass": "2 kg"}))
    report = Report(Link(study | {"notes": "Found."}), BASE, ["inputs"])
    report.pieces[name] = replace(report.pieces[name], plan=lambda: 1 / 0)
    page = in_slices(report)
    assert f"“{report.pieces[name].title}” is not computed" in front(page)
    assert ("✓" in part(page, '<div id="cards">', "</section>")) == (name != "verdict")
    assert "Piston mass" in topic(page, "inputs")


def test_each_gathering_has_the_time_limit_to_itself(monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(time_limit, "thread_time", lambda: clock[0])
    monkeypatch.setattr(pieces, "perf_counter", lambda: clock[0])

    def taking(share):
        def gather(parts):
            clock[0] += share * size_limits.REQUEST_SECONDS
            time_limit.check_deadline()
            return remark("Done in time.")

        return lambda view: Work(gather)

    for name, share in {"sweep": 1.5, "motion": 0.9, "flywheel": 0.9}.items():
        slow = replace(PAGES[name], work=taking(share), views=(), reported=lambda view: True)
        monkeypatch.setitem(topics.PAGES, name, slow)
    page = in_slices(Report(Link(ENGINE), BASE))
    assert "that the dashboard gives one step" in topic(page, "sweep")
    assert page.count("Done in time.") == 2


def test_only_long_tables_may_run_on_and_a_topics_first_words_stay_with_what_follows():
    def table(rows):
        return Panel("Table", [Table(("a", "b"), [("1", "2")] * rows)])

    rows = on_paper([*remark("Lead"), table(3), table(3), table(3), table(40), *remark("End")])
    assert [(row["flow"], len(row["panels"])) for row in rows] == [
        ("leads", 1),
        ("whole", 2),
        ("whole", 1),
        ("long", 1),
        ("long", 1),
    ]
    assert on_paper([Panel("", [Text("Click here.", "hint")])]) == []


def test_the_barred_speeds_and_their_rule_are_printed_once():
    ship, once = preset("marine-two-stroke"), ("With normal firing, these", "Size factor cD")
    both = written(ship, ["driveline.response", "driveline.limits"])
    assert not any(text in topic(both, "driveline.response") for text in once)
    assert all(text in topic(both, "driveline.limits") for text in once)
    alone = written(ship, ["driveline.response"])
    assert all(text in topic(alone, "driveline.response") for text in once)
