"""Every server here listens on 127.0.0.1. The other addresses are only text."""

import json
import re
import socket
import sys
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from components.app import server as serving_module
from components.app.addresses import is_loopback, network_hosts
from components.app.server import create_server, serve_forever
from components.app.sharing import Sharing, address_to_send, admit_by_secret
from studies.common.errors import StudyError
from studies.document.presets import preset
from tests.largest import traces
from tests.servers import Visitor, serving

SECRET = "0123456789abcdef"
HERE = "http://127.0.0.1:8050/"
METHODS = ("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS")


@pytest.fixture
def interfaces(monkeypatch):
    """This computer's addresses, by the name of their interface."""
    table = {
        "lo": ["127.0.0.1", "::1"],
        "docker0": ["172.17.0.1"],
        "eth1": ["169.254.3.4"],
        "down": ["10.0.0.9"],
        "wlan0": ["fe80::1%wlan0", "2001:db8::7", "192.0.2.7"],
    }

    def entry(address):
        return SimpleNamespace(
            family=socket.AF_INET6 if ":" in address else socket.AF_INET, address=address
        )

    psutil = SimpleNamespace(
        net_if_addrs=lambda: {name: list(map(entry, own)) for name, own in table.items()},
        net_if_stats=lambda: {name: SimpleNamespace(isup=name != "down") for name in table},
    )
    monkeypatch.setitem(sys.modules, "psutil", psutil)
    return table


@pytest.fixture(scope="module")
def shared():
    with serving(flags="--share --host 127.0.0.1") as url:
        yield urlsplit(url)


def ask(url, method, path, cookie=""):
    connection = HTTPConnection("127.0.0.1", url.port)
    connection.request(method, path, headers={"Cookie": cookie} if cookie else {})
    response = connection.getresponse()
    response.text = response.read().decode(errors="replace")
    connection.close()
    return response


def cookie_of(url):
    return ask(url, "GET", f"/?{url.query}").headers["Set-Cookie"].partition(";")[0]


def sharing_server(host="0.0.0.0"):
    """It listens nowhere: the host is only what it believes."""
    server = create_server()
    admit_by_secret(server, Sharing(SECRET, host, 8050))
    return server


def test_every_route_refuses_every_method_without_the_secret(shared):
    rules = [re.sub(r"<[^>]+>", "x", rule.rule) for rule in create_server().url_map.iter_rules()]
    assert {"/", "/health", "/_dash-update-component", "/help/x", "/assets/x"} <= set(rules)
    name, _, secret = cookie_of(shared).partition("=")
    wrong = [
        ("", ""),
        ("?secret=", f"{name}="),
        (f"?secret={secret[:-1]}", f"{name}={secret}0"),
        ("?secret=%C3%A9%FF", f"{name}=é"),
    ]
    for path in (*rules, "/assets/commands.js", "/help/hosting.md", "/no/such/page", "/help//x"):
        for method in METHODS:
            for query, cookie in wrong:
                response = ask(shared, method, path + query, cookie)
                assert response.status == 403, (method, path, query)
                assert "Set-Cookie" not in response.headers
                assert method == "HEAD" or "Ask for a new link" in response.text
                assert secret not in response.text


@pytest.mark.parametrize(
    "path", ["/", "/health", "/_dash-layout", "/assets/commands.js", "/help/hosting.md"]
)
def test_the_secret_lets_in_by_the_query_and_then_by_the_cookie(shared, path):
    first = ask(shared, "GET", f"{path}?from=mail&{shared.query}")
    cookie, *attributes = first.headers["Set-Cookie"].split("; ")
    assert {"HttpOnly", "SameSite=Lax"} <= set(attributes)
    for response in (first, ask(shared, "GET", path, f"other=1; {cookie}")):
        assert (response.status, response.headers["Referrer-Policy"]) == (200, "no-referrer")


def test_a_given_secret_outlives_a_restart_and_a_random_one_is_long(shared):
    assert re.fullmatch(r"secret=[0-9a-f]{32}", shared.query)
    flags, environment = "--share --host 127.0.0.1", {"CRANKWISE_SECRET": SECRET}
    with serving(flags=flags, environment=environment) as url:
        second = urlsplit(url)
        assert second.query == f"secret={SECRET}"
        assert cookie_of(second).split("=")[0] != cookie_of(shared).split("=")[0]
        assert ask(second, "GET", f"/?{shared.query}", cookie_of(shared)).status == 403


@pytest.mark.parametrize(
    "host",
    [
        *("localhost", "LocalHost.", "crankwise.localhost", "localhost.localdomain"),
        *("ip6-localhost", "127.0.0.1", "127.8.9.1", "127.1", "2130706433", "0x7f000001"),
        *("0.0.0.0", "::", "::1", "[::1]", "0:0:0:0:0:0:0:1", "::ffff:7f00:1"),
    ],
)
def test_every_form_of_this_computer_is_known(host):
    assert is_loopback(host)


@pytest.mark.parametrize(
    "host", ["192.0.2.7", "2001:db8::1", "localhost.example", "127.0.0.1.example", "mylocalhost"]
)
def test_other_hosts_are_not_taken_for_this_computer(host):
    assert not is_loopback(host)


def test_the_likeliest_address_comes_first_and_no_socket_is_opened(interfaces, monkeypatch):
    for name in ("socket", "getaddrinfo", "gethostbyname"):
        monkeypatch.setattr(socket, name, None)
    assert network_hosts("0.0.0.0") == ["192.0.2.7", "172.17.0.1", "169.254.3.4"]
    assert network_hosts("::") == ["2001:db8::7"]
    assert network_hosts("172.17.0.1") == ["172.17.0.1"]
    assert network_hosts("localhost") == []


def test_it_prints_the_network_address_and_opens_its_own(interfaces, monkeypatch, capsys):
    listener, opened = SimpleNamespace(run=lambda: None), []
    bound = SimpleNamespace(getsockname=lambda: ("0.0.0.0", 8051))
    monkeypatch.setattr(serving_module.listening, "bound_sockets", lambda *_: [bound])
    monkeypatch.setattr(serving_module, "listen", lambda *_, **__: listener)
    monkeypatch.setattr(serving_module.webbrowser, "open", opened.append)
    serve_forever(create_server(), "0.0.0.0", 0, open_browser=True, secret=SECRET)
    assert opened == [f"http://127.0.0.1:8051/?secret={SECRET}"]
    assert f"network open http://192.0.2.7:8051/?secret={SECRET}\n" in capsys.readouterr().out


def test_a_link_to_send_has_the_network_address_of_the_moment(interfaces):
    query = f"?secret={SECRET}"
    with sharing_server().app_context():
        assert address_to_send(HERE) == f"http://192.0.2.7:8050/{query}"
        assert (
            address_to_send("https://desk.example/?secret=old") == f"https://desk.example/{query}"
        )
        interfaces["wlan0"] = ["198.51.100.2"]
        assert address_to_send("http://[::1]:8050/") == f"http://198.51.100.2:8050/{query}"
        interfaces.clear()
        assert address_to_send(HERE) == HERE + query


def visitor_of(server):
    client = server.test_client()
    client.get(f"/?secret={SECRET}")
    return Visitor(
        lambda path, body=None: (client.post(path, json=body) if body else client.get(path)).json
    )


def share_dialog(server, browsed, document=None):
    visitor = visitor_of(server)
    visitor.open(document or preset("diesel-one"))
    return json.dumps(visitor.command("share", browsed)["sideUpdate"])


def test_share_says_where_its_link_opens(interfaces):
    plain, only_here = create_server(), "opens only on this computer"
    assert only_here in share_dialog(plain, "http://localhost:8050/")
    assert only_here in share_dialog(sharing_server("127.0.0.1"), HERE)
    assert "anyone who can reach desk.example" in share_dialog(plain, "https://desk.example/")
    dialog = share_dialog(sharing_server(), HERE)
    assert f"http://192.0.2.7:8050/?secret={SECRET}#page=" in dialog
    assert only_here not in dialog


def test_share_warns_of_a_long_link_alone():
    assert "may break" not in share_dialog(create_server(), HERE)
    assert "may break" in share_dialog(create_server(), HERE, traces(cylinder_count=1))


def test_a_report_links_to_the_network_address(interfaces, monkeypatch):
    bases = []

    def stop(view, base, *_, **__):
        bases.append(base)
        raise StudyError("The address is all that is wanted.")

    monkeypatch.setattr("components.app.report_dialog.Report", stop)
    visitor = visitor_of(sharing_server())
    visitor.open(preset("diesel-one"))
    order = {"key": 1, "shown": visitor.shown, "base": HERE, "sections": [], "author": ""}
    request = {"report-request.data": order}
    visitor.call("report-reply.data", request, "report-request.data")
    assert bases == [f"http://192.0.2.7:8050/?secret={SECRET}"]
