"""What the service publishes. Times are in Unix milliseconds."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, NamedTuple, TypeVar, get_args

Action = Literal["limit", "auction", "amend", "cancel"]
State = Literal["closed", "pre-open", "day", "lunch", "after-hours", "suspended", "unknown"]
"""A message never says unknown, but a client may."""

ACTIONS: tuple[Action, ...] = get_args(Action)
PERMITTED_IN: Mapping[str, frozenset[Action]] = {
    "pre-opening": frozenset(ACTIONS),
    "pre-open-allocation": frozenset({"auction"}),
    "open-allocation": frozenset(),
    "continuous": frozenset({"limit", "amend", "cancel"}),
    "cancel-only": frozenset({"cancel"}),
}


class Phase(NamedTuple):
    name: str
    may_end_from: float
    ends_at: float


class Change(NamedTuple):
    state: State
    at: float
    firm: bool


class Expiry(NamedTuple):
    contract: str
    closes_at: float
    closed: bool


class ClassHalt(NamedTuple):
    stock_class: str
    starts_at: float
    note: str


@dataclass(frozen=True, slots=True)
class Message:
    """One product's state. Times are in Unix milliseconds, and `fields` is the whole JSON."""

    epoch: str
    seq: int
    product: str
    drill: bool
    state: State
    reason: str
    note: str | None
    session_date: str
    phase: Phase | None
    next_phase: str | None
    permits: frozenset[Action]
    cancel_in_doubt: bool
    next: Change | None
    contracts: tuple[str, ...]
    expiring: Expiry | None
    classes: frozenset[str]
    class_halts: tuple[ClassHalt, ...]
    fields: Mapping[str, Any]


@dataclass(frozen=True, slots=True)
class Heartbeat:
    epoch: str
    term: str
    at: float
    year: str
    store_at: float
    seqs: Mapping[str, int]
    drill: bool
    speed: float


_UNREADABLE = (ValueError, KeyError, TypeError, AttributeError, RecursionError)
_T = TypeVar("_T")


def _of(kind: type[_T], value: object) -> _T:
    if type(value) is not kind:
        raise TypeError(value)
    return value


def _number(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)


def _among(known: Any, value: Any) -> Any:
    if value not in known:
        raise ValueError(value)
    return value


def _state(value: object) -> Any:
    return _among(get_args(State), value)


def _instant(text: str) -> float:
    moment = datetime.fromisoformat(text)
    if moment.tzinfo is None:
        raise ValueError(text)
    return round(moment.timestamp() * 1000)


def _texts(values: object) -> tuple[str, ...]:
    return tuple(_of(str, value) for value in _of(list, values))


def _message(fields: Mapping[str, Any]) -> Message:
    _among((1,), fields["v"])
    phase, change, expiring = fields["phase"], fields["next"], fields["expiring"]
    return Message(
        epoch=_of(str, fields["epoch"]),
        seq=_of(int, fields["seq"]),
        product=_of(str, fields["product"]),
        drill=_of(bool, fields["drill"]),
        state=_state(fields["state"]),
        reason=_of(str, fields["reason"]),
        note=_of(str, fields["note"]) if "note" in fields else None,
        session_date=_of(str, fields["sessionDate"]),
        phase=None
        if phase is None
        else Phase(
            _among(PERMITTED_IN, phase["name"]),
            _instant(phase["mayEndFrom"]),
            _instant(phase["endsAt"]),
        ),
        next_phase=_among((*PERMITTED_IN, None), fields["nextPhase"]),
        permits=frozenset(_among(ACTIONS, action) for action in fields["permits"]),
        cancel_in_doubt=_of(bool, fields["cancelInDoubt"]),
        next=None
        if change is None
        else Change(_state(change["state"]), _instant(change["at"]), _of(bool, change["firm"])),
        contracts=_texts(fields["contracts"]),
        expiring=None
        if expiring is None
        else Expiry(
            _of(str, expiring["contract"]),
            _instant(expiring["closesAt"]),
            _of(bool, expiring["closed"]),
        ),
        classes=frozenset(_texts(fields.get("classes", []))),
        class_halts=tuple(
            ClassHalt(_of(str, halt["class"]), _instant(halt["from"]), _of(str, halt["note"]))
            for halt in fields.get("classHalts", [])
        ),
        fields=fields,
    )


def read_message(text: str) -> Message | None:
    """Gives None unless the text has every field that the rules for a gateway need."""
    try:
        return _message(json.loads(text))
    except _UNREADABLE:
        return None


def read_heartbeat(text: str) -> Heartbeat | None:
    """Gives None unless the text has every field that the rules for a gateway need."""
    try:
        fields = json.loads(text)
        _among((1,), fields["v"])
        drill = fields["drill"]
        return Heartbeat(
            epoch=_of(str, fields["epoch"]),
            term=_of(str, fields["term"]),
            at=_instant(fields["at"]),
            year=fields["at"][:4],
            store_at=_number(fields["storeAt"]),
            seqs={product: _of(int, seq) for product, seq in fields["seqs"].items()},
            drill=drill is not None,
            speed=1 if drill is None else _number(drill["speed"]),
        )
    except _UNREADABLE:
        return None
