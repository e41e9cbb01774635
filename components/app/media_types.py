"""The types of the files that the page loads.

Flask and Dash ask the system for them. A Windows registry may call a script text/plain, which a
browser that is told not to sniff then refuses to run.
"""

from pathlib import PurePosixPath

from flask import Flask, Response, request

_FOLDERS = ("assets/", "_dash-component-suites/", "_grid/")
_BY_SUFFIX = {
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".css": "text/css",
    ".json": "application/json",
    ".map": "application/json",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".gif": "image/gif",
    ".ico": "image/x-icon",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
    ".ttf": "font/ttf",
}


def register(server: Flask) -> None:
    folders = tuple(server.config["BASE_PATH"] + folder for folder in _FOLDERS)

    @server.after_request
    def name_the_type(response: Response) -> Response:
        kind = _BY_SUFFIX.get(PurePosixPath(request.path).suffix)
        if kind and response.status_code < 400 and request.path.startswith(folders):
            response.mimetype = kind
        return response
