"""Simplifies arithmetic. Each constructor takes simplified operands, and puts constants last.

A rule may drop a division by zero, since nothing is owed to a source that goes wrong.
"""

from arithmetic import Model, fold
from trees import Expr, num

ZERO, ONE = num(0), num(1)


def offset(e: Expr) -> tuple[Expr, int]:
    """As x + m."""
    return (e[1], e[2][1]) if e[0] == "+" and e[2][0] == "num" else (e, 0)


def scale(e: Expr) -> tuple[Expr, int]:
    """As x * k."""
    return (e[1], e[2][1]) if e[0] == "*" and e[2][0] == "num" else (e, 1)


def affine(e: Expr) -> tuple[Expr, int, int]:
    """As x * k + m."""
    product, m = offset(e)
    return *scale(product), m


def divisor(e: Expr, op: str) -> int:
    """The constant of x / d or x % d, and otherwise 0."""
    return int(e[2][1]) if e[0] == op and e[2][0] == "num" else 0


def from_affine(x: Expr, k: int, m: int) -> Expr:
    return add(multiply(x, num(k)), num(m))


def factor(op: str, a: Expr, b: Expr) -> Expr:
    """a + b or a - b, with a common factor taken out."""
    (x, j), (y, k) = scale(a), scale(b)
    if x == y:
        return multiply(x, num(j + k if op == "+" else j - k))
    if a[0] == b[0] == "*":
        for common, left in (a[1], a[2]), (a[2], a[1]):
            if common[0] == "num":
                continue  # It would only be distributed again.
            if common == b[1]:
                return multiply(common, build(op, left, b[2]))
            if common == b[2]:
                return multiply(common, build(op, left, b[1]))
    return (op, a, b)


def add(a: Expr, b: Expr) -> Expr:
    if a[0] == "num":
        return num(a[1] + b[1]) if b[0] == "num" else add(b, a)
    x, m = offset(a)
    if b[0] == "num":
        if x[0] == "-" and x[1][0] == "num":
            return ("-", num(x[1][1] + m + b[1]), x[2])
        return ("+", x, num(m + b[1])) if m + b[1] else x
    y, n = offset(b)
    if m or n:
        return add(add(x, y), num(m + n))
    for p, q in (a, b), (b, a):
        if p[0] == "-" and p[2] == q:
            return tuple(p[1])
        if p[:2] == ("-", ZERO):
            return subtract(q, p[2])
        if p[0] == "*" and p[1][0] == "/" and q[0] == "%":
            (_, u, c), d, (_, v, e) = p[1], p[2], q
            if u == v and c == d == e:
                return tuple(u)
    return factor("+", a, b)


def subtract(a: Expr, b: Expr) -> Expr:
    if b[0] == "num":
        return add(a, num(-b[1]))
    if a == b:
        return ZERO
    (x, m), (y, n) = offset(a), offset(b)
    if m or n:
        return add(subtract(x, y), num(m - n))
    if a[0] == "+" and b in a[1:]:
        return tuple(a[1] if a[2] == b else a[2])
    if b[0] == "+" and a in b[1:]:
        return subtract(ZERO, b[1] if b[2] == a else b[2])
    if b[0] == "-" and (b[1] == a or a[0] == b[1][0] == "num"):
        return add(b[2], subtract(a, b[1]))
    if a[0] == b[0] == "-" and a[1] == b[1]:
        return subtract(b[2], a[2])
    if a[0] == b[0] == "-" and a[2] == b[2]:
        return subtract(a[1], b[1])
    if b[0] == "*" and b[1] == ("/", a, b[2]):
        return remainder(a, b[2])
    return factor("-", a, b)


def multiply(a: Expr, b: Expr) -> Expr:
    if a[0] == "num" and b[0] == "num":
        product = fold("*", a[1], b[1])
        return ("*", a, b) if product is None else num(product)
    if a[0] == "num":
        a, b = b, a
    if b[0] == "num":
        if b[1] in (0, 1):
            return a if b[1] else ZERO
        x, k, m = affine(a)
        if fold("*", max(abs(k), abs(m)), b[1]) is None:
            return ("*", a, b)
        return add(x if k * b[1] == 1 else ("*", x, num(k * b[1])), num(m * b[1]))
    if a[0] == b[0] == "-" and a[1] == b[1] == ZERO:
        return multiply(a[2], b[2])
    return ("*", a, b)


def divide_by_constant(a: Expr, c: int) -> Expr:
    if abs(c) == 1:
        return multiply(a, num(c))
    d = divisor(a, "/")
    if d and (c > 0 or not Model.floors):
        return divide(a[1], multiply(num(d), num(c)))
    if 0 < divisor(a, "%") <= c:
        return ZERO
    if a[:2] == ("-", ZERO):
        return divide(a[2], num(-c))
    x, k, m = affine(a)
    # Truncation is not periodic, so an offset cannot move across it.
    if Model.floors or m == 0:
        if k % c == 0:
            return from_affine(x, k // c, m // c)
        if k > 1 and c % k == 0 and (c > 0 or m == 0):
            return divide(add(x, num(m // k)), num(c // k))
        if m and m % c == 0:
            return add(divide(multiply(x, num(k)), num(c)), num(m // c))
    return ("/", a, num(c))


def divide(a: Expr, b: Expr) -> Expr:
    if b == ZERO:
        return ("/", a, b)
    if b[0] == "num":
        exact = fold("/", a[1], b[1]) if a[0] == "num" else None
        return divide_by_constant(a, b[1]) if exact is None else num(exact)
    if a == ZERO or a == b:
        return ONE if a == b else ZERO
    if a[0] == "*" and b in a[1:]:
        return tuple(a[1] if a[2] == b else a[2])
    return ("/", a, b)


def remainder_by_constant(a: Expr, c: int) -> Expr:
    if abs(c) == 1:
        return ZERO
    d = divisor(a, "%")
    if d and d % c == 0:
        return remainder(a[1], num(c))
    if Model.floors and a[0] == "+" and divisor(a[1], "%") == c:
        return remainder(add(a[1][1], a[2]), num(c))
    x, k, m = affine(a)
    if k % c == 0 and (Model.floors or m == 0):
        return num(m % c)
    if Model.floors and max(abs(k), abs(m)) >= abs(c):
        return ("%", from_affine(x, k % abs(c), m % abs(c)), num(c))
    return ("%", a, num(c))


def remainder(a: Expr, b: Expr) -> Expr:
    if b == ZERO:
        return ("%", a, b)
    if b[0] == "num":
        exact = fold("%", a[1], b[1]) if a[0] == "num" else None
        return remainder_by_constant(a, b[1]) if exact is None else num(exact)
    if a == ZERO or a == b or (a[0] == "*" and b in a[1:]):
        return ZERO
    if a[0] == "%" and a[2] == b:
        return a
    return ("%", a, b)


CONSTRUCTORS = {"+": add, "-": subtract, "*": multiply, "/": divide, "%": remainder}


def build(op: str, a: Expr, b: Expr) -> Expr:
    return CONSTRUCTORS[op](a, b)
