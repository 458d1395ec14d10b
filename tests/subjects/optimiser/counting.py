"""Rewrites loops that count. A rule gives None where it does not apply."""

from collections.abc import Iterator
from functools import partial

from algebra import ONE, ZERO, add, affine, divide, multiply, subtract
from arithmetic import COMPARE
from induction import Counted, counted
from trees import (
    Block,
    Expr,
    Stmt,
    evaluated,
    has_loop,
    map_expressions,
    num,
    parts,
    reads,
    replace,
    statements,
    uses,
    var,
    writes,
)

UNROLLED_TRIPS = 4


def unroll_fully(loop: Counted, before: Stmt) -> Block | None:
    if before[:2] != (":=", loop.counter) or before[2][0] != "num" or loop.bound[0] != "num":
        return None
    if not COMPARE[loop.entered()[0]](before[2][1], loop.bound[1]):
        return None
    trips: int = loop.trips(before[2])[1]
    return loop.body * trips if trips <= UNROLLED_TRIPS else None


def unroll_twice(loop: Counted) -> Block | None:
    if not loop.ends():
        return None
    room_for_two = (loop.op, add(var(loop.counter), num(loop.step)), loop.bound)
    return ("while", room_for_two, loop.body * 2), ("if", loop.test(), loop.body, ())


def increment(s: Stmt) -> Expr | None:
    """What the assignment adds to its variable."""
    x, e = var(s[1]), s[2]
    if e[0] == "+" and x in e[1:]:
        return tuple(e[2] if e[1] == x else e[1])
    if e[0] == "+" and e[2][0] == "num" and (inner := increment((":=", s[1], e[1]))):
        return add(inner, e[2])
    return subtract(ZERO, e[2]) if e[0] == "-" and e[1] == x else None


def final_value(loop: Counted, at: int, trips: Expr) -> Expr | None:
    """What statement number `at` leaves in its variable, from the values before the loop."""
    s, i, changed = loop.body[at], var(loop.counter), writes(loop.body)
    first = add(i, num(loop.step)) if at > loop.at else i
    if reads(s[2]) & changed <= {loop.counter}:
        last = add(first, multiply(subtract(trips, ONE), num(loop.step)))
        return replace(s[2], i, last)
    term = increment(s)
    if term is None:
        return None
    if reads(term).isdisjoint(changed):
        return add(var(s[1]), multiply(trips, term))
    x, k, m = affine(term)
    if x != i:
        return None
    pairs = divide(multiply(trips, subtract(trips, ONE)), num(2))
    series = add(multiply(trips, first), multiply(pairs, num(loop.step)))
    return add(var(s[1]), add(multiply(series, num(k)), multiply(trips, num(m))))


def closed_form(loop: Counted, names: Iterator[str]) -> Block | None:
    if any(s[0] != ":=" for s in loop.body) or len(writes(loop.body)) < len(loop.body):
        return None
    i, trips = var(loop.counter), var(next(names))
    out = [(":=", trips[1], loop.trips(i))]
    for at, s in enumerate(loop.body):
        if at != loop.at:
            if (value := final_value(loop, at, trips)) is None:
                return None
            out.append((":=", s[1], value))
    out.append((":=", loop.counter, add(i, multiply(trips, num(loop.step)))))
    endless = () if loop.ends() else (("while", loop.test(), loop.body),)
    return (("if", loop.entered(), tuple(out), endless),)


def reduce_strength(loop: Counted, names: Iterator[str]) -> Block | None:
    """Keeps counter * k in a variable that steps with the counter."""
    i, changed = var(loop.counter), writes(loop.body)
    for e in (part for s in statements(loop.body) for part in parts(evaluated(s))):
        if e[0] != "*" or i not in e[1:]:
            continue
        k = e[2] if e[1] == i else e[1]
        if k[0] == "num" or (k[0] == "var" and k[1] not in changed):
            t = var(next(names))
            body = map_expressions(loop.body, partial(replace, old=e, new=t))
            bump = (":=", t[1], add(t, multiply(k, num(loop.step))))
            body = body[:loop.at] + (bump,) + body[loop.at:]
            return (":=", t[1], e), ("while", loop.test(), body)
    return None


def fuse(start: Stmt, first: Stmt, restart: Stmt, second: Stmt) -> Stmt | None:
    """One loop for two that count alike, each stepping last. It follows `start`."""
    if start[0] != ":=" or start != restart or first[0] != "while" or first[:2] != second[:2]:
        return None
    a, b = counted(first[1], first[2]), counted(second[1], second[2])
    if not a or not b or not a.ends() or a.counter != start[1] or has_loop(a.body):
        return None
    if (a.at, b.at) != (len(a.body) - 1, len(b.body) - 1) or a.body[-1] != b.body[-1]:
        return None
    early, late = a.body[:-1], b.body[:-1]
    if reads(start[2]) & writes(a.body):
        return None
    if writes(early) & (uses(late) | writes(late)) or writes(late) & uses(early):
        return None
    return ("while", first[1], early + b.body)
