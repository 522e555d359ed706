"""Times `check` against the clock, in turn, and prints each round's nanoseconds a call."""

import json
import sys
from itertools import cycle, islice
from time import monotonic, perf_counter_ns

from hkfe_sessions import connect

url, *symbols = sys.argv[1:]
orders = list(islice(cycle(symbols), 100_000))


def time_checks(check):
    began = perf_counter_ns()
    for symbol in orders:
        check(symbol, "limit")
    return (perf_counter_ns() - began) / len(orders)


def time_clock():
    began = perf_counter_ns()
    for _ in orders:
        monotonic()
    return (perf_counter_ns() - began) / len(orders)


with connect(url) as market:
    ours, theirs = zip(*((time_checks(market.check), time_clock()) for _ in range(15)), strict=True)
    sent = all(market.check(symbol, "limit").ok for symbol in symbols)
print(json.dumps({"ours": ours, "theirs": theirs, "sent": sent}))
