"""The web application, and the server that runs it."""

import logging
import sys
import webbrowser

from dash import Dash
from flask import Flask
from waitress.server import create_server as listen

from components.app import (
    deferred_callbacks,
    downloads,
    draw_callback,
    edit_callback,
    grid_library,
    import_dialog,
    incoming_files,  # noqa: F401 (it registers its commands)
    layout,
    listening,
    manual,
    media_types,
    plot_clicks,
    report_dialog,
)
from components.app.addresses import web_address
from components.app.report import ASSETS
from components.app.request_limits import guard
from components.app.sharing import Sharing, admit_by_secret
from studies.common import size_limits

_THREADS = 16
# Waitress looks at every connection between two reads, so an upload should take few.
_BYTES_PER_READ = 1 << 18
_OWN_ADDRESS = {"0.0.0.0": "127.0.0.1", "*": "127.0.0.1", "::": "::1"}


def create_server() -> Flask:
    server = Flask(__name__, static_folder=None)
    server.config.update(COMPRESS_ALGORITHM="gzip", COMPRESS_LEVEL=1)
    # A solver lets go of the interpreter at each array operation, and must then wait this long to
    # get it back from a thread that is reading a large file. The default is ten times as long.
    sys.setswitchinterval(0.0005)
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Crankwise",
        update_title="",
        assets_folder=str(ASSETS),
        compress=True,
        health_endpoint="health",  # assets/connection.js asks it while the server is away.
        suppress_callback_exceptions=True,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}",
        f'<link rel="icon" href="{app.get_asset_url("logo.svg")}"><!--{{%favicon%}}-->',
    )
    server.config["BASE_PATH"] = app.config.routes_pathname_prefix
    server.config["BROWSER_PATH"] = app.config.requests_pathname_prefix
    app.layout = layout.layout()
    for part in (
        layout,
        edit_callback,
        draw_callback,
        deferred_callbacks,
        downloads,
        grid_library,
        import_dialog,
        plot_clicks,
        report_dialog,
    ):
        part.register(app)
    manual.register(server)
    media_types.register(server)
    guard(server, app.csp_hashes())
    return server


def serve_forever(
    server: Flask,
    host: str = "127.0.0.1",
    port: int | None = None,
    open_browser: bool = False,
    secret: str | None = None,
) -> None:
    """Without a port it finds a free one. With a secret, only links that carry it are let in."""
    # A page load asks for a dozen files at once, which waitress would report as a backlog.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    sockets = listening.bound_sockets(host, port)
    listener = listen(
        server,
        sockets=sockets,
        threads=_THREADS,
        connection_limit=listening.make_room_for_connections(),
        asyncore_use_poll=True,  # where there is one: select() fails on a file's number over 1023
        recv_bytes=_BYTES_PER_READ,
        max_request_body_size=size_limits.REQUEST_BYTES,
    )
    asked, port, path = port, sockets[0].getsockname()[1], server.config["BASE_PATH"]
    if asked is None and port != listening.USUAL_PORT:
        print(
            f"Note: Port {listening.USUAL_PORT} is busy, so Crankwise takes {port}.",
            file=sys.stderr,
        )
    url = web_address(_OWN_ADDRESS.get(host, host), port, path)
    for_colleagues = []
    if secret is not None:
        sharing = Sharing(secret, host, port, path)
        admit_by_secret(server, sharing)
        url, for_colleagues = url + sharing.query, _invitation(sharing)
    print(f"Crankwise is at {url} (Ctrl+C stops it)", *for_colleagues, sep="\n", flush=True)
    if open_browser:
        webbrowser.open(url)
    listener.run()


def _invitation(sharing: Sharing) -> list[str]:
    addresses = sharing.network_addresses()
    if not addresses:
        return ["It has no address on a network, so its links open only on this computer."]
    return [
        f"Colleagues on your network open {addresses[0]}",
        *(f"  or, on another of this computer's networks, {other}" for other in addresses[1:]),
        "Share gives such a link with your study in it. If it does not open for them, "
        f"let port {sharing.port} through this computer's firewall.",
    ]
