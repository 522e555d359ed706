"""Reads the names of instruments: HKATS symbols, or a product with a contract."""

import re
from collections.abc import Iterable
from datetime import date

from ._roots import FUTURES, OPTIONS, WEEKLY_OPTIONS

STOCK_FUTURES = "STOCK-FUTURES"

Instrument = tuple[str, str | None, str | None]
"""A product or a class of stock futures, its contract, and the far contract of a spread."""

_FUTURE_MONTHS = {letter: f"{index + 1:02}" for index, letter in enumerate("FGHJKMNQUVXZ")}
# Calls run from A to L, and puts from M to X.
_OPTION_MONTHS = {chr(ord("A") + index): f"{index % 12 + 1:02}" for index in range(24)}

_ROOT = r"([A-Z][A-Z\d]{2})"
_MONTH = r"([FGHJKMNQUVXZ])(\d\d?)"
_FUTURE = re.compile(rf"{_ROOT}{_MONTH}(?:/\1?{_MONTH})?", re.ASCII)
_OPTION = re.compile(rf"{_ROOT}\d{{1,6}}(?:\.\d{{1,4}})?([A-X])(\d)(?:W(\d\d?))?", re.ASCII)
_ID = re.compile(r"[A-Z][A-Z\d-]*", re.ASCII)
_CONTRACT = re.compile(r"\d{4}-(0[1-9]|1[012])(-\d\d)?", re.ASCII)


def _year(digits: str, this_year: str) -> str:
    """One digit means the first such year that is not before this one."""
    if len(digits) == 2:
        return "20" + digits
    decade = this_year[:3]
    return (decade if digits >= this_year[3] else str(int(decade) + 1)) + digits


def _is_contract(text: str) -> bool:
    """Whether the text is a month such as 2026-12, or a day that the month has."""
    try:
        return bool(_CONTRACT.fullmatch(text) and date.fromisoformat(f"{text}-01"[:10]))
    except ValueError:
        return False


def read_symbol(symbol: object, this_year: str) -> Instrument | None:
    """A future's root is left as it is, since only a message can say which classes are listed."""
    if not isinstance(symbol, str):
        return None
    if match := _FUTURE.fullmatch(symbol):
        root, letter, digits, far_letter, far_digits = match.groups()
        if root not in FUTURES and root in OPTIONS:
            return None
        contract = f"{_year(digits, this_year)}-{_FUTURE_MONTHS[letter]}"
        if not far_letter:
            return root, contract, None
        far = f"{_year(far_digits, this_year)}-{_FUTURE_MONTHS[far_letter]}"
        return (root, contract, far) if contract < far else None
    if match := _OPTION.fullmatch(symbol):
        root, letter, digit, day = match.groups()
        product = (WEEKLY_OPTIONS if day else OPTIONS).get(root)
        month = f"{_year(digit, this_year)}-{_OPTION_MONTHS[letter]}"
        contract = f"{month}-{day:0>2}" if day else month
        return (
            (product, contract, None) if product and (not day or _is_contract(contract)) else None
        )
    return None


def read_product(product: object, contract: object) -> Instrument | None:
    if not isinstance(product, str) or not _ID.fullmatch(product):
        return None
    if contract is None or (isinstance(contract, str) and _is_contract(contract)):
        return product, contract, None
    return None


def product_of(name: str) -> str:
    """The product that holds a known class of stock futures. Any other name is a product's own."""
    return FUTURES.get(name, name)


def products_named(names: Iterable[str]) -> frozenset[str]:
    if isinstance(names, str):
        raise ValueError(f'"products" must be a list of ids, such as ["{names}"].')
    products = frozenset(product_of(name) for name in names)
    for product in products:
        if not read_product(product, None) or read_symbol(product, "2000"):
            raise ValueError(f"{product!r} is not a product's id, such as HSI or HSI-OPT.")
    return products
