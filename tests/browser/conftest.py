import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.dashboard import Dashboard, launch
from tests.servers import serving

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def server():
    with serving() as url:
        yield url


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def app(browser, server):
    """Every test also checks that the page raised no error and asked no other host for anything."""
    dashboard = Dashboard(browser, server)
    yield dashboard
    dashboard.page.context.close()
    assert dashboard.errors == []
    assert [
        url for url in dashboard.requests if url.startswith("http") and not url.startswith(server)
    ] == []
