"""What a state learns from the outcome of a test."""

from math import gcd, inf

import congruences
from arithmetic import Model
from intervals import is_constant
from states import Form, State, plus, scaled, without
from trees import NEGATED, Expr, num
from zones import Unreachable


def at_most(state: State, form: Form, limit: int) -> None:
    if state.bounds(form)[0] > limit:
        raise Unreachable
    for i, c in form[0].items():
        # A term alone, and with each term that makes it a difference.
        for j in [0] + [j for j, d in form[0].items() if d == -c < 0]:
            room = limit - state.bounds(without(form, i, j))[0]
            if room == inf:
                continue
            if c > 0:
                state.zone.constrain(i, j, room // c)
            else:
                state.zone.constrain(j, i, room // -c)


def differs_from_zero(state: State, form: Form) -> None:
    """Only an end can be cut off."""
    low, high = state.bounds(form)
    if low == 0:
        at_most(state, scaled(form, -1), -1)
    elif high == 0:
        at_most(state, form, -1)


def learn_strides(state: State, a: Expr, b: Expr) -> None:
    """From a = b."""
    known = state.stride(b)
    if a[0] == "%" and a[2][0] == "num":
        a, known = a[1], congruences.make(gcd(a[2][1], known[0]), known[1])
    if congruences.are_disjoint(state.stride(a), known):
        raise Unreachable
    if a[0] == "var" and a[1] in state.index:
        i = state.index[a[1]]
        state.strides[i] = congruences.finer(state.strides[i], known)
        state.reduce(i)


def learn_dividend(state: State, op: str, a: Expr, b: Expr) -> None:
    """From x / k op c."""
    if a[0] != "/" or a[2][0] != "num" or a[2][1] <= 0 or not Model.floors:
        return
    if is_constant(value := state.bounds(state.form(b))):
        k, c = a[2][1], int(value[0])
        if op in ("<", "<=", "="):
            compare(state, "<", a[1], num(k * (c if op == "<" else c + 1)))
        if op in (">", ">=", "="):
            compare(state, ">=", a[1], num(k * (c + 1 if op == ">" else c)))


def compare(state: State, op: str, a: Expr, b: Expr) -> None:
    gap = plus(state.form(a), scaled(state.form(b), -1))
    if op == "!=":
        differs_from_zero(state, gap)
    if op in ("<", "<=", "="):
        at_most(state, gap, -1 if op == "<" else 0)
    if op in (">", ">=", "="):
        at_most(state, scaled(gap, -1), -1 if op == ">" else 0)
    if op == "=":
        learn_strides(state, a, b)
        learn_strides(state, b, a)
    learn_dividend(state, op, a, b)
    for i in gap[0]:
        state.reduce(i)


def join(a: State | None, b: State | None) -> State | None:
    return a.join(b) if a and b else a or b


def assume(state: State | None, p: Expr, outcome: bool) -> State | None:
    """A new state, or None if the test cannot come out so."""
    if state is None:
        return None
    if p[0] in ("true", "false"):
        return state.copy() if (p[0] == "true") == outcome else None
    if p[0] == "not":
        return assume(state, p[1], not outcome)
    if p[0] in ("and", "or"):
        if (p[0] == "and") == outcome:
            return assume(assume(state, p[1], outcome), p[2], outcome)
        return join(assume(state, p[1], outcome), assume(state, p[2], outcome))
    state = state.copy()
    try:
        compare(state, p[0] if outcome else NEGATED[p[0]], p[1], p[2])
    except Unreachable:
        return None
    return state
