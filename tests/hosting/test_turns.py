"""Heavy requests take turns. The tests hold the places themselves, so none depends on timing."""

import base64
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from components.app import job_slices, places, turns
from components.app.places import Places
from components.app.server import create_server
from components.app.turns import TICKET
from studies.document.presets import preset
from tests import largest
from tests.servers import Visitor, every_place_held


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """No ticket lapses, and no work proves long, unless a test says so."""
    now = [0.0]
    monkeypatch.setattr(places, "monotonic", lambda: now[0])
    monkeypatch.setattr(turns, "LIGHT_SECONDS", 1e9)
    return now


def line_of(count):
    """One place, which is taken, and so many tickets that wait for it."""
    one = Places(1)
    assert one.take(one.new_ticket())
    tickets = [one.new_ticket() for _ in range(count)]
    assert not any(map(one.take, tickets))
    return one, tickets


def test_places_go_in_the_order_of_asking_however_eager_the_later_ones_are():
    one, waiting = line_of(4)
    while waiting:
        one.give_back()
        assert [each for each in reversed(waiting) if one.take(each)] == [waiting.pop(0)]


def test_a_closed_tab_holds_nobody_up_and_a_slow_one_keeps_its_rank(clock):
    one, (absent, second, third) = line_of(3)
    one.give_back()
    assert not one.take(second)
    clock[0] += places.LAPSE_SECONDS
    assert one.take(second)
    assert [one.is_due(absent), one.is_due(third)] == [True, False]


def test_only_the_next_in_line_waits_in_a_thread():
    one, (first, *others) = line_of(30)
    with ThreadPoolExecutor(1) as pool:
        staying = pool.submit(one.take, first, True)
        assert not any(one.take(each, stays_if_next=True) for each in others)
        one.give_back()
        assert staying.result()


class ToldToWaitError(Exception):
    """With the ticket, and the request to send again."""


@pytest.fixture
def server():
    return create_server()


@pytest.fixture
def visitor(server):
    client = server.test_client()

    def send(path, body=None):
        response = client.get(path) if body is None else client.post(path, json=body)
        if TICKET in response.headers:
            raise ToldToWaitError({TICKET: response.headers[TICKET]}, body)
        return response.json

    visitor = Visitor(send)
    visitor.open(preset("diesel-one"))
    return visitor


def test_light_requests_are_answered_while_every_place_is_held(server, visitor, monkeypatch):
    monkeypatch.setattr(job_slices, "SLICE_SECONDS", 1e9)
    with every_place_held(server):
        assert "12000" in json.dumps(visitor.command("adopt", {"machine.flywheel.inertia": 12000}))
        assert '"Graph"' in json.dumps(visitor.page())
        assert "All checks" in json.dumps(visitor.ask("verdict", "token"))
        client = server.test_client()
        assert [client.get(path).status_code for path in ("health", "assets/jobs.js")] == [200] * 2


def next_slice(visitor):
    visitor.open(largest.square_map(largest.cylinders(1), 200))
    values = {"shown.data": visitor.shown, "to-draw.data": 1}
    values["job-request.data"] = {"key": 1, "next": 1}
    visitor.call("page.children", values, "job-request.data")


def report(visitor):
    order = {"key": 1, "shown": visitor.shown, "author": "", "sections": [], "piece": 0}
    visitor.ask("report", order | {"base": "http://127.0.0.1/"})


def export(visitor):
    order = {"key": 1, "kind": "csv", "title": "", "shown": visitor.shown, "next": 0}
    visitor.ask("export", order | {"source": {"name": "sweep"}})


KNOWN_TO_BE_HEAVY = {
    '"first": 1': next_slice,
    '"solved": [{"value"': report,
    '"export-reply"': export,
    '"preview"': lambda visitor: visitor.upload(base64.b64encode(b"1,2\n" * 250_000).decode()),
}
PROVING_LONG = {
    "All checks": lambda visitor: visitor.ask("verdict", "token"),
    "is_whole": lambda visitor: visitor.ask("slider", "token"),
    '"job-reply"': Visitor.page,
    '"session"': lambda visitor: visitor.open(largest.cylinders(3)),
}


@pytest.mark.parametrize("answer", KNOWN_TO_BE_HEAVY | PROVING_LONG)
def test_a_heavy_request_is_told_to_wait_and_is_answered_in_its_turn(
    answer, server, visitor, monkeypatch
):
    client = server.test_client()
    if answer in PROVING_LONG:
        monkeypatch.setattr(turns, "LIGHT_SECONDS", -1)
    with every_place_held(server):
        assert client.get("turn", headers={TICKET: "2"}).status_code == 204
        with pytest.raises(ToldToWaitError) as told:
            (KNOWN_TO_BE_HEAVY | PROVING_LONG)[answer](visitor)
        ticket, body = told.value.args
        assert client.get("turn", headers=ticket).status_code == 202
    assert client.get("turn", headers=ticket).status_code == 204
    again = client.post("_dash-update-component", json=body, headers=ticket)
    assert answer in json.dumps(again.json)


def test_a_request_that_fails_gives_its_place_back(server):
    client = server.test_client()
    for _ in range(places.PLACES + 1):
        assert client.get("turn", headers={TICKET: "9"}).status_code == 204
        failed = client.post("_dash-update-component", json={}, headers={TICKET: "9"})
        assert failed.status_code == 500
    line = server.extensions["places"]
    assert [line.take(9) for _ in range(places.PLACES + 1)] == [True] * places.PLACES + [False]
