"""Waits, bounds, TLS, proxies and the display of progress."""

import gzip
import os
import pty
import select
import socket
import ssl
import threading
import time
from contextlib import suppress
from email.utils import formatdate

import pytest
import trustme
from services import Reply, oai_page

GZIP = {"Content-Encoding": "gzip"}


@pytest.mark.parametrize("by_date", [False, True])
def test_retry_after_is_obeyed(desk, serve, by_date):
    times = []

    def answer(_):
        times.append(time.time())
        wait = formatdate(times[0] + 4, usegmt=True) if by_date else 3
        return oai_page(1) if len(times) > 1 else Reply(status=503, headers={"Retry-After": wait})

    assert "1 added" in desk.run("harvest", serve(answer).url)
    assert times[1] - times[0] >= 3


def test_retries_and_waits_have_bounds(desk, serve):
    busy = serve(Reply(status=429, headers={"Retry-After": 0}))
    started = time.monotonic()
    assert "(tried 3 times)" in desk.run("harvest", busy.url, "--retries=2", status=1)
    assert len(busy.requests) == 3 and time.monotonic() - started >= 1 + 2
    closed = serve(Reply(status=503, headers={"Retry-After": 7200}))
    assert "a wait of 120 minutes" in desk.run("harvest", closed.url, status=1)
    assert len(closed.requests) == 1


def test_a_broken_connection_is_tried_again(desk, serve):
    cut = Reply(oai_page(1), headers={"Content-Length": 9999})
    service = serve([cut, Reply(gzip.compress(oai_page(1, 2).encode()), headers=GZIP)])
    assert "2 added" in desk.run("harvest", service.url)


def test_a_silent_service_times_out(desk, serve):
    service = serve(lambda _: service.closing.wait(60) and "")
    said = desk.run("harvest", service.url, "--timeout=1", "--retries=0", status=1)
    assert "no whole reply came in time" in said


def test_a_reply_is_bounded_after_it_is_unpacked(desk, serve):
    service = serve(Reply(gzip.compress(b" " * (65 << 20)), headers=GZIP))
    assert "larger than 64 MiB" in desk.run("harvest", service.url, status=1)


def test_a_redirect_is_followed_but_not_for_ever(desk, serve):
    moved = serve(Reply(status=301, headers={"Location": serve(oai_page(1)).url}))
    assert "1 added" in desk.run("harvest", moved.url)
    circle = serve(Reply(status=302, headers={"Location": "/oai"}))
    assert "redirects" in desk.run("harvest", circle.url, status=1)


def test_https_needs_a_certificate_that_the_system_trusts(desk, serve, tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    plain = serve(oai_page(2))
    service = serve([Reply(status=302, headers={"Location": plain.url}), oai_page(1)], tls=tls)
    assert "no secure connection" in desk.run("harvest", service.url, status=1)
    desk.environment["SSL_CERT_FILE"] = str(tmp_path / "authority.pem")
    authority.cert_pem.write_to_path(desk.environment["SSL_CERT_FILE"])
    assert "from HTTPS to plain HTTP" in desk.run("harvest", service.url, status=1)
    assert "1 added" in desk.run("harvest", service.url)
    assert plain.requests == []


def tunnel(listener, port, asked):
    """Acts as a proxy for one connection, which it always leads to this loopback port."""
    with listener.accept()[0] as near, socket.create_connection(("127.0.0.1", port)) as far:
        head = b""
        while not head.endswith(b"\r\n\r\n"):
            head += near.recv(1)
        asked.append(head.decode().split("\r\n")[0])
        near.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
        while (ready := select.select([near, far], [], [], 30)[0]) and (
            data := ready[0].recv(9999)
        ):
            (far if ready[0] is near else near).sendall(data)


def test_the_proxy_settings_of_the_environment_are_used(desk, serve):
    service, asked = serve(oai_page(1)), []
    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=tunnel, args=[listener, service.port, asked], daemon=True).start()
        desk.environment["http_proxy"] = f"http://me:hush@127.0.0.1:{listener.getsockname()[1]}"
        assert "1 added" in desk.run("harvest", service.url)
    assert asked == [f"CONNECT 127.0.0.1:{service.port} HTTP/1.1"]
    said = desk.run("harvest", "--again", "--retries=0", "--verbose", status=1)
    assert "the proxy is set to 127.0.0.1" in said and "hush" not in said
    desk.environment["no_proxy"] = "localhost, 127.0.0.1"
    assert "nothing new" in desk.run("harvest", "--again")


def test_a_proxy_that_cannot_be_read_is_not_bypassed(desk, serve):
    service = serve(oai_page(1))
    desk.environment["HTTPS_PROXY"] = f"http://me:h ush@127.0.0.1:{service.port}"
    said = desk.run("harvest", service.url, status=2)
    assert "HTTPS_PROXY is not the address" in said and "ush" not in said
    assert service.requests == []


def test_a_terminal_shows_progress(desk, serve):
    busy = Reply(status=503, headers={"Retry-After": 2})
    service = serve([oai_page(1, 2, token="t", total=3), busy, oai_page(3)])
    desk.environment["TERM"] = "xterm"
    screen, terminal = pty.openpty()
    shown = b""
    with desk.start("harvest", service.url, stdout=terminal, stderr=terminal):
        os.close(terminal)
        with suppress(OSError):
            while data := os.read(screen, 9999):
                shown += data
    os.close(screen)
    assert b"2 of 3 records" in shown and b"trying again in 2 s" in shown
