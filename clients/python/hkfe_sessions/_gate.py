"""Rules 5 and 7: answers orders from one product's message, at a time of the service's."""

from math import inf

from ._answers import Answer, in_doubt, spread_in_pre_open, uncertain, without_phase
from ._protocol import Action, ClassHalt, Message, State
from ._stages import IN_SESSION, Stage, stages_of

_PRE_OPEN_PHASES = ("pre-opening", "pre-open-allocation", "open-allocation")
_ALWAYS_LISTED = 2
"""Every rule for listing, known or guessed, includes this many of the nearest contracts."""


def _when_halted(state: State) -> State:
    return "suspended" if state in IN_SESSION else state


class Gate:
    """It never changes, so any thread may ask it."""

    def __init__(self, message: Message) -> None:
        self.message = message
        self._stages = tuple(stages_of(message))
        self._closes = dict.fromkeys(message.contracts, inf)
        if expiring := message.expiring:
            self._closes[expiring.contract] = -inf if expiring.closed else expiring.closes_at
        self._is_list_inferred = message.fields.get("contractsBasis", "inferred") == "inferred"
        self._inference: str | None = None
        if message.fields.get("projected"):
            self._inference = "This year's holidays are projected."
        elif message.fields.get("permitsBasis") == "inferred":
            self._inference = "The rule behind that is inferred."

    def check(
        self,
        now: float,
        action: Action,
        contract: str | None,
        far_contract: str | None,
        stock_class: str | None,
    ) -> Answer:
        product = self.message.product
        if stock_class and stock_class not in self.message.classes:
            why = f"{stock_class} is not a class of {product} that is known to be listed."
            return in_doubt(action, why, "not-listed")
        for leg in (contract, far_contract):
            if leg and now >= self._closes.get(leg, -inf):
                return self._refusal(leg, action)

        stage = self._stage_at(now)
        answer = stage.answers[action]
        if stock_class and stage.phase and (halt := self._halt_of(stock_class, now)):
            answer = without_phase(stock_class, _when_halted(stage.state), halt.note, True)[action]
        elif far_contract and answer.ok and stage.phase in _PRE_OPEN_PHASES:
            answer = spread_in_pre_open(product, action)
        if self._inference:
            return uncertain(answer, self._inference)
        last = far_contract or contract
        if self._is_list_inferred and answer.ok and last in self.message.contracts[_ALWAYS_LISTED:]:
            return uncertain(answer, f"That {last} is listed is inferred.")
        return answer

    def state(
        self, now: float, contract: str | None, far_contract: str | None, stock_class: str | None
    ) -> State:
        if stock_class and stock_class not in self.message.classes:
            return "unknown"
        if any(leg and now >= self._closes.get(leg, -inf) for leg in (contract, far_contract)):
            return "closed"
        state = self._stage_at(now).state
        return _when_halted(state) if stock_class and self._halt_of(stock_class, now) else state

    def _stage_at(self, now: float) -> Stage:
        for stage in self._stages:
            if now < stage.until:
                break
        return stage

    def _halt_of(self, stock_class: str, now: float) -> ClassHalt | None:
        for halt in self.message.class_halts:
            if halt.stock_class == stock_class and now >= halt.starts_at:
                return halt
        return None

    def _refusal(self, contract: str, action: Action) -> Answer:
        message = self.message
        product, first = message.product, next(iter(message.contracts), contract)
        if len(contract) != len(first):
            return in_doubt(action, f"{product}'s contracts are named like {first}.", "not-listed")
        if contract in self._closes or contract < first:
            # A contract of an earlier month has expired under any rule.
            is_inferred = (
                message.fields.get("expiryBasis") == "inferred"
                and contract >= message.session_date[:7]
            )
            expired = Answer(False, True, "expired", f"{product} {contract} has expired.")
            return uncertain(expired, "Its last trading day is inferred." if is_inferred else None)
        why = f"{product} does not list {contract}."
        if self._is_list_inferred:
            return in_doubt(action, f"{why} That list is unconfirmed.", "not-listed")
        return Answer(False, True, "not-listed", why)
