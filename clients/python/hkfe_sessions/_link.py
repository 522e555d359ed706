"""What a gateway needs of Redis, or of the service's HTTP routes."""

from typing import Literal, NamedTuple, Protocol

RECONNECT_AFTER_SECONDS = 2.5
"""A dead socket can look healthy for minutes, so nothing is awaited for longer than this."""


class Arrival(NamedTuple):
    kind: Literal["message", "heartbeat"]
    text: str


class Store(Protocol):
    """Each method raises ConnectionError, or another OSError, if it gets no answer."""

    def snapshot(self) -> list[str]:
        """Each product's latest message."""

    def time(self) -> float:
        """The store's clock, in Unix milliseconds."""


class Link(Store, Protocol):
    """A subscription that is already made, and a second connection for questions."""

    def receive(self, timeout_seconds: float) -> list[Arrival]:
        """Waits for something to arrive, and gives all that has. It gives nothing on a timeout."""

    def close(self) -> None: ...
