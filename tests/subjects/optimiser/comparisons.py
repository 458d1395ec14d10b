"""Simplifies one comparison, whose operands are simplified."""

from algebra import add, divisor, offset, scale
from arithmetic import COMPARE, Model, ceiling
from trees import FALSE, TRUE, Expr, num

SWAPPED = {"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


def truth(value: bool) -> Expr:
    return TRUE if value else FALSE


def compare_product(op: str, x: Expr, k: int, c: int) -> Expr:
    """x * k op c."""
    if k < 0:
        op, k, c = SWAPPED[op], -k, -c
    if op in ("=", "!="):
        return truth(op == "!=") if c % k else compare(op, x, num(c // k))
    return compare(op, x, num(ceiling(c, k) if op in ("<", ">=") else c // k))


def compare_quotient(op: str, x: Expr, k: int, c: int) -> Expr:
    """x / k op c, for a positive k: these are the dividends that give c."""
    low, high = c * k, c * k + k - 1
    if not Model.floors and c <= 0:
        low, high = c * k - k + 1, (c * k if c else k - 1)
    if op == "=":
        return ("and", (">=", x, num(low)), ("<=", x, num(high)))
    if op == "!=":
        return ("or", ("<", x, num(low)), (">", x, num(high)))
    return compare(op, x, num(low if op in ("<", ">=") else high))


def decide_within(op: str, low: int, high: int, c: int) -> Expr | None:
    """The answer, if every value from low to high gives the same."""
    if op in ("=", "!="):
        return None if low <= c <= high else truth(op == "!=")
    at_low, at_high = COMPARE[op](low, c), COMPARE[op](high, c)
    return truth(at_low) if at_low == at_high else None


def compare_with_constant(op: str, a: Expr, c: int) -> Expr:
    if a[0] == "num":
        return truth(COMPARE[op](a[1], c))
    if m := offset(a)[1]:
        return compare(op, a[1], num(c - m))
    if a[0] == "-" and a[1][0] == "num":
        return compare(SWAPPED[op], a[2], num(a[1][1] - c))
    if a[0] == "-" and c == 0:
        return compare(op, a[1], a[2])
    if (k := scale(a)[1]) != 1:
        return compare_product(op, a[1], k, c)
    if a[0] == "*" and a[1] == a[2] and c <= 0:
        if c < 0 or op in ("<", ">="):
            return truth(op in ("!=", ">", ">="))
        return compare("=" if op in ("=", "<=") else "!=", a[1], num(0))
    if (k := divisor(a, "/")) > 0:
        return compare_quotient(op, a[1], k, c)
    if k := divisor(a, "%"):
        low, high = (0, k - 1) if k > 0 else (k + 1, 0)
        if not Model.floors:
            low, high = 1 - abs(k), abs(k) - 1
        return decide_within(op, low, high, c) or (op, a, num(c))
    return (op, a, num(c))


def compare(op: str, a: Expr, b: Expr) -> Expr:
    if b[0] == "num":
        return compare_with_constant(op, a, b[1])
    if a[0] == "num":
        return compare_with_constant(SWAPPED[op], b, a[1])
    (x, m), (y, n) = offset(a), offset(b)
    if x == y:
        return truth(COMPARE[op](m, n))
    if (op, m - n) in (("<=", 1), (">", 1), ("<", -1), (">=", -1)):
        return compare({"<=": "<", ">": ">=", "<": "<=", ">=": ">"}[op], x, y)
    if m:
        return compare(op, x, add(y, num(n - m)))
    (u, j), (v, k) = scale(a), scale(b)
    if j == k != 1:
        return compare(op if k > 0 else SWAPPED[op], u, v)
    if a[0] == b[0] == "-" and a[1] == b[1]:
        return compare(op, b[2], a[2])
    if a[0] == b[0] and a[0] in ("+", "-") and a[2] == b[2]:
        return compare(op, a[1], b[1])
    if a[0] in ("+", "-") and a[1] == b:
        return compare(op if a[0] == "+" else SWAPPED[op], a[2], num(0))
    return (op, a, b)
