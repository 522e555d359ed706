"""Plays published cases on fake clocks and a fake store. As a script, it prints every answer."""

import json
import sys
from contextlib import suppress
from dataclasses import asdict

from hkfe_sessions._follower import Clocks, Follower
from hkfe_sessions._link import Arrival
from hkfe_sessions._protocol import ACTIONS


class World:
    def __init__(self, case):
        self.case, self.t, self.step_ms, self.stored = case, 0, 0, None
        clocks = Clocks(lambda: self.t, lambda: case["wallAt"] + self.t)
        self.product = case.get("product", "HSI")
        self.follower = Follower(frozenset({self.product}), False, clocks, lambda _: None)

    def snapshot(self):
        if not self.stored:
            raise ConnectionError("The store is down.")
        return [json.dumps(self.stored)]

    def time(self):
        self.snapshot()
        return self.case["storeAt"] + self.t + self.step_ms

    def take(self, step, is_first):
        self.t, self.stored = step["t"], step.get("store", self.stored)
        self.step_ms += step.get("storeClockStep", 0)
        with suppress(ConnectionError):
            if is_first or "reconnect" in step:
                self.follower.connected(self)
            for kind in step.keys() & {"message", "heartbeat"}:
                text = step[kind] if isinstance(step[kind], str) else json.dumps(step[kind])
                self.follower.hear([Arrival(kind, text)], self)

    def ask(self, step):
        view, symbol = self.follower.view, step.get("symbol")
        product = None if symbol is not None else step.get("class", self.product)
        answers = {
            action: asdict(view.check(self.t, action, symbol, product, step.get("contract")))
            for action in ACTIONS
        }
        return {**answers, "state": view.state(self.t, product or symbol)}


def play(case):
    """The answers at each step that asks."""
    world = World(case)
    for index, step in enumerate(case["steps"]):
        world.take(step, index == 0)
        if "maySend" in step:
            yield world.ask(step)


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        print(json.dumps([list(play(case)) for case in json.load(file)["cases"]]))
