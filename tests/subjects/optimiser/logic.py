"""Simplifies connectives. Operands keep their order, since the first may guard the second."""

from algebra import add, remainder
from arithmetic import COMPARE
from comparisons import SWAPPED, truth
from trees import FALSE, NEGATED, TRUE, Expr, num

# Which of less (1), equal (2) and greater (4) a comparison accepts.
MASKS = {"<": 1, "=": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6}
BY_MASK = {mask: op for op, mask in MASKS.items()}


def negate(p: Expr) -> Expr:
    match p[0]:
        case "true" | "false":
            return truth(p == FALSE)
        case "not":
            return tuple(p[1])
        case "and" | "or":
            return ("or" if p[0] == "and" else "and", negate(p[1]), negate(p[2]))
    return (NEGATED[p[0]], p[1], p[2])


def mask_like(p: Expr, q: Expr) -> int | None:
    """The mask of q, if it compares the operands of p."""
    if p[0] not in MASKS or q[0] not in MASKS:
        return None
    if p[1:] == q[1:]:
        return MASKS[q[0]]
    return MASKS[SWAPPED[q[0]]] if p[1:] == (q[2], q[1]) else None


def implies(p: Expr, q: Expr) -> bool:
    if p == q:
        return True
    if (mask := mask_like(p, q)) is not None:
        return MASKS[p[0]] & ~mask == 0
    if p[0] in MASKS and q[0] in MASKS and p[1] == q[1] and p[2][0] == q[2][0] == "num":
        # Neither test changes its answer except next to its constant.
        c, d = p[2][1], q[2][1]
        points = (c - 1, c, c + 1, d - 1, d, d + 1)
        return all(COMPARE[q[0]](n, d) for n in points if COMPARE[p[0]](n, c))
    return False


def alternatives(p: Expr) -> list[Expr]:
    return alternatives(p[1]) + alternatives(p[2]) if p[0] == "or" else [p]


def merge_equalities(p: Expr) -> Expr:
    """x = 1 or x = 3 or x = 5 is a range and a stride."""
    tests = alternatives(p)
    x = tests[0][1]
    if not all(t[0] == "=" and t[1] == x and t[2][0] == "num" for t in tests):
        return p
    values = sorted({t[2][1] for t in tests})
    if len(values) < 3:
        return p
    low, high, stride = values[0], values[-1], values[1] - values[0]
    if any(b - a != stride for a, b in zip(values, values[1:])):
        return p
    inside = ("and", (">=", x, num(low)), ("<=", x, num(high)))
    if stride == 1:
        return inside
    return ("and", inside, ("=", remainder(add(x, num(-low)), num(stride)), num(0)))


def either(p: Expr, q: Expr) -> Expr:
    if TRUE in (p, q) or implies(negate(p), q):
        return TRUE
    if q == FALSE or implies(q, p):
        return p
    if p == FALSE or implies(p, q):
        return q
    if (mask := mask_like(p, q)) is not None:
        return (BY_MASK[MASKS[p[0]] | mask], p[1], p[2])
    if p[0] == q[0] == "and" and p[1] == q[1]:
        return both(p[1], either(p[2], q[2]))
    if q[0] == "and" and p in q[1:]:
        return p
    return merge_equalities(("or", p, q))


def both(p: Expr, q: Expr) -> Expr:
    return negate(either(negate(p), negate(q)))
