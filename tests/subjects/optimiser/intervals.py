"""Intervals of integers. A bound is an exact int, or an infinite float."""

from math import inf

from arithmetic import Model, quotient

Bound = float
Interval = tuple[Bound, Bound]

TOP: Interval = (-inf, inf)
# Python cannot add an infinity to an int of over 1,024 bits, so bounds stay far below that.
LIMIT = 1 << 300


def clamp(low: Bound, high: Bound) -> Interval:
    return -inf if low < -LIMIT else min(low, LIMIT), inf if high > LIMIT else max(high, -LIMIT)


def is_constant(a: Interval) -> bool:
    return a[0] == a[1]


def times(m: Bound, n: Bound) -> Bound:
    return m * n if m and n else 0


def multiply(a: Interval, b: Interval) -> Interval:
    corners = [times(m, n) for m in a for n in b]
    return clamp(min(corners), max(corners))


def square(a: Interval) -> Interval:
    ends = times(a[0], a[0]), times(a[1], a[1])
    return clamp(0 if a[0] <= 0 <= a[1] else min(ends), max(ends))


def signed_parts(b: Interval) -> list[Interval]:
    """The divisors other than 0, by sign."""
    halves = (b[0], min(b[1], -1)), (max(b[0], 1), b[1])
    return [half for half in halves if half[0] <= half[1]]


def over(m: Bound, n: Bound) -> Bound:
    if abs(m) == inf:
        return m if n > 0 else -m
    if abs(n) == inf:
        return -1 if Model.floors and times(m, n) < 0 else 0
    return quotient(int(m), int(n))


def divide(a: Interval, b: Interval) -> Interval:
    corners = [over(m, n) for part in signed_parts(b) for m in a for n in part]
    return (min(corners), max(corners)) if corners else TOP


def remainder(a: Interval, b: Interval) -> Interval:
    if is_constant(b) and b[0] and is_constant(q := divide(a, b)):
        return a[0] - q[0] * b[0], a[1] - q[0] * b[0]
    if not Model.floors:
        largest = max(abs(b[0]), abs(b[1]), 1) - 1
        return max(min(a[0], 0), -largest), min(max(a[1], 0), largest)
    low, high = min(b[0] + 1, 0), max(b[1] - 1, 0)
    if a[0] >= 0:
        high = min(high, a[1])
    return low, high
