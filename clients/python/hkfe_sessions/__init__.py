"""Tells an order gateway which Hong Kong Futures Exchange orders it may send.

with connect(url="http://127.0.0.1:8852") as market:
    if market.check(symbol="HSIH7", action="limit").ok:
        send(order)
"""

from ._answers import Answer, Code
from ._market import Market, connect
from ._protocol import Action, Message, State

__all__ = ["Action", "Answer", "Code", "Market", "Message", "State", "connect"]
