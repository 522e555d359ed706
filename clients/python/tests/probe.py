"""Lets a test drive a real market: options as JSON in its argument, then a command to a line."""

import json
import sys
import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

from hkfe_sessions import connect

printing = threading.Lock()


def say(value):
    with printing:
        print(json.dumps(value), flush=True)


def outcomes_in_threads(market, symbol):
    """Asks from many threads, until each has had both a yes and a no."""

    def ask(_):
        seen = Counter()
        while not (seen[None] and seen["closed"]):
            seen[market.check(symbol, "limit").code] += 1
        return True

    with ThreadPoolExecutor(8) as pool:
        return sum(pool.map(ask, range(8)))


def main(options):
    address = options.pop("address")
    try:
        market = connect(**{"redis" if address.startswith("redis") else "url": address}, **options)
    except (ValueError, ConnectionError, ImportError) as error:
        say({"error": str(error)})
        return
    market.on_change(sys.exit)
    market.on_change(lambda message: say({"change": message.fields}))
    say({"connected": True})
    for line in sys.stdin:
        command, *words = line.split()
        if command == "check":
            say({"reply": asdict(market.check(words[0], words[1]))})
        elif command == "state":
            say({"reply": market.state(words[0])})
        elif command == "threads":
            say({"reply": outcomes_in_threads(market, words[0])})
        elif command == "close":
            market.close()
            for thread in threading.enumerate():
                if thread.name.startswith("hkfe"):
                    thread.join()
            say({"reply": "closed"})


main(json.loads(sys.argv[1]))
