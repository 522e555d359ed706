"""The link over Redis. It is imported only when it is wanted, since redis-py is an extra."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from redis import Connection, RedisError, SSLConnection

from ._link import RECONNECT_AFTER_SECONDS, Arrival, Link

_TLS_SETTINGS = {"ca": "ssl_ca_certs", "cert": "ssl_certfile", "key": "ssl_keyfile"}
_MOST_AT_ONCE = 1000
_URL_FORM = (
    "The Redis URL must look like redis://[user:password@]host[:port][/db]. For TLS use rediss, "
    "which may take the parameters ca, cert and key. Sentinel is not supported."
)


def redis_links(url: str, prefix: str, products: frozenset[str] | None) -> Callable[[], Link]:
    """Checks the address, and gives a function that connects to it. No error repeats the URL."""
    try:
        parts = urlsplit(url)
        port = parts.port or 6379
    except ValueError:
        raise ValueError(_URL_FORM) from None
    is_tls, parameters = parts.scheme == "rediss", dict(parse_qsl(parts.query, True))
    if (
        parts.scheme not in ("redis", "rediss")
        or not parts.hostname
        or not re.fullmatch(r"/?\d*", parts.path)
        or parts.fragment
        or parameters.keys() - (_TLS_SETTINGS if is_tls else ())
    ):
        raise ValueError(_URL_FORM)
    settings: dict[str, Any] = {
        "host": parts.hostname,
        "port": port,
        "db": int(parts.path.strip("/") or 0),
        "username": unquote(parts.username or "") or None,
        "password": unquote(parts.password or "") or None,
        "socket_timeout": RECONNECT_AFTER_SECONDS,
        "socket_connect_timeout": RECONNECT_AFTER_SECONDS,
        "decode_responses": True,
        "encoding_errors": "replace",
    }
    if is_tls:
        settings |= {_TLS_SETTINGS[name]: path for name, path in parameters.items()}
        settings |= {"ssl_cert_reqs": "required", "ssl_check_hostname": True}
    # These are bare connections, since redis-py's client reconnects unseen, and rule 2 must know.
    kind = SSLConnection if is_tls else Connection
    address = f"{parts.hostname}:{port}"
    return lambda: _RedisLink(kind(**settings), kind(**settings), prefix, products, address)


class _RedisLink:
    def __init__(
        self,
        subscriber: Connection,
        questions: Connection,
        prefix: str,
        products: frozenset[str] | None,
        address: str,
    ) -> None:
        self._subscriber, self._questions = subscriber, questions
        self._prefix, self._products, self._address = prefix, products, address
        self._early: list[Arrival] = []
        try:
            with self._naming_failures():
                self._subscribe()
        except OSError:
            self.close()
            raise

    def receive(self, timeout_seconds: float) -> list[Arrival]:
        arrivals, self._early = self._early, []
        with self._naming_failures():
            while len(arrivals) < _MOST_AT_ONCE and self._subscriber.can_read(
                0 if arrivals else timeout_seconds
            ):
                arrivals.append(self._arrival_in(self._subscriber.read_response()))
        return arrivals

    def snapshot(self) -> list[str]:
        key = f"{self._prefix}:snapshot"
        command = ("HMGET", key, *self._products) if self._products else ("HVALS", key)
        return [text for text in self._ask(*command) if text is not None]

    def time(self) -> float:
        seconds, microseconds = self._ask("TIME")
        return int(seconds) * 1000 + int(microseconds) / 1000

    def close(self) -> None:
        self._subscriber.disconnect()
        self._questions.disconnect()

    def _subscribe(self) -> None:
        """The states come first, so that no heartbeat arrives while they could be missed."""
        states = [f"{self._prefix}:state:{product}" for product in self._products or "*"]
        self._subscriber.send_command("SUBSCRIBE" if self._products else "PSUBSCRIBE", *states)
        self._subscriber.send_command("SUBSCRIBE", f"{self._prefix}:heartbeat")
        unconfirmed = len(states) + 1
        while unconfirmed:
            reply = self._subscriber.read_response()
            if reply[0].endswith("subscribe"):
                unconfirmed -= 1
            else:
                self._early.append(self._arrival_in(reply))

    def _arrival_in(self, reply: Any) -> Arrival:
        *_, channel, text = reply
        return Arrival("heartbeat" if channel == f"{self._prefix}:heartbeat" else "message", text)

    def _ask(self, *command: str) -> Any:
        with self._naming_failures():
            self._questions.send_command(*command)
            return self._questions.read_response()

    @contextmanager
    def _naming_failures(self) -> Iterator[None]:
        try:
            yield
        except (RedisError, OSError) as error:
            raise ConnectionError(f"Cannot use Redis at {self._address}: {error}") from error
