"""Moves what does not change out of a loop. A rule gives None where it does not apply."""

from collections.abc import Iterator

from algebra import CONSTRUCTORS
from trees import (
    LEAVES,
    Block,
    Expr,
    has_loop,
    map_expressions,
    may_go_wrong,
    reads,
    targets,
    uses,
    var,
    writes,
)


def hoist_assignment(p: Expr, body: Block) -> Block | None:
    assigned = targets(body)
    for at, s in enumerate(body):
        if s[0] != ":=" or assigned.count(s[1]) > 1 or reads(s[2]).intersection(assigned):
            continue
        if s[1] in uses(body[:at]) | reads(p):
            continue
        # An inner loop may keep the assignment from ever being reached.
        if has_loop(body[:at]) and may_go_wrong(s[2]):
            continue
        hoisted = (s, ("while", p, body[:at] + body[at + 1:]))
        return (("if", p, hoisted, ()),)
    return None


def hoist_expressions(p: Expr, body: Block, names: Iterator[str]) -> Block | None:
    changed = writes(body)
    held: dict[Expr, str] = {}

    def hoist(e: Expr) -> Expr:
        if e[0] in LEAVES:
            return e
        if e[0] in CONSTRUCTORS and not reads(e) & changed and not may_go_wrong(e):
            if e not in held:
                held[e] = next(names)
            return var(held[e])
        return (e[0], *map(hoist, e[1:]))

    loop = map_expressions((("while", p, body),), hoist)
    return tuple((":=", t, e) for e, t in held.items()) + loop if held else None


def unswitch(p: Expr, body: Block) -> Block | None:
    for at, s in enumerate(body):
        if s[0] != "if" or may_go_wrong(s[1]):
            continue
        before, after = body[:at], body[at + 1:]
        if reads(s[1]).isdisjoint(writes(body)):
            then, otherwise = ((("while", p, before + arm + after),) for arm in s[2:])
            return (("if", s[1], then, otherwise),)
    return None


def peel(p: Expr, body: Block) -> Block | None:
    """After one turn, a flag that the body sets to a constant is known."""
    for at, s in enumerate(body):
        if s[0] == ":=" and s[2][0] == "num" and s[1] in uses(body[:at]) | reads(p):
            peeled = body + (("while", p, body),)
            return (("if", p, peeled, ()),)
    return None
