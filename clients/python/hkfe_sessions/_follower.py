"""Rules 2 to 4: which messages to believe, for how long, and what time it is. It does no I/O."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from math import inf
from typing import NamedTuple

from ._gate import Gate
from ._link import Arrival, Store
from ._protocol import Heartbeat, Message, read_heartbeat, read_message
from ._view import ServiceTime, View

_FRESH_MS = 5000
_ROUNDING_MS = 5
_STEPPED_BACK_MS = 2000


class Clocks(NamedTuple):
    """Both give milliseconds."""

    monotonic: Callable[[], float]
    wall: Callable[[], float]


class Follower:
    """One thread feeds it, and any thread may read `view`."""

    def __init__(
        self,
        products: frozenset[str] | None,
        drill: bool,
        clocks: Clocks,
        on_change: Callable[[Message], None],
    ) -> None:
        self._products, self._drill, self._clocks = products, drill, clocks
        self._on_change = on_change
        self._gates: dict[str, Gate] = {}
        self._changes: list[Message] = []
        self._epoch: str | None = None
        self._term: str | None = None
        self._heard_seqs: dict[str, int] = {}
        self._vouched_for: Collection[str] = ()
        self._needs_read = False
        self._doubts_until_read = True
        self._time = ServiceTime()
        self.view = View({}, self._time, products)

    def connected(self, store: Store) -> None:
        """The store behind a new connection may have another history."""
        self._doubts_until_read = True
        self._catch_up(store)

    def hear(self, arrivals: Iterable[Arrival], store: Store) -> bool:
        """Says whether a fresh heartbeat was among them. An error of the store's is raised."""
        heartbeats: list[Heartbeat] = []
        for kind, text in arrivals:
            if kind == "message":
                self._note_message(read_message(text))
            elif heartbeat := self._usable(read_heartbeat(text)):
                self._note_heartbeat(heartbeat)
                heartbeats.append(heartbeat)
        epoch = self._epoch
        self._catch_up(store)
        latest = next((one for one in reversed(heartbeats) if one.epoch == self._epoch), None)
        if heartbeats and not self._gates:
            self.note_fault(self._unpublished(heartbeats[-1]) or self.view.fault)
        if not latest:
            return False
        if epoch != self._epoch:
            self._note_seqs(latest)
        return self._take_time(latest, store)

    def note_fault(self, fault: str | None) -> None:
        self.view = replace(self.view, fault=fault)

    def _follows(self, product: str) -> bool:
        return self._products is None or product in self._products

    def _unpublished(self, heartbeat: Heartbeat) -> str | None:
        missing = sorted(one for one in self._products or () if one not in heartbeat.seqs)
        return f"The service does not publish {', '.join(missing)}." if missing else None

    def _usable(self, heartbeat: Heartbeat | None) -> Heartbeat | None:
        if not heartbeat:
            self.note_fault("A heartbeat cannot be read. The service may be too old.")
        elif heartbeat.drill != self._drill:
            self.note_fault(f"The service is {'' if heartbeat.drill else 'not '}a drill.")
        else:
            return heartbeat
        return None

    def _note_message(self, message: Message | None) -> None:
        if not message:
            self._doubts_until_read = True
            return
        if not self._follows(message.product):
            return
        mine = self._gates.get(message.product)
        if message.epoch == self._epoch:
            self._note_seq(message.product, message.seq)
            if mine and message.seq == mine.message.seq + 1:
                self._hold(message)
                return
        self._needs_read |= not mine or mine.message != message

    def _note_heartbeat(self, heartbeat: Heartbeat) -> None:
        if heartbeat.epoch != self._epoch:
            self._needs_read = True
            return
        if heartbeat.term != self._term:
            # A new leader may use a seq again, or never reach one that the last leader used.
            self._doubts_until_read = True
            self._heard_seqs.clear()
        self._note_seqs(heartbeat)

    def _note_seqs(self, heartbeat: Heartbeat) -> None:
        self._term, self._vouched_for = heartbeat.term, heartbeat.seqs
        for product, seq in heartbeat.seqs.items():
            if self._follows(product):
                mine = self._gates.get(product)
                self._note_seq(product, seq)
                self._needs_read |= not mine or mine.message.seq != seq

    def _note_seq(self, product: str, seq: int) -> None:
        self._heard_seqs[product] = max(seq, self._heard_seqs.get(product, 0))

    def _hold(self, message: Message) -> None:
        mine = self._gates.get(message.product)
        if not mine or mine.message != message:
            self._gates[message.product] = Gate(message)
            self._changes.append(message)

    def _catch_up(self, store: Store) -> None:
        # Whatever has arrived takes effect first, since the read may be slow or may fail.
        self._publish()
        if self._needs_read or self._doubts_until_read:
            self._take_snapshot([read_message(text) for text in store.snapshot()])
            self._needs_read = self._doubts_until_read = False
            self._publish()

    def _take_snapshot(self, stored: list[Message | None]) -> None:
        if None in stored:
            self.note_fault("A message cannot be read. The service may be too old.")
        messages = [one for one in stored if one and one.drill == self._drill]
        if messages and messages[0].epoch != self._epoch:
            self._epoch, self._time = messages[0].epoch, replace(self._time, fresh_until_ms=-inf)
            self._heard_seqs.clear()
        present = {
            one.product: one
            for one in messages
            if one.epoch == self._epoch and self._follows(one.product)
        }
        self._gates = {name: gate for name, gate in self._gates.items() if name in present}
        for message in present.values():
            self._hold(message)

    def _take_time(self, heartbeat: Heartbeat, store: Store) -> bool:
        noted_ms = self._clocks.monotonic()
        age_ms = store.time() - heartbeat.store_at
        if age_ms < -_STEPPED_BACK_MS:
            self.note_fault("The store's clock has been stepped back.")
            return False
        made_ms = noted_ms - max(age_ms, 0) - _ROUNDING_MS
        wall, now_ms = self._clocks.wall(), self._clocks.monotonic()
        if now_ms >= made_ms + _FRESH_MS:
            self.note_fault("Heartbeats are arriving too late to be trusted.")
            return False
        offset = heartbeat.at - made_ms * heartbeat.speed
        # Either of two clocks that nearly agree may be right, and the later never stops too late.
        own_lead_ms = wall - (now_ms + offset)
        if not heartbeat.drill and 0 < own_lead_ms < _FRESH_MS:
            offset += own_lead_ms
        self._time = ServiceTime(made_ms + _FRESH_MS, offset, heartbeat.speed, heartbeat.year)
        self.note_fault(self._unpublished(heartbeat))
        self._publish()
        return True

    def _publish(self) -> None:
        trusted = {
            product: gate
            for product in (() if self._doubts_until_read else self._vouched_for)
            if (gate := self._gates.get(product))
            and gate.message.seq >= self._heard_seqs.get(product, 0)
        }
        self.view = replace(self.view, gates=trusted, time=self._time)
        changes, self._changes = self._changes, []
        for message in changes:
            self._on_change(message)
