"""Whom the server answers. Every request here goes to the server that the test has started."""

import http.client
import socket
from urllib.parse import urlsplit

import psutil
import pytest

import thermoprobe as tp
from thermoprobe._page.uploads import LARGEST_UPLOAD

SOCKET = "/_nicegui_ws/socket.io/?EIO=4&transport=websocket"
UPGRADE = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
UPGRADE["Sec-WebSocket-Key"] = "dGhlcm1vcHJvYmUgdGVzdA=="


def reply(address, path="/", method="GET", **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)
    connection.request(method, path, headers=headers)
    with connection.getresponse() as response:
        connection.close()
        return response


def test_it_listens_on_loopback_alone(address):
    listening = [each.laddr for each in psutil.net_connections() if each.status == "LISTEN"]
    assert {at.ip for at in listening if at.port == urlsplit(address).port} == {"127.0.0.1"}


def test_its_own_page_is_answered_and_may_not_be_framed(address):
    assert "frame-ancestors 'none'" in reply(address).getheader("Content-Security-Policy")
    assert reply(address, Host="localhost:9000").status == 200
    assert reply(address, SOCKET, Origin=address, **UPGRADE).status == 101


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Host": "127.0.0.1.other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
    ids=str,
)
def test_another_sites_request_is_refused(address, headers):
    assert reply(address, **headers).status == 403
    assert reply(address, SOCKET, **headers, **UPGRADE).status == 403


def test_an_upload_past_the_limit_is_refused_before_it_is_read(address):
    path = "/_nicegui/client/any/upload/1"
    assert reply(address, path, "POST", **{"Content-Length": 2 * LARGEST_UPLOAD}).status == 413
    assert reply(address, path, "POST", **{"Transfer-Encoding": "chunked"}).status == 411


def test_only_results_can_be_downloaded(address):
    assert reply(address, "/downloads/uploads/case.toml").status == 404


def test_a_port_that_is_taken_is_a_clear_error():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(tp.InputError, match=f"port: {port} cannot be used"):
            tp.serve(port, browser=False)
