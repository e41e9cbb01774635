"""A room full of browsers, each of which keeps its connections open."""

import sys
from contextlib import ExitStack, closing
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from components.app.listening import make_room_for_connections
from studies.document.presets import preset
from tests.servers import Visitor, over_http, serving

BROWSERS, CONNECTIONS_EACH = 80, 6
WINDOWS_SELECT = """
import select
vars(select).pop("poll", None)
def of_512(*lists, select=select.select):
    if max(map(len, lists[:3])) > 512:
        raise ValueError("too many file descriptors in select()")
    return select(*lists)
select.select = of_512
"""
MACOS_FILES = """
import resource
resource.setrlimit(resource.RLIMIT_NOFILE, (256, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
"""
HAS_FILE_LIMIT = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such limit.")


@pytest.fixture
def connect():
    make_room_for_connections()  # for this end of them
    with ExitStack() as opened:

        def call(url):
            connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
            connection.connect()
            return opened.enter_context(closing(connection))

        yield call


def answers(connection):
    kept = connection.sock
    connection.request("GET", "/health")
    return connection.getresponse().read() == b"OK" and connection.sock is kept


@pytest.mark.parametrize(
    "system",
    [
        pytest.param("", id="here"),
        pytest.param(WINDOWS_SELECT, id="windows"),
        pytest.param(MACOS_FILES, id="macos", marks=HAS_FILE_LIMIT),
    ],
)
def test_one_more_is_served_while_a_roomful_keep_their_connections(connect, system):
    with serving(first=system) as url:
        room = []
        for _ in range(BROWSERS * CONNECTIONS_EACH):
            room.append(connect(url))
            assert answers(room[-1])
        visitor = Visitor(over_http(url))
        visitor.open(preset("steam-engine"))
        assert visitor.page()
        assert all(map(answers, room))


@pytest.mark.skipif(sys.platform != "linux", reason="Others queue too few waiting connections.")
@pytest.mark.parametrize(
    "system",
    [
        pytest.param(WINDOWS_SELECT, id="windows"),
        pytest.param(
            "import resource; resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256))",
            id="hard-limit",
        ),
    ],
)
def test_connections_beyond_the_limit_wait_and_harm_nobody(connect, system):
    with serving(first=system) as url:
        first, *crowd, last = [connect(url) for _ in range(560)]
        # The server accepts one in each turn of its loop, and an answer takes at least a turn.
        assert all(answers(first) for _ in crowd)
        for connection in crowd:
            connection.close()
        assert answers(last)
