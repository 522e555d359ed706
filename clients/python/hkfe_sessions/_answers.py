"""The answers to an order, and their words."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta, timezone
from typing import Literal

from ._protocol import ACTIONS, Action

Code = Literal["unknown", "closed", "phase", "not-listed", "expired"]

_HONG_KONG = timezone(timedelta(hours=8))
_ACTION_WORDS: Mapping[Action, str] = {
    "limit": "limit orders",
    "auction": "auction orders",
    "amend": "amendments",
    "cancel": "cancels",
}
_PHASE_WORDS = {
    "pre-opening": "in its pre-opening",
    "pre-open-allocation": "in its pre-open allocation",
    "open-allocation": "in its open allocation",
    "continuous": "in continuous trading",
    "cancel-only": "waiting for its next session",
}
_STATE_WORDS = {"lunch": "at lunch", "closed": "closed", "suspended": "suspended"}


@dataclass(frozen=True, slots=True)
class Answer:
    ok: bool
    """Whether to send the order."""
    certain: bool
    """Whether the rules make `ok` certain."""
    code: Code | None
    """Why not. It is None when `ok` is true."""
    reason: str
    """A sentence for the trader."""

    def __bool__(self) -> bool:
        """An answer that is tested without `.ok` must not pass for a yes."""
        return self.ok


Answers = Mapping[Action, Answer]


def in_doubt(action: Action, why: str, code: Code = "unknown") -> Answer:
    """Rule 6: doubt refuses everything but a cancel."""
    if action == "cancel":
        return Answer(True, False, None, f"{why} A cancel may be refused, but should be sent.")
    return Answer(False, False, code, why)


def uncertain(answer: Answer, why: str | None) -> Answer:
    """The same answer, but not certain if there is a reason why not."""
    if why and answer.certain:
        return replace(answer, certain=False, reason=f"{answer.reason} {why}")
    return answer


def _printable(text: str) -> str:
    """An operator's words must not break a line of the gateway's log."""
    return "".join(character if character.isprintable() else " " for character in text)


def without_phase(name: str, state: str, cause: str | None, sends_cancel: bool) -> Answers:
    because = f" ({_printable(cause)})" if cause else ""
    stands = f"{name} is {_STATE_WORDS.get(state, 'between phases')}{because}."
    answers = dict.fromkeys(ACTIONS, Answer(False, True, "closed", stands))
    return {**answers, "cancel": in_doubt("cancel", stands)} if sends_cancel else answers


def in_phase(
    name: str, phase: str, ends_at: float | None, permits: Collection[Action], sends_cancel: bool
) -> Answers:
    until = f" until {datetime.fromtimestamp(ends_at / 1000, _HONG_KONG):%H:%M}" if ends_at else ""
    stands = f"{name} is {_PHASE_WORDS[phase]}{until}"
    taken = ", ".join(_ACTION_WORDS[action] for action in ACTIONS if action in permits)
    taken = f"only {' and '.join(taken.rsplit(', ', 1))}" if taken else "nothing"
    answers = {
        action: Answer(True, True, None, f"{stands}, and takes {words}.")
        if action in permits
        else Answer(False, True, "phase", f"{stands}, and takes {taken}.")
        for action, words in _ACTION_WORDS.items()
    }
    if sends_cancel:
        answers["cancel"] = in_doubt("cancel", f"{stands}.")
    if phase == "cancel-only":
        answers["cancel"] = uncertain(answers["cancel"], "The window for cancels is inferred.")
    return answers


def spread_in_pre_open(name: str, action: Action) -> Answer:
    """The answer to an action that the spread's legs would be permitted."""
    stands = f"{name} is in a pre-open"
    if action in ("limit", "auction"):
        return Answer(False, True, "phase", f"{stands}, and takes no order for a spread.")
    return in_doubt(action, f"{stands}, and no rule was found on changing a spread's order then.")
