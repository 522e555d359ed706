"""Prints what examples/gateway.py answers at each question of each case, as JSON."""
import contextlib
import json
import sys

sys.dont_write_bytecode = True
sys.path.insert(0, "examples")
from gateway import ACTIONS, Market  # noqa: E402


class World:
    def __init__(self, case):
        self.case, self.t, self.step_ms, self.stored = case, 0, 0, None

    def monotonic(self):
        return self.t

    def wall(self):
        return self.case["wallAt"] + self.t

    def time(self):
        return self.case["storeAt"] + self.t + self.step_ms if self.stored else self.message(None)

    def message(self, _product):
        if not self.stored:
            raise ConnectionError("the store is down")
        return json.dumps(self.stored)


def answers(case):
    world = World(case)
    market = Market(case.get("product", "HSI"), world, world)
    for step in case["steps"]:
        world.t, world.stored = step["t"], step.get("store", world.stored)
        world.step_ms += step.get("storeClockStep", 0)
        with contextlib.suppress(ConnectionError):
            if "reconnect" in step:
                market.on_connection()
            for key, hear in (("message", market.on_message), ("heartbeat", market.on_heartbeat)):
                if key in step:
                    hear(step[key] if isinstance(step[key], str) else json.dumps(step[key]))
        if "symbol" in step:
            yield [action for action in ACTIONS if market.may_send_symbol(action, step["symbol"])]
        elif "maySend" in step:
            yield [action for action in ACTIONS if market.may_send(action, step.get("contract"), step.get("class"))]


with open(sys.argv[1], encoding="utf-8") as file:
    print(json.dumps([list(answers(case)) for case in json.load(file)["cases"]]))
