"""The web application, and the server that runs it."""

import logging
import webbrowser

from dash import Dash
from flask import Flask, Response
from waitress.server import create_server as listen

from components import cards, controller, downloads, importer, page_host, shell
from components.report import ASSETS
from studies import limits
from studies.errors import StudyError

# An upload travels as base64, beside the study.
_REQUEST_BYTES = limits.RECORDING_BYTES * 4 // 3 + 3 * limits.STUDY_BYTES


def create_server() -> Flask:
    server = Flask(__name__, static_folder=None)
    server.config.update(
        MAX_CONTENT_LENGTH=_REQUEST_BYTES, COMPRESS_ALGORITHM="gzip", COMPRESS_LEVEL=1
    )
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="Crankwise",
        update_title="",
        assets_folder=str(ASSETS),
        compress=True,
        suppress_callback_exceptions=True,
    )
    app.index_string = app.index_string.replace("<html>", '<html lang="en">').replace(
        "{%favicon%}",
        f'<link rel="icon" href="{app.get_asset_url("logo.svg")}"><!--{{%favicon%}}-->',
    )
    app.layout = shell.layout()
    for part in (shell, controller, cards, page_host, downloads, importer):
        part.register(app)
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
        "base-uri 'self'; form-action 'none'; frame-ancestors 'self'"
    )

    @server.after_request
    def keep_to_this_origin(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = policy
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response

    return server


def serve_forever(
    server: Flask, host: str = "127.0.0.1", port: int = 8050, open_browser: bool = False
) -> None:
    # A page load asks for a dozen files at once, which waitress would report as a backlog.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        listener = listen(
            server, host=host, port=port, threads=8, max_request_body_size=_REQUEST_BYTES
        )
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "no such address"
        advice = "Choose another with `crankwise serve --port N` or `--host H`."
        raise StudyError(f"Cannot listen on {host}:{port}: {reason}. {advice}") from None
    name = "127.0.0.1" if host in ("0.0.0.0", "*") else f"[{host}]" if ":" in host else host
    url = f"http://{name}:{getattr(listener, 'effective_port', port)}/"
    print(f"Crankwise is at {url} (Ctrl+C stops it)", flush=True)
    if open_browser:
        webbrowser.open(url)
    listener.run()
