import sys

from hkfe_sessions import connect

with connect(url=sys.argv[1], products=["HSI"]) as market:
    market.on_change(lambda message: print(message.product, message.state, message.reason))
    answer = market.check(symbol="HSIH7", action="limit")
    print("Send it." if answer.ok else "Refuse it.", answer.reason)
