from pathlib import PurePosixPath
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import Dashboard
from tests.servers import serving


@pytest.mark.parametrize("prefix", ["/", "/tools/crankwise/"])
def test_a_page_outlives_a_restart_of_its_server(browser, prefix):
    environment = {"DASH_URL_BASE_PATHNAME": prefix}
    with serving(environment=environment) as url:
        app = Dashboard(browser, url).open("steam-engine")
    app.field("Mean speed").fill("240 rpm")
    app.field("Mean speed").blur()
    expect(app.at("#connection")).to_contain_text("The server is not answering")
    with serving(urlparse(url).port, environment=environment):
        expect(app.at("#connection")).to_contain_text("The server is back")
        assert app.settle().study["machine"]["speed"] == "240 rpm"
        expect(app.at("#cards")).to_contain_text("At 240 rpm")
        assert f"{url}health" in app.requests
        assert app.page.evaluate("fetch('health').then((answer) => answer.text())") == "OK"
    app.page.context.close()


def test_it_is_served_under_a_path_prefix(browser):
    with serving(environment={"DASH_URL_BASE_PATHNAME": "/tools/crankwise/"}) as url:
        app = Dashboard(browser, url).open("steam-engine").click("Share")
        assert app.field("Link").input_value().startswith(f"{url}#")
        assert url.endswith("/tools/crankwise/")
        assert [each for each in app.requests if not each.startswith((url, "data:"))] == []
        assert app.errors == []
    app.page.context.close()


def test_it_loads_where_the_registry_calls_every_file_plain_text(browser):
    registry = (
        "import mimetypes\n"
        "mimetypes.init()\n"
        "mimetypes.types_map.update(dict.fromkeys(mimetypes.types_map, 'text/plain'))"
    )
    types = {}

    def note(answer):
        suffix = PurePosixPath(urlparse(answer.url).path).suffix
        if answer.status == 200:
            types.setdefault(suffix, set()).add(answer.headers["content-type"].split(";")[0])

    with serving(first=registry, environment={"DASH_URL_BASE_PATHNAME": "/tools/"}) as url:
        app = Dashboard(browser, url)
        app.page.on("response", note)
        app.open("generating-set", "driveline")
        expect(app.at(".ag-row").first).to_be_visible()
        app.page.goto(f"{url}help/glossary.md")
        app.page.context.close()
    assert app.errors == []
    assert [types[suffix] for suffix in (".js", ".css", ".svg", ".md")] == [
        {"text/javascript"},
        {"text/css"},
        {"image/svg+xml"},
        {"text/html"},
    ]
