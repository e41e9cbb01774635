import errno
import runpy
import socket
import sys
from types import SimpleNamespace

import pytest

from components.app import listening, server
from crankwise.cli import main
from studies.common.errors import StudyError
from tasks import ROOT

HERE, EVERY = "127.0.0.1", "0.0.0.0"


@pytest.fixture
def busy(monkeypatch):
    """The usual port, in use. A server binds its own and then ends."""

    def listen(_, sockets, **options):
        return SimpleNamespace(run=sockets[0].close)

    monkeypatch.setattr(server, "listen", listen)
    with socket.create_server((HERE, 0)) as taken:
        monkeypatch.setattr(listening, "USUAL_PORT", taken.getsockname()[1])
        yield listening.USUAL_PORT


def app_py(monkeypatch):
    runpy.run_path(str(ROOT / "app.py"), run_name="__main__")


def serve_command(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["crankwise", "serve", "--no-browser"])
    with pytest.raises(SystemExit, match="0"):
        main()


@pytest.mark.parametrize("start", [app_py, serve_command])
def test_the_next_free_port_is_taken_and_said(busy, start, monkeypatch, capsys):
    start(monkeypatch)
    out, err = capsys.readouterr()
    port = int(out.split(f"{HERE}:")[1].split("/")[0])
    assert port > busy
    assert f"Port {busy} is busy, so Crankwise takes {port}." in err


def test_app_py_says_plainly_that_no_port_is_free(busy, monkeypatch, capsys):
    monkeypatch.setattr(listening, "_PORTS_TRIED", 1)
    with pytest.raises(SystemExit, match="2"):
        app_py(monkeypatch)
    assert capsys.readouterr().err.startswith(f"Error: Cannot listen on {HERE}:{busy}")


@pytest.fixture
def windows(monkeypatch):
    """Sockets that bind as Winsock's do, and the errors of the addresses that are in use.

    SO_REUSEADDR takes an address that is in use, and 0.0.0.0 does not clash with 127.0.0.1.
    """
    in_use = {}

    class Winsock(SimpleNamespace):
        def __init__(self, *kind):
            self.options, self.close = set(), lambda: None

        def __enter__(self):
            return self

        def __exit__(self, *error):
            pass

        def setsockopt(self, level, option, value):
            self.options.add(option)

        def bind(self, address):
            if address in in_use and socket.SO_REUSEADDR not in self.options:
                raise OSError(in_use[address], "Only one usage of each socket address.")
            self.getsockname = lambda: address

    winsock = vars(socket) | {"socket": Winsock, "SO_EXCLUSIVEADDRUSE": ~socket.SO_REUSEADDR}
    monkeypatch.setattr(listening, "socket", SimpleNamespace(**winsock))
    monkeypatch.setattr(listening, "sys", SimpleNamespace(platform="win32"))
    return in_use


@pytest.mark.parametrize("theirs", [HERE, EVERY])
@pytest.mark.parametrize("ours", [HERE, EVERY])
def test_a_busy_port_is_noticed_on_windows(windows, ours, theirs):
    windows[theirs, 8050] = errno.EADDRINUSE
    assert listening.bound_sockets(ours, None)[0].getsockname() == (ours, 8051)
    with pytest.raises(StudyError, match=f"Cannot listen on {ours}:8050"):
        listening.bound_sockets(ours, 8050)


def test_the_ports_that_windows_reserves_are_passed_over(windows):
    windows |= {(HERE, port): errno.EACCES for port in range(8000, 8200)}
    assert listening.bound_sockets(HERE, None)[0].getsockname() == (HERE, 8200)
