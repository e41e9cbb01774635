"""`python app.py` serves the dashboard. Any WSGI host can serve `app:server`."""

import sys

from components.app.server import create_server, serve_forever
from studies.common.errors import StudyError

server = create_server()

if __name__ == "__main__":
    try:
        serve_forever(server)
    except StudyError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(2)
