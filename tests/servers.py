"""Servers on the loopback address, and a client that asks what a browser would."""

import json
import logging
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from threading import Thread
from urllib.request import ProxyHandler, Request, build_opener

from werkzeug.serving import make_server

from components.app.places import PLACES
from components.app.turns import TICKET
from studies.document.share_link import Link
from tasks import ROOT


@contextmanager
def serving(port=0, host="waitress", environment=None, flags="", first=""):
    """A fresh server, whose process runs the code `first` before it. Yields its URL."""
    arguments = {
        "waitress": f"crankwise serve --no-browser --port {port} {flags}",
        "gunicorn": f"gunicorn app:server --workers 2 --bind 127.0.0.1:{port} --no-control-socket",
    }[host]
    module, *rest = arguments.split()
    script = f"{first}\nimport runpy\nrunpy.run_module({module!r}, run_name='__main__')"
    with subprocess.Popen(
        [sys.executable, *(("-c", script) if first else ("-m", module)), *rest],
        cwd=ROOT,
        env=os.environ | (environment or {}),
        encoding="utf-8",
        **{"stdout" if host == "waitress" else "stderr": subprocess.PIPE},
    ) as server:
        try:
            addresses = (re.search(r"http://\S+", line) for line in server.stdout or server.stderr)
            url = next(filter(None, addresses))[0]
            yield url if "?" in url else url.rstrip("/") + "/"
        finally:
            # Killed outright, gunicorn would leave its workers behind.
            server.send_signal(signal.SIGINT) if host == "gunicorn" else server.kill()


@contextmanager
def serving_here(server):
    """An application that the test holds, in this process. Yields its URL."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    listener = make_server("127.0.0.1", 0, server, threaded=True)
    Thread(target=listener.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{listener.port}/"
    finally:
        listener.shutdown()
        listener.server_close()


@contextmanager
def every_place_held(server):
    """As if other users' heavy requests were running."""
    places = server.extensions["places"]
    for _ in range(PLACES):
        assert places.take(1, stays_if_next=True)
    try:
        yield
    finally:
        for _ in range(PLACES):
            places.give_back()


def over_http(url):
    opener = build_opener(ProxyHandler({}))

    def must_wait(headers):
        with opener.open(Request(url + "turn", None, headers), timeout=300) as response:
            return TICKET in response.headers

    def send(path, body=None):
        data = None if body is None else json.dumps(body).encode()
        headers, deadline = {"Content-Type": "application/json"}, time.time() + 1800
        while True:
            with opener.open(Request(url + path, data, headers), timeout=300) as response:
                if TICKET not in response.headers:
                    return json.load(response)
                headers[TICKET] = response.headers[TICKET]
            while must_wait(headers):
                assert time.time() < deadline, "its turn never came"
                time.sleep(0.25)

    return send


class Visitor:
    """`send` takes a path and a body, and returns the answer's JSON."""

    def __init__(self, send):
        self.send, self.callbacks = send, send("_dash-dependencies")
        self.session = self.shown = None

    def call(self, output, values, changed):
        """The callback whose outputs or first input have a name, with values by "id.property"."""
        callback = next(
            each
            for each in self.callbacks
            if not each["clientside_function"]
            and (output in each["output"] or output == each["inputs"][0]["id"])
        )

        def filled(places):
            return [
                []
                if place["id"].startswith("{")
                else place | {"value": values.get(f"{place['id']}.{place['property']}")}
                for place in places
            ]

        names = [] if callback["no_output"] else callback["output"].strip(".").split("...")
        outputs = [dict(zip(("id", "property"), name.split("."), strict=True)) for name in names]
        body = {
            "output": callback["output"],
            "outputs": outputs[0] if len(outputs) == 1 else outputs,
            "inputs": filled(callback["inputs"]),
            "state": filled(callback["state"]),
            "changedPropIds": [changed],
        }
        return self.send("_dash-update-component", body)

    def open(self, document, page="sweep"):
        return self._control({"url.hash": Link(document, page).fragment}, "url.hash")

    def command(self, *command):
        commands = [[self.session["commands_done"] + 1, *command]]
        values = {"url.hash": self.session["url"], "commands.data": commands}
        return self._control(values, "commands.data")

    def cards(self):
        return next(self.slices())["cards"]

    def slices(self):
        """Each answer of the page's job, the drawn page being the last."""
        values, changed, parts = {"shown.data": self.shown, "to-draw.data": 1}, "to-draw.data", []
        while True:
            answer = self.call("page.children", values, changed)["response"]
            yield answer
            if not (reply := answer["job-reply"]["data"]):
                return
            parts += reply["parts"]
            more = {"parts": parts} if len(parts) >= reply["steps"] else {"next": len(parts)}
            changed = "job-request.data"
            values[changed] = {"key": reply["key"], **more}

    def page(self):
        return list(self.slices())[-1]["page"]["children"]

    def ask(self, name, value):
        """The callback of a store such as verdict-request."""
        values = {f"{name}-request.data": value, "shown.data": self.shown}
        return self.call(f"{name}-request", values, f"{name}-request.data")

    def upload(self, content):
        file = {"name": "file", "content": content}
        values = {"recording.data": file, "importer.opened": True, "shown.data": self.shown}
        return self.call("preview.children", values, "recording.data")

    def _control(self, values, changed):
        answer = self.call("session.data", values | {"session.data": self.session}, changed)
        self.session = answer["response"]["session"]["data"]
        self.shown = answer["response"].get("shown", {"data": self.shown})["data"]
        return answer
