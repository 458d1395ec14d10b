"""(m, r) stands for the integers r + k * m. So (0, r) is a constant, and (1, 0) is anything."""

from math import gcd, inf

from arithmetic import fold
from intervals import LIMIT, Interval

Congruence = tuple[int, int]
ANY: Congruence = (1, 0)


def make(m: int, r: int) -> Congruence:
    if max(abs(m), abs(r)) > LIMIT:
        return ANY
    return (abs(m), r % abs(m)) if m else (0, r)


def join(a: Congruence, b: Congruence) -> Congruence:
    return a if a == b else make(gcd(a[0], b[0], a[1] - b[1]), a[1])


def are_disjoint(a: Congruence, b: Congruence) -> bool:
    common = gcd(a[0], b[0])
    return (a[1] - b[1]) % common != 0 if common else a[1] != b[1]


def finer(a: Congruence, b: Congruence) -> Congruence:
    """Either contains the intersection."""
    return a if a[0] == 0 or a[0] >= b[0] > 0 else b


def apply(op: str, a: Congruence, b: Congruence) -> Congruence:
    (m, r), (n, s) = a, b
    if m == n == 0:
        value = fold(op, r, s)
        return ANY if value is None else make(0, value)
    if op in ("+", "-"):
        return make(gcd(m, n), r + s if op == "+" else r - s)
    if op == "*":
        return make(gcd(m * n, m * s, n * r), r * s)
    if op == "%":
        return make(gcd(m, n, s), r)
    exact = n == 0 and s != 0 and m % s == 0 and r % s == 0
    return make(m // s, r // s) if exact else ANY


def tighten(a: Interval, c: Congruence) -> Interval:
    """Moves each end inwards to a member. The result may be empty."""
    (low, high), (m, r) = a, c
    if m == 0:
        return max(low, r), min(high, r)
    if low != -inf:
        low += (r - low) % m
    if high != inf:
        high -= (high - r) % m
    return low, high
