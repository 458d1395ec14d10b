"""Concrete operations, in the model of values that the greeting chose."""

import operator
from collections.abc import Callable

FOLDED_BITS = 4096  # Repeated squaring is left to run time.
COMPARE: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Model:
    floors = True  # Otherwise division truncates.


def quotient(a: int, b: int) -> int:
    return a // b if Model.floors or (a < 0) == (b < 0) else -(-a // b)


def ceiling(a: int, b: int) -> int:
    return -(-a // b)


def fold(op: str, a: int, b: int) -> int | None:
    """None if it goes wrong, or is too large."""
    if op == "+":
        return a + b
    if op == "-":
        return a - b
    if op == "*":
        return a * b if 0 in (a, b) or a.bit_length() + b.bit_length() <= FOLDED_BITS else None
    if b == 0:
        return None
    return quotient(a, b) if op == "/" else a - quotient(a, b) * b
