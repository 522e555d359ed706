"""The link over HTTP, with the standard library alone."""

import json
import ssl
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from typing import Any
from urllib.parse import urlsplit

from ._link import RECONNECT_AFTER_SECONDS, Arrival, Link

_CHUNK_BYTES = 1 << 18
_LONGEST_EVENT_BYTES = 1 << 22


def http_links(url: str, ssl_context: ssl.SSLContext | None) -> Callable[[], Link]:
    """Checks the address, and gives a function that connects to it."""
    parts = urlsplit(url)
    host, port = parts.hostname, parts.port
    if parts.scheme not in ("http", "https") or not host or parts.username or parts.query:
        raise ValueError("The service's URL must look like http[s]://host[:port][/path].")

    def new_connection() -> HTTPConnection:
        if parts.scheme == "http":
            return HTTPConnection(host, port, timeout=RECONNECT_AFTER_SECONDS)
        return HTTPSConnection(host, port, timeout=RECONNECT_AFTER_SECONDS, context=ssl_context)

    return lambda: _HttpLink(new_connection(), new_connection(), parts.path.rstrip("/"), url)


class _HttpLink:
    def __init__(
        self, events: HTTPConnection, questions: HTTPConnection, path: str, url: str
    ) -> None:
        self._events, self._questions, self._path, self._url = events, questions, path, url
        self._unfinished = b""
        try:
            with self._naming_failures():
                events.connect()
                self._socket = events.sock
                self._stream = self._get(events, "/v1/events")
        except OSError:
            events.close()
            raise

    def receive(self, timeout_seconds: float) -> list[Arrival]:
        with self._naming_failures():
            self._socket.settimeout(timeout_seconds)
            try:
                chunk = self._stream.read1(_CHUNK_BYTES)
            except TimeoutError:
                return []
            if not chunk or len(self._unfinished) > _LONGEST_EVENT_BYTES:
                raise ConnectionError("its event stream has ended")
        *events, self._unfinished = (self._unfinished + chunk).split(b"\n\n")
        return [arrival for event in events if (arrival := _arrival_in(event))]

    def snapshot(self) -> list[str]:
        with self._naming_failures():
            return [json.dumps(message) for message in self._ask("/v1/states")]

    def time(self) -> float:
        with self._naming_failures():
            return float(self._ask("/v1/time")["storeAt"])

    def close(self) -> None:
        self._stream.close()
        self._events.close()
        self._questions.close()

    def _ask(self, route: str) -> Any:
        return json.load(self._get(self._questions, route))

    def _get(self, connection: HTTPConnection, route: str) -> HTTPResponse:
        connection.request("GET", self._path + route)
        response = connection.getresponse()
        if response.status != 200:
            with response:
                said = response.read(200).decode(errors="replace")
            raise ConnectionError(f"it answered {response.status} for {route}: {said!r}")
        return response

    @contextmanager
    def _naming_failures(self) -> Iterator[None]:
        try:
            yield
        except (OSError, HTTPException, ValueError, KeyError, TypeError) as error:
            raise ConnectionError(f"Cannot use the service at {self._url}: {error}.") from error


def _arrival_in(event: bytes) -> Arrival | None:
    lines = [line.partition(":") for line in event.decode(errors="replace").split("\n")]
    data = [value for name, _, value in lines if name == "data"]
    kind = next((value.strip() for name, _, value in lines if name == "event"), "message")
    if not data or kind not in ("message", "heartbeat"):
        return None
    return Arrival("heartbeat" if kind == "heartbeat" else "message", "\n".join(data))
