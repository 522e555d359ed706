import json
import unittest
from pathlib import Path

from play import World, play

from hkfe_sessions._protocol import ACTIONS
from hkfe_sessions._symbols import product_of, read_symbol

REFERENCE = Path(__file__).parents[3] / "docs" / "reference"
GATEWAY, SYMBOLS = (
    json.loads((REFERENCE / f"{name}-cases.json").read_text("utf-8"))
    for name in ("gateway", "symbol")
)


def trading(without=(), **changes):
    """A gateway that has heard that HSI is trading, from a service that may differ as given."""
    case = next(one for one in GATEWAY["cases"] if one["title"] == "A heartbeat lasts five seconds")
    world = World(case)
    store, beat = (json.loads(json.dumps(step)) for step in case["steps"][:2])
    store["store"].update(changes)
    for field in without:
        store["store"].pop(field, None)
        beat["heartbeat"].pop(field, None)
    world.take(store, True)
    world.take(beat, False)
    return world.follower.view


def sent(view, symbol=None, product=None, contract=None):
    return [action for action in ACTIONS if view.check(0, action, symbol, product, contract)]


class PublishedCases(unittest.TestCase):
    def test_sends_what_each_case_allows(self):
        for case in GATEWAY["cases"] + SYMBOLS["cases"]:
            with self.subTest(case["title"]):
                self.assertEqual(
                    [[action for action in ACTIONS if asked[action]["ok"]] for asked in play(case)],
                    [step["maySend"] for step in case["steps"] if "maySend" in step],
                )

    def test_reads_each_symbol(self):
        for row in SYMBOLS["symbols"]:
            with self.subTest(row["symbol"]):
                read = read_symbol(row["symbol"], str(row["year"]))
                if row["product"]:
                    name = row.get("class", row["product"])
                    self.assertEqual(read, (name, row["contract"], row.get("farContract")))
                    self.assertEqual(product_of(name), row["product"])
                else:
                    self.assertEqual(sent(trading(), row["symbol"]), ["cancel"])


class Doubt(unittest.TestCase):
    def test_is_not_the_answer_to_a_plain_order(self):
        self.assertEqual(sent(trading(), "HSIZ6"), ["limit", "amend", "cancel"])

    def test_is_the_answer_to_any_other_name(self):
        for name in ("HK.HSI2612", "hsiz6", " HSIZ6", "HSI", None, 7, ["HSIZ6"], b"HSIZ6"):
            with self.subTest(name):
                self.assertEqual(sent(trading(), name), ["cancel"])
        for contract in ("DEC-26", "2026-13", "2026-12-30", "2026-12\n", "", 202612):
            with self.subTest(contract):
                self.assertEqual(sent(trading(), None, "HSI", contract), ["cancel"])
        self.assertEqual(sent(trading(), "HSIZ6", "HSI", "2027-07"), ["cancel"])

    def test_is_the_answer_of_a_service_too_old_for_the_rules(self):
        for field in ("phase", "permits", "storeAt"):
            with self.subTest(field):
                view = trading(without=[field])
                self.assertEqual(sent(view, "HSIZ6"), ["cancel"])
                self.assertIn("too old", view.check(0, "limit", "HSIZ6", None, None).reason)

    def test_is_the_answer_to_a_message_that_is_not_understood(self):
        for change in ({"v": 2}, {"state": "new"}, {"seq": "5"}, {"next": {}}, {"drill": True}):
            with self.subTest(change):
                self.assertEqual(sent(trading(**change), "HSIZ6"), ["cancel"])

    def test_an_unknown_action_is_refused(self):
        for action in ("market", "LIMIT", None, ["limit"]):
            with self.subTest(action):
                answer = trading().check(0, action, "HSIZ6", None, None)
                self.assertEqual(
                    (answer.ok, answer.certain, answer.code), (False, False, "unknown")
                )
