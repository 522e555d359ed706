"""Rule 5's table of phases, and rule 6: what a message permits as time passes."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from math import inf

from ._answers import Answers, in_doubt, in_phase, uncertain, without_phase
from ._protocol import ACTIONS, PERMITTED_IN, Action, Message, Phase, State

IN_SESSION = ("pre-open", "day", "after-hours")

_SHORTEST_PHASE_MS = 60_000
_USUALLY_NEXT = {"pre-opening": "pre-open-allocation", "pre-open-allocation": "open-allocation"}


@dataclass(frozen=True, slots=True)
class Stage:
    """A stretch of time with one set of answers. It begins where the one before ends."""

    until: float
    state: State
    phase: str | None
    answers: Answers


def stages_of(message: Message) -> Iterator[Stage]:
    """The stages that follow if no other message comes. The last one never ends."""
    if message.phase:
        yield from _running(message, message.phase)
        yield from _ended(message, message.phase)
        return
    change = message.next
    held_from = change.at if change and change.state == "suspended" else inf
    yield _shut(held_from, message, message.cancel_in_doubt)
    yield Stage(inf, "suspended", None, without_phase(message.product, "suspended", None, True))


def _shut(until: float, message: Message, sends_cancel: bool) -> Stage:
    is_routine = message.reason in ("schedule", "correction")
    cause = message.note or (None if is_routine else message.reason)
    answers = without_phase(message.product, message.state, cause, sends_cancel)
    return Stage(until, message.state, None, answers)


def _either(answers: Answers, permits: Collection[Action], other_phase: str, why: str) -> Answers:
    """While either of two phases could be running, only what they agree on is certain."""
    disputed = PERMITTED_IN[other_phase].symmetric_difference(permits)
    return {
        action: uncertain(answer, why if action in disputed else None)
        for action, answer in answers.items()
    }


def _running(message: Message, phase: Phase) -> Iterator[Stage]:
    permits = message.permits
    answers = in_phase(message.product, phase.name, phase.ends_at, permits, message.cancel_in_doubt)
    yield Stage(min(phase.may_end_from, phase.ends_at), message.state, phase.name, answers)
    if phase.may_end_from < phase.ends_at:
        following = _USUALLY_NEXT.get(phase.name, "continuous")
        why = "The phase ends at random, and may be over."
        yield Stage(
            phase.ends_at, message.state, phase.name, _either(answers, permits, following, why)
        )


def _ended(message: Message, phase: Phase) -> Iterator[Stage]:
    product, change, following = message.product, message.next, message.next_phase
    stop = change if change and change.state not in IN_SESSION else None
    stops_at = stop.at if stop and (message.state in IN_SESSION or not following) else inf
    if not following:
        yield _shut(stops_at, message, True)
    else:
        both = message.permits & PERMITTED_IN[following]
        # An opening waits for its message, so until then the answer still names the old phase.
        shown = phase.name if following == "continuous" else following
        answers = in_phase(product, shown, None, both, message.cancel_in_doubt or "cancel" in both)
        why = "The next phase is due, and its message has not come."
        carried_until = min(phase.ends_at + _SHORTEST_PHASE_MS, stops_at)
        yield Stage(carried_until, message.state, shown, _either(answers, both, following, why))
        why = f"{product}'s phase has ended, and no message has come."
        yield Stage(
            stops_at, "unknown", None, {action: in_doubt(action, why) for action in ACTIONS}
        )
    if stop and stops_at < inf:
        sends_cancel = message.cancel_in_doubt or bool(following) or stop.state == "suspended"
        yield Stage(inf, stop.state, None, without_phase(product, stop.state, None, sends_cancel))
