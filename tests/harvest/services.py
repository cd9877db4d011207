"""An HTTP server on loopback, and replies written in the style of the real services."""

import json
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@dataclass
class Reply:
    body: str | bytes = ""
    status: int = 200
    headers: dict = field(default_factory=dict)


class Service:
    """Answers each request with `answer(parameters)`, or with the next of a list of replies."""

    def __init__(self, answer, tls=None):
        self.answer, self.requests, self.closing = answer, [], threading.Event()
        service = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                parameters = dict(parse_qsl(urlsplit(self.path).query))
                service.requests.append(parameters)
                reply = service.reply_to(parameters)
                body = reply.body.encode() if isinstance(reply.body, str) else reply.body
                self.send_response(reply.status)
                for name, value in {"Content-Length": len(body), **reply.headers}.items():
                    self.send_header(name, str(value))
                self.end_headers()
                self.wfile.write(body)

            def log_message(self, *_):
                pass

        self.server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        # Several tests have the client hang up.
        self.server.handle_error = lambda *_: None
        if tls:
            self.server.socket = tls.wrap_socket(self.server.socket, server_side=True)
        self.port = self.server.server_port
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}/oai"

    def reply_to(self, parameters):
        reply = self.answer.pop(0) if isinstance(self.answer, list) else self.answer
        reply = reply(parameters) if callable(reply) else reply
        return reply if isinstance(reply, Reply) else Reply(reply)

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.server.shutdown()
        self.server.server_close()


def oai(inside, date="2024-03-10T08:30:00Z"):
    return (
        '<?xml version="1.0"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">'
        f"<responseDate>{date}</responseDate><request/>{inside}</OAI-PMH>"
    )


def oai_error(code):
    return oai(f'<error code="{code}">An invented reason</error>')


def oai_page(*records, token="", total=None, expires="2999-01-01T00:00:00Z", **options):
    """Each record is its XML, or the number of an invented one."""
    listed = "".join(record if isinstance(record, str) else dc(record) for record in records)
    size = "" if total is None else f' completeListSize="{total}"'
    end = f"<resumptionToken{size} expirationDate='{expires}'>{token}</resumptionToken>"
    return oai(f"<ListRecords>{listed}{end}</ListRecords>", **options)


def identity(granularity="YYYY-MM-DD"):
    return oai(f"<Identify><granularity>{granularity}</granularity></Identify>")


def wrapped(identifier, metadata, day="2024-01-01"):
    header = f"<header><identifier>{identifier}</identifier><datestamp>{day}</datestamp></header>"
    return f"<record>{header}<metadata>{metadata}</metadata></record>"


def dc(number, **options):
    title = f"<dc><title>Invented paper {number}</title></dc>"
    return wrapped(f"oai:x:{number}", title, **options)


def deleted(identifier):
    header = f'<header status="deleted"><identifier>{identifier}</identifier></header>'
    return f"<record>{header}</record>"


def works(*numbers, cursor=None, count=None):
    """A page of OpenAlex."""
    results = [
        {
            "id": f"https://openalex.org/W{number}",
            "display_name": f"Invented work {number}",
            "publication_year": 2024,
            "abstract_inverted_index": {"At": [0], f"{number}00": [1], "K.": [2]},
        }
        for number in numbers
    ]
    meta = {"count": len(numbers) if count is None else count, "next_cursor": cursor}
    return json.dumps({"meta": meta, "results": results, "group_by": []})
