import json
import os
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from studies.document.baseline import keeping_baseline
from studies.document.presets import preset
from studies.units.numbers import readable
from tests import largest
from tests.helpers import changed, run
from tests.servers import Visitor, over_http, serving

USERS = 20
PAGES = ("sweep", "motion", "balance", "flywheel", "methods")


def visit(url, number):
    """Open a study of one's own, change it, and see nothing but that."""
    visitor, title, inertia = Visitor(over_http(url)), f"Machine <{number}>", 10_000 + 500 * number
    document = preset("diesel-one") | {"title": title}
    visitor.open(document, PAGES[number % len(PAGES)])
    answer = visitor.command("adopt", {"machine.flywheel.inertia": inertia})
    edited = changed(document, {"machine.flywheel.inertia": f"{inertia} kg·m²"})
    document = keeping_baseline(document, edited)
    assert visitor.shown["document"] == document
    assert json.dumps(answer).count("Machine <") == json.dumps(answer).count(title) > 0
    fluctuation = readable(run(document)["metrics"]["speed_fluctuation"], 3)
    assert f'"{fluctuation}"' in json.dumps(visitor.cards())
    assert visitor.page()


NOT_ON_WINDOWS = pytest.mark.skipif(os.name == "nt", reason="Gunicorn does not run on Windows.")


@pytest.mark.parametrize("host", ["waitress", pytest.param("gunicorn", marks=NOT_ON_WINDOWS)])
def test_twenty_users_are_served_while_one_runs_the_largest_sweep(host):
    started, others_done = Event(), Event()

    def largest_job(url):
        visitor = Visitor(over_http(url))
        visitor.open(largest.square_map(largest.masses(40, 24)))
        for answer in visitor.slices():
            started.set()
            if others_done.is_set():
                return "page" not in answer
        return False

    with serving(host=host) as url, ThreadPoolExecutor(USERS + 1) as pool:
        still_running = pool.submit(largest_job, url)
        try:
            assert started.wait(120), still_running.result(0)
            list(pool.map(visit, [url] * USERS, range(USERS)))
        finally:
            others_done.set()
        assert still_running.result()
