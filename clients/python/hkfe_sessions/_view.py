"""All that a gateway knows at one moment. A new view replaces it whole, so it needs no lock."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import inf

from ._answers import Answer, in_doubt
from ._gate import Gate
from ._protocol import ACTIONS, Action, State
from ._symbols import STOCK_FUTURES, product_of, read_product, read_symbol

_UNREADABLE = (
    "The order cannot be read. It needs an HKATS symbol such as HSIZ6, "
    "or else a product with a contract such as 2026-12."
)


@dataclass(frozen=True, slots=True)
class ServiceTime:
    """What a heartbeat proves. Times that end in `_ms` are on the gateway's monotonic clock."""

    fresh_until_ms: float = -inf
    offset: float = 0
    speed: float = 1
    year: str = "2000"


@dataclass(frozen=True, slots=True)
class View:
    gates: Mapping[str, Gate]
    """The products that are not in doubt, for as long as the heartbeat is fresh."""
    time: ServiceTime
    followed: frozenset[str] | None = None
    fault: str | None = None
    """The last thing that went wrong, if nothing has gone right since."""

    def check(
        self,
        now_ms: float,
        action: Action | None,
        symbol: object,
        product: object,
        contract: object,
    ) -> Answer:
        if action is None or action not in ACTIONS:
            return Answer(False, False, "unknown", f"The action must be one of {ACTIONS}.")
        time = self.time
        if product is None and contract is None:
            instrument = read_symbol(symbol, time.year)
        else:
            instrument = read_product(product, contract) if symbol is None else None
        if not instrument:
            return in_doubt(action, _UNREADABLE)
        name, contract, far_contract = instrument
        gate = self.gates.get(name) or self._gate_of_class(name)
        if not gate or now_ms >= time.fresh_until_ms:
            return in_doubt(action, self._why_unknown(product_of(name)))
        stock_class = None if name == gate.message.product else name
        now = now_ms * time.speed + time.offset
        return gate.check(now, action, contract, far_contract, stock_class)

    def state(self, now_ms: float, named: object) -> State:
        time = self.time
        instrument = read_symbol(named, time.year) or read_product(named, None)
        name, contract, far_contract = instrument or ("", None, None)
        gate = self.gates.get(name) or self._gate_of_class(name)
        if not gate or now_ms >= time.fresh_until_ms:
            return "unknown"
        stock_class = None if name == gate.message.product else name
        return gate.state(now_ms * time.speed + time.offset, contract, far_contract, stock_class)

    def _gate_of_class(self, name: str) -> Gate | None:
        gate = self.gates.get(STOCK_FUTURES)
        is_class = gate and (name in gate.message.classes or product_of(name) == STOCK_FUTURES)
        return gate if is_class else None

    def _why_unknown(self, product: str) -> str:
        if self.followed is not None and product not in self.followed:
            return f"This client does not follow {product}."
        return f"The state of {product} is unknown. {self.fault or ''}".rstrip()
