"""Division by a constant, as a multiplication and a shift where the dividend fits a word.

IMP has no shift, so a division by a power of two stands for it.
"""

from collections.abc import Iterator

from arithmetic import ceiling
from trees import LEAVES, Block, Expr, Stmt, num, var

WORD = 32


def magic(c: int) -> tuple[int, int]:
    """A multiplier and a shift. The multiplier's excess, times a word, stays below 2^shift."""
    shift = WORD + c.bit_length()
    return ceiling(1 << shift, c), shift


def lower(e: Expr, out: list[Stmt], names: Iterator[str]) -> Expr:
    """Appends to `out` what must run first."""
    if e[0] in LEAVES:
        return e
    op, a, b = e[0], lower(e[1], out, names), lower(e[2], out, names)
    if op not in ("/", "%") or b[0] != "num" or not 2 < b[1] < 1 << WORD or b[1].bit_count() == 1:
        return (op, a, b)
    n, q = a if a[0] == "var" else var(next(names)), next(names)
    if n != a:
        out.append((":=", n[1], a))
    multiplier, shift = magic(b[1])
    fits = ("and", (">=", n, num(0)), ("<", n, num(1 << WORD)))
    fast = ("/", ("*", n, num(multiplier)), num(1 << shift))
    out.append(("if", fits, ((":=", q, fast),), ((":=", q, ("/", n, b)),)))
    return var(q) if op == "/" else ("-", n, ("*", var(q), b))


def lower_divisions(block: Block, names: Iterator[str]) -> Block:
    """Only in assignments: part of a test may never be evaluated."""
    out: list[Stmt] = []
    for s in block:
        if s[0] == ":=":
            value = lower(s[2], out, names)
            out.append((":=", s[1], value))
        else:
            out.append((*s[:2], *(lower_divisions(inner, names) for inner in s[2:])))
    return tuple(out)
