"""What holds whatever a browser sends."""

import base64
import json
import sys
from dataclasses import replace

import pytest

from components.app import request_limits
from components.app.server import create_server
from components.pages import PAGES
from studies.common import size_limits
from studies.document.presets import preset
from studies.document.share_link import Link
from studies.editing.firing_order import parse_firing_order
from tests import largest
from tests.helpers import axis, changed
from tests.servers import Visitor


@pytest.fixture(scope="module")
def client():
    return create_server().test_client()


@pytest.fixture
def visitor(client):
    def send(path, body=None):
        response = client.get(path) if body is None else client.post(path, json=body)
        return response.json if response.is_json else (response.status_code, response.text)

    visitor = Visitor(send)
    visitor.open(preset("diesel-one"))
    return visitor


def test_the_policy_allows_this_origin_alone(client):
    policy = client.get("/").headers["Content-Security-Policy"]
    sources = {word for rule in policy.split(";") for word in rule.split()[1:]}
    others = {word for word in sources if not word.startswith("'sha256-")}
    assert others == {"'self'", "'none'", "'unsafe-inline'", "data:", "blob:"}
    assert "unsafe" not in next(rule for rule in policy.split(";") if "script-src" in rule)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sweep.y": axis("machine.load", 0, 1, 99_999)}, "the limit"),
        ({"machine.cylinders": [{}] * 129}, "the limit is 128"),
    ],
)
def test_a_forged_study_meets_the_same_limits(visitor, changes, message):
    visitor.shown["document"] = changed(visitor.shown["document"], changes)
    assert message in json.dumps(visitor.page())
    assert message in json.dumps(visitor.cards())


def test_a_request_of_too_many_values_or_bytes_is_refused(client, monkeypatch):
    body = "[" + "[]," * size_limits.REQUEST_VALUES + "[]]"
    answer = client.post("_dash-update-component", data=body, content_type="application/json")
    assert (answer.status_code, answer.text) == (400, "The request holds over 4000000 values.")
    monkeypatch.setitem(client.application.config, "MAX_CONTENT_LENGTH", 1000)
    assert client.post("_dash-update-component", data=body).status_code == 413


def test_a_step_that_takes_too_long_is_ended_with_a_message(visitor, monkeypatch):
    visitor.open(largest.traces(cylinder_count=16))
    monkeypatch.setattr(request_limits.size_limits, "REQUEST_SECONDS", 0.01)
    assert "the command line" in json.dumps(visitor.cards())
    assert "the command line" in json.dumps(visitor.page())


def test_an_export_with_too_many_values_is_refused(visitor, monkeypatch):
    monkeypatch.setitem(size_limits.EXPORT_CELLS, "xlsx", 100)
    order = {"key": 1, "kind": "xlsx", "shown": visitor.shown, "source": {"name": "cycle"}}
    answer = visitor.call("export-request", {"export-request.data": order}, "export-request.data")
    assert "Export it as CSV" in json.dumps(answer)


@pytest.mark.parametrize(("kind", "separator"), [("csv", ","), ("csv-semicolons", ";")])
def test_an_exported_firing_order_is_no_date_and_can_be_typed_back(visitor, kind, separator):
    visitor.open(preset("diesel-three"))
    order = {"key": 1, "kind": kind, "title": "", "shown": visitor.shown}
    request = {"export-request.data": order | {"source": {"name": "firing_orders"}}}
    answer = visitor.call("export-request", request, "export-request.data")
    rows = base64.b64decode(answer["sideUpdate"]["download"]["data"]["content"]).decode()
    orders = sorted(row.split(separator)[1] for row in rows.splitlines()[1:])
    assert orders == ["1–2–3", "1–3–2"]
    assert parse_firing_order(orders[1]) == parse_firing_order("1-3-2")


def test_a_small_request_for_an_immense_export_is_refused(visitor):
    immense = {"sweep.y": axis("machine.load", 0, 1, 99_999)}
    shown = visitor.shown | {"document": changed(visitor.shown["document"], immense)}
    order = {"key": 1, "kind": "csv", "title": "", "shown": shown, "source": {"name": "sweep"}}
    request = {"export-request.data": order}
    assert "the limit" in json.dumps(visitor.call("export-request", request, "export-request.data"))


def test_hidden_pages_compute_nothing(visitor, monkeypatch):
    for name in PAGES.keys() - {"motion"}:
        monkeypatch.setitem(PAGES, name, replace(PAGES[name], work=None, form=None))
    visitor.command("page", "motion")
    assert "Speed over the cycle" in json.dumps(visitor.page())


def test_no_text_makes_the_server_open_a_file_or_a_connection(visitor, tmp_path):
    (secret := tmp_path / "secret.json").write_text(json.dumps(preset("v-twin")), encoding="utf-8")
    touched, watching = [], [True]

    def audit(event, arguments):
        if watching and (event.startswith("socket.") or str(secret) in str(arguments[:1])):
            touched.extend([event] * event.startswith(("open", "socket.")))

    sys.addaudithook(audit)
    for text in (str(secret), secret.as_uri(), "http://127.0.0.1:9/study.json"):
        content = base64.b64encode(text.encode()).decode()
        visitor.command("preset", text)
        visitor.command("preset", "../" * 20 + text.removesuffix(".json"))
        visitor.command("open_file", text, content)
        visitor.command("import_driveline", text, content)
        visitor.command("take_file", text, content)
        visitor.upload(content)
        visitor.open(preset("diesel-one") | {"title": text, "machine": text})
        visitor.call("session.data", {"url.hash": "#" + text}, "url.hash")
        visitor.shown = vars(Link(preset("diesel-one"), options={"at": text, "fit": text}))
        visitor.page()
    for path in ("assets/", "_dash-component-suites/dash/"):
        assert "V twin" not in str(visitor.send(path + "../" * 20 + str(secret)))
    watching.clear()
    assert touched == []
