"""What a browser asks for on opening a study's file, for trials of the limits."""

import base64
import json
import sys
from pathlib import Path

from components.app.server import create_server
from studies.document.presets import preset
from tests.servers import Visitor


def visit(path):
    """The page's first slice, a sketch, and what follows the plots. Exits with 2 on a refusal."""
    client = create_server().test_client()

    def send(address, body=None):
        response = client.get(address) if body is None else client.post(address, json=body)
        assert response.status_code == 200, response.text
        return response.json

    visitor = Visitor(send)
    visitor.open(preset("steam-engine"))
    opened = visitor.command(
        "open_file", "file", base64.b64encode(Path(path).read_bytes()).decode()
    )
    if "Your study is unchanged" in (notice := json.dumps(opened["response"]["notice"])):
        print(notice, file=sys.stderr)
        sys.exit(2)
    next(visitor.slices())
    visitor.ask("sketch", {"key": 1, "sketches": 0, "parts": []})
    for part in ("verdict", "slider"):
        visitor.ask(part, "token")
