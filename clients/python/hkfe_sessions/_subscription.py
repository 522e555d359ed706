"""Rule 1: keeps a follower fed, and replaces a link that has failed or fallen silent."""

import logging
from collections.abc import Callable
from contextlib import closing
from threading import Event, Thread
from time import monotonic

from ._follower import Follower
from ._link import RECONNECT_AFTER_SECONDS, Link

_RETRY_SECONDS = 0.5

log = logging.getLogger("hkfe_sessions")


class Subscription:
    def __init__(self, open_link: Callable[[], Link], follower: Follower) -> None:
        """The first link is opened here, so that a wrong address is an error for the caller."""
        self.has_heard = Event()
        self._open_link, self._follower = open_link, follower
        self._stopped = Event()
        self._logged: str | None = None
        Thread(target=self._run, args=(open_link(),), name="hkfe-link", daemon=True).start()

    def stop(self) -> None:
        """The thread closes its sockets when it next wakes."""
        self._stopped.set()

    def _run(self, first: Link) -> None:
        link: Link | None = first
        while link or not self._stopped.is_set():
            try:
                with closing(link or self._open_link()) as opened:
                    link = None
                    self._listen(opened)
            except Exception as error:
                # Whatever the cause, a thread that ended would leave the gateway in doubt for good.
                self._follower.note_fault(str(error))
                self._log_fault()
                self._stopped.wait(_RETRY_SECONDS)

    def _listen(self, link: Link) -> None:
        replace_at = monotonic() + RECONNECT_AFTER_SECONDS
        self._follower.connected(link)
        while not self._stopped.is_set():
            left = replace_at - monotonic()
            if left <= 0:
                self._follower.note_fault(
                    self._follower.view.fault or "No heartbeat has come. Reconnecting."
                )
                self._log_fault()
                return
            if self._follower.hear(link.receive(left), link):
                replace_at = monotonic() + RECONNECT_AFTER_SECONDS
                self.has_heard.set()
                self._log_fault()

    def _log_fault(self) -> None:
        fault = self._follower.view.fault
        if fault and fault != self._logged:
            log.warning("%s", fault)
        elif self._logged and not fault:
            log.info("The service is heard again.")
        self._logged = fault
