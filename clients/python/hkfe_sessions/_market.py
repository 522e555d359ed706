"""What a gateway holds, and how it connects."""

import re
from collections.abc import Callable, Iterable
from queue import SimpleQueue
from ssl import SSLContext
from threading import Thread
from time import monotonic, time

from ._answers import Answer
from ._follower import Clocks, Follower
from ._http import http_links
from ._link import Link
from ._protocol import Action, Message, State
from ._subscription import Subscription, log
from ._symbols import products_named

_CLOCKS = Clocks(lambda: monotonic() * 1000, lambda: time() * 1000)
_FIRST_HEARTBEAT_SECONDS = 3
"""A change of leader can take this long."""


class Market:
    """A gateway's view of the Exchange, which `connect` gives. Any thread may use it."""

    def __init__(
        self, open_link: Callable[[], Link], products: frozenset[str] | None, drill: bool
    ) -> None:
        self._callbacks: list[Callable[[Message], object]] = []
        self._changes: SimpleQueue[Message | None] = SimpleQueue()
        self._follower = Follower(products, drill, _CLOCKS, self._queue_change)
        self._subscription = Subscription(open_link, self._follower)
        Thread(target=self._call_back, name="hkfe-changes", daemon=True).start()
        self._subscription.has_heard.wait(_FIRST_HEARTBEAT_SECONDS)

    def check(
        self,
        symbol: str | None = None,
        action: Action | None = None,
        *,
        product: str | None = None,
        contract: str | None = None,
    ) -> Answer:
        """Says whether to send an order now, and why. It never blocks and never raises.

        Name an HKATS `symbol`, or else a `product` and perhaps its `contract`, such as 2026-12.
        For a stock future, the product is its class, such as TCH.
        """
        return self._follower.view.check(monotonic() * 1000, action, symbol, product, contract)

    def state(self, name: str) -> State:
        """The state of a product, a class or a symbol's contract. Trade on `check`, not on this."""
        return self._follower.view.state(monotonic() * 1000, name)

    def on_change(self, callback: Callable[[Message], object]) -> None:
        """Calls back with each later message, in order, on a thread that does nothing else.

        A message that was lost on the way is not fetched, since the next gives the whole state.
        """
        self._callbacks.append(callback)

    def close(self) -> None:
        """Disconnects. From then on every answer is in doubt."""
        self._subscription.stop()
        # Nothing feeds this one, so a read that is still under way cannot end the doubt.
        unfed = Follower(None, False, _CLOCKS, self._queue_change)
        unfed.note_fault("The market has been closed.")
        self._follower, self._callbacks = unfed, []
        self._changes.put(None)

    def __enter__(self) -> "Market":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _queue_change(self, message: Message) -> None:
        if self._callbacks:
            self._changes.put(message)

    def _call_back(self) -> None:
        while message := self._changes.get():
            for callback in self._callbacks:
                try:
                    callback(message)
                except BaseException:
                    # Even sys.exit() must not silence the callbacks that follow.
                    log.exception("A callback failed on a message of %s.", message.product)


def connect(
    url: str | None = None,
    *,
    redis: str | None = None,
    products: Iterable[str] | None = None,
    drill: bool = False,
    prefix: str | None = None,
    ssl_context: SSLContext | None = None,
) -> Market:
    """Follows the service at `url`, or on the Redis at `redis`.

    It returns once the states are known, or after three seconds with all of them unknown. It
    follows every product unless `products` names some. With `drill` it follows a drill, and never
    the live market. `prefix` is the service's --prefix, and `ssl_context` is for an https URL.

    Raises ValueError for a bad argument, and ConnectionError if the address cannot be used.
    """
    followed, drill = products_named(products or ()) or None, bool(drill)
    if url and not redis:
        return Market(http_links(url, ssl_context), followed, drill)
    if url or not redis:
        raise ValueError('connect needs "url" or "redis", and not both.')
    if ssl_context:
        raise ValueError("For Redis, name the TLS files in the URL: ?ca=FILE&cert=FILE&key=FILE.")
    prefix = prefix or "hkfe"
    if not re.fullmatch(r"[\w.:{}-]{1,64}", prefix, re.ASCII) or prefix.endswith("-drill"):
        raise ValueError(f"{prefix!r} is not a prefix that the service takes.")
    try:
        from ._redis import redis_links
    except ModuleNotFoundError as error:
        raise ImportError('Redis needs an extra: pip install "hkfe-sessions[redis]".') from error
    links = redis_links(redis, f"{prefix}-drill" if drill else prefix, followed)
    return Market(links, followed, drill)
