"""The sockets that the server listens on, and how many connections it holds."""

import errno
import socket
import sys
from contextlib import ExitStack, suppress
from typing import Any

from studies.common.errors import StudyError

USUAL_PORT = 8050
# Windows reserves ports for its virtual machines in blocks of a hundred.
_PORTS_TRIED = 300
_BUSY = (errno.EADDRINUSE, errno.EACCES)
_EVERY_ADDRESS = {socket.AF_INET: "0.0.0.0", socket.AF_INET6: "::"}
_LOOPBACK = {socket.AF_INET: "127.0.0.1", socket.AF_INET6: "::1"}
# A browser keeps up to six. On Windows, select() fails beyond 512 sockets.
_CONNECTIONS = 500
_OTHER_FILES = 64


def bound_sockets(host: str, port: int | None) -> list[socket.socket]:
    """One for each of the host's addresses. Without a port, the first free one from the usual."""
    ports = range(USUAL_PORT, USUAL_PORT + _PORTS_TRIED) if port is None else [port]
    for each in ports:
        try:
            return _bound_at(host, each)
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or "no such address"
            if getattr(error, "errno", None) not in _BUSY:
                break
    advice = "Choose another with `crankwise serve --port N` or `--host H`."
    raise StudyError(f"Cannot listen on {host}:{ports[0]}: {reason.rstrip('.')}. {advice}")


def make_room_for_connections() -> int:
    """Raises the limit on open files, 256 on macOS, and returns how many connections fit."""
    if sys.platform == "win32":
        return _CONNECTIONS
    import resource

    # A large request and a large answer each pass through a temporary file.
    wanted = 3 * _CONNECTIONS + _OTHER_FILES
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    allowed, most = (wanted if each == resource.RLIM_INFINITY else each for each in limits)
    if allowed < wanted:
        with suppress(OSError, ValueError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (min(wanted, most), limits[1]))
            allowed = min(wanted, most)
    return min(_CONNECTIONS, max(allowed - _OTHER_FILES, allowed // 2))


def _bound_at(host: str, port: int) -> list[socket.socket]:
    name = None if host == "*" else host.strip("[]")
    found = socket.getaddrinfo(name, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    sockets = []
    with ExitStack() as opened:
        for family, (address, _, *scope) in dict.fromkeys((each[0], each[4]) for each in found):
            if port and sys.platform != "linux":
                _refuse_overlap(family, str(address), port)
            sockets.append(opened.enter_context(_bound(family, (address, port, *scope))))
            port = sockets[0].getsockname()[1]
        opened.pop_all()
    return sockets


def _refuse_overlap(family: socket.AddressFamily, address: str, port: int) -> None:
    """Windows and macOS let one server have 127.0.0.1 while another has every address."""
    every = _EVERY_ADDRESS[family]
    _bound(family, (_LOOPBACK[family] if address == every else every, port)).close()


def _bound(family: socket.AddressFamily, address: tuple[Any, ...]) -> socket.socket:
    with ExitStack() as opened:
        made = opened.enter_context(socket.socket(family, socket.SOCK_STREAM))
        # SO_REUSEADDR allows a restart at once, but on Windows it also takes a port that is in use.
        option = getattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_REUSEADDR)
        made.setsockopt(socket.SOL_SOCKET, option, 1)
        if family == socket.AF_INET6:
            made.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 1)
        made.bind(address)
        opened.pop_all()
    return made
