"""The smallest gateway that passes: hkfe conform -- python3 conform.py"""

import json
import os
import sys

from hkfe_sessions import connect

url, redis, prefix = (os.getenv(f"HKFE_{name}") for name in ("URL", "REDIS", "PREFIX"))
with connect(url=url, redis=redis, prefix=prefix) as market:
    for line in sys.stdin:
        order = json.loads(line)
        answer = market.check(symbol=order["symbol"], action=order["action"])
        print(json.dumps({"ok": answer.ok}), flush=True)
