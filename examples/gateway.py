"""A gateway's order check, by the rules in docs/protocol.md, with no dependencies.

    python3 examples/gateway.py redis://[user:password@]host[:port][/db] [--prefix NAME] [--drill]

It prints each change in what may be sent in HSI. `Market` holds the rules, and does no I/O itself.
It is a model for a port. A real Python gateway should use clients/python.
"""
import argparse
import contextlib
import json
import socket
import ssl
import sys
import threading
import time
from datetime import datetime
from urllib.parse import unquote, urlparse

ACTIONS = ("limit", "auction", "amend", "cancel")
MONTH_CODES = "FGHJKMNQUVXZ"
SILENCE_MS, RECONNECT_MS, MARGIN_MS, SHORTEST_PHASE_MS = 5000, 2500, 5, 60_000
PERMITTED_IN = {
    "pre-opening": ACTIONS,
    "pre-open-allocation": ("auction",),
    "open-allocation": (),
    "continuous": ("limit", "amend", "cancel"),
    "cancel-only": ("cancel",),
}


def instant(timestamp):
    return datetime.fromisoformat(timestamp).timestamp() * 1000


class Market:
    """One product. `store` has time() and message(product); `clocks` has monotonic() and wall(), in ms."""

    def __init__(self, product, store, clocks, drill=False):
        self.product, self.store, self.clocks, self.drill = product, store, clocks, drill
        self.message = self.epoch = self.term = None
        self.heard_seq, self.is_left_out = 0, False
        self.trusted_until = float("-inf")
        self.speed, self.offset = 1, 0

    def on_connection(self):
        self.read()

    def on_message(self, text):
        # Rule 2, in its simplest form: a message only prompts a read, and the store's word is taken.
        with contextlib.suppress(ValueError, KeyError, TypeError):
            heard = json.loads(text)
            if heard["epoch"] == self.epoch:
                self.heard_seq = max(self.heard_seq, heard["seq"])
        self.read()

    def on_heartbeat(self, text):
        heartbeat = json.loads(text)
        if bool(heartbeat["drill"]) != self.drill or "storeAt" not in heartbeat:
            return
        self.read()
        if heartbeat["epoch"] != self.epoch:
            return
        if heartbeat["term"] != self.term:
            self.term, self.heard_seq = heartbeat["term"], 0
        self.is_left_out = self.product not in heartbeat["seqs"]
        self.heard_seq = max(self.heard_seq, heartbeat["seqs"].get(self.product, 0))
        asked = self.clocks.monotonic()
        age = self.store.time() - heartbeat["storeAt"]
        if age < -2000:
            return
        # Rule 3: it counts from when it was sent. Rule 4: of two clocks that nearly agree, the later.
        sent = asked - max(age, 0) - MARGIN_MS
        speed = heartbeat["drill"]["speed"] if self.drill else 1
        offset = instant(heartbeat["at"]) - sent * speed
        own_lead = self.clocks.wall() + MARGIN_MS - (self.clocks.monotonic() + offset)
        if not self.drill and 0 < own_lead < SILENCE_MS:
            offset += own_lead
        self.speed, self.offset, self.trusted_until = speed, offset, sent + SILENCE_MS

    def read(self):
        try:
            message = json.loads(self.store.message(self.product) or "null")
        except (OSError, ValueError):
            self.message = None
            raise
        if message and message["epoch"] != self.epoch:
            self.epoch, self.heard_seq, self.trusted_until = message["epoch"], 0, float("-inf")
        self.message = message

    def trusted_message(self):
        message = self.message
        is_current = message and message["seq"] >= self.heard_seq and not self.is_left_out
        return message if is_current and self.clocks.monotonic() < self.trusted_until else None

    def state(self):
        message = self.trusted_message()
        return message["state"] if message else "unknown"

    def may_send_symbol(self, action, symbol):
        """This example reads only HKATS futures, such as HSIZ6. Any other symbol is doubt."""
        contracts = self.message["contracts"] if self.message else ()
        for contract in contracts:
            if symbol == f"{self.product}{MONTH_CODES[int(contract[5:7]) - 1]}{contract[3]}":
                return self.may_send(action, contract)
        return action == "cancel"

    def may_send(self, action, contract=None, stock_class=None):
        message, monotonic = self.trusted_message(), self.clocks.monotonic()
        # Rule 6: doubt refuses an order, and never blocks a cancel.
        in_doubt = action == "cancel"
        if not message or "permits" not in message:
            return in_doubt
        now = monotonic * self.speed + self.offset
        if stock_class and stock_class not in message.get("classes", ()):
            return in_doubt

        # Rule 5: whatever ends at a known time ends then, and nothing begins without its message.
        expiring, phase, following = message["expiring"], message["phase"], message["next"]
        if contract and contract not in message["contracts"]:
            is_past = contract < min(message["contracts"], default="")
            return in_doubt and not is_past and message["contractsBasis"] == "inferred"
        is_expiring = expiring and expiring["contract"] == contract
        if is_expiring and (expiring["closed"] or now >= instant(expiring["closesAt"])):
            return False
        # Rule 7: a halted class takes no order, and a cancel is in doubt wherever a phase would run.
        halts = [halt for halt in message.get("classHalts", ()) if halt["class"] == stock_class]
        if halts and now >= instant(halts[0]["from"]):
            has_phase = phase and (now < instant(phase["endsAt"]) or message["nextPhase"])
            if has_phase or action != "cancel":
                return in_doubt
        changes_to = following["state"] if following and now >= instant(following["at"]) else None
        if changes_to == "suspended" and not (phase and now < instant(phase["endsAt"])):
            return in_doubt
        if not phase or now < instant(phase["endsAt"]):
            return (bool(phase) and action in message["permits"]) or (in_doubt and message["cancelInDoubt"])
        if in_doubt and message["cancelInDoubt"]:
            return True
        if not message["nextPhase"]:
            return in_doubt and changes_to not in ("closed", "lunch")
        if now >= instant(phase["endsAt"]) + SHORTEST_PHASE_MS:
            return in_doubt
        return action in message["permits"] and action in PERMITTED_IN[message["nextPhase"]]


class Redis:
    def __init__(self, address):
        connection = socket.create_connection((address.hostname, address.port or 6379), RECONNECT_MS / 1000)
        if address.scheme == "rediss":
            connection = ssl.create_default_context().wrap_socket(connection, server_hostname=address.hostname)
        self.stream = connection.makefile("rwb")
        connection.close()  # The stream keeps it open.
        if address.password:
            self.call("AUTH", unquote(address.username or "default"), unquote(address.password))
        if address.path.strip("/"):
            self.call("SELECT", address.path.strip("/"))

    def call(self, *words):
        parts = [word.encode() for word in words]
        self.stream.write(b"*%d\r\n" % len(parts) + b"".join(b"$%d\r\n%s\r\n" % (len(part), part) for part in parts))
        self.stream.flush()
        return self.read()

    def read(self):
        line = self.stream.readline()
        kind, rest = line[:1], line[1:-2]
        if kind == b"*":
            return [self.read() for _ in range(int(rest))]
        if kind == b"$":
            return None if rest == b"-1" else self.stream.read(int(rest) + 2)[:-2].decode()
        if kind in (b"-", b""):
            raise ConnectionError(rest.decode() or "Redis closed the connection")
        return rest.decode()


class Store:
    def __init__(self, address, prefix):
        self.redis, self.prefix = Redis(address), prefix

    def time(self):
        seconds, microseconds = self.redis.call("TIME")
        return int(seconds) * 1000 + int(microseconds) / 1000

    def message(self, product):
        return self.redis.call("HGET", f"{self.prefix}:snapshot", product)


class Clocks:
    monotonic = staticmethod(lambda: time.monotonic() * 1000)
    wall = staticmethod(lambda: time.time() * 1000)


def follow(market, address, prefix):
    """Rule 1: subscribes, and starts again whenever the link fails, falls silent or falls behind."""
    while True:
        try:
            market.store, subscriber = Store(address, prefix), Redis(address)
            subscriber.call("SUBSCRIBE", f"{prefix}:state:{market.product}", f"{prefix}:heartbeat")
            began = Clocks.monotonic()
            market.on_connection()
            while Clocks.monotonic() < max(began, market.trusted_until - SILENCE_MS) + 2 * RECONNECT_MS:
                kind, channel, text = subscriber.read()
                if kind == "message":
                    (market.on_heartbeat if channel == f"{prefix}:heartbeat" else market.on_message)(text)
        except (OSError, ValueError, KeyError) as error:
            print(f"Reconnecting: {error}", file=sys.stderr)
            time.sleep(0.25)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("url", type=urlparse)
    parser.add_argument("--prefix", default="hkfe")
    parser.add_argument("--drill", action="store_true")
    args = parser.parse_args()
    if args.url.scheme not in ("redis", "rediss") or not args.url.hostname or args.url.query or args.url.fragment:
        parser.error("the URL must look like redis://[user:password@]host[:port][/db]")

    market = Market("HSI", None, Clocks, args.drill)
    prefix = args.prefix + ("-drill" if args.drill else "")
    threading.Thread(target=follow, args=(market, args.url, prefix), daemon=True).start()
    shown = None
    while True:
        contract = market.message["contracts"][0] if market.message and market.message["contracts"] else None
        actions = [action for action in ACTIONS if market.may_send(action, contract)]
        line = f"{market.product} {market.state()} - may send {', '.join(actions) or 'nothing'} in {contract or 'any month'}"
        if line != shown:
            print(line)
            shown = line
        time.sleep(0.02)


if __name__ == "__main__":
    main()
