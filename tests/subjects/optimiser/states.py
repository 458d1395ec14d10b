"""The product of a zone and a congruence for each variable, and what assignment does to it."""

from dataclasses import dataclass

import congruences
import intervals
from congruences import ANY, Congruence
from intervals import LIMIT, TOP, Interval, clamp, is_constant
from trees import Expr
from zones import Unreachable, Zone

# Coefficients by the index of their variable, and an interval for all that is not linear.
Form = tuple[dict[int, int], Interval]


def scaled(form: Form, k: int) -> Form:
    terms = {i: c * k for i, c in form[0].items() if k}
    return terms, intervals.multiply(form[1], (k, k))


def plus(a: Form, b: Form) -> Form:
    terms = dict(a[0])
    for i, c in b[0].items():
        if total := terms.pop(i, 0) + c:
            terms[i] = total
    return terms, clamp(a[1][0] + b[1][0], a[1][1] + b[1][1])


def without(form: Form, *indices: int) -> Form:
    return {i: c for i, c in form[0].items() if i not in indices}, form[1]


@dataclass
class State:
    index: dict[str, int]  # A variable that is not here may hold anything.
    zone: Zone
    strides: list[Congruence]

    def copy(self) -> "State":
        return State(self.index, self.zone.copy(), self.strides[:])

    def join(self, other: "State") -> "State":
        strides = list(map(congruences.join, self.strides, other.strides))
        return State(self.index, self.zone.join(other.zone), strides)

    def includes(self, other: "State") -> bool:
        steady = list(map(congruences.join, self.strides, other.strides)) == self.strides
        return steady and self.zone.includes(other.zone)

    def bounds(self, form: Form) -> Interval:
        terms, (low, high) = dict(form[0]), form[1]
        while terms:
            i, c = terms.popitem()
            # The zone knows c * (v_i - v_j) better than its two halves.
            j = next((j for j, d in terms.items() if d == -c), 0)
            terms.pop(j, None)
            part = intervals.multiply(self.zone.difference(i, j), (c, c))
            low, high = low + part[0], high + part[1]
        return clamp(low, high)

    def form(self, e: Expr) -> Form:
        if e[0] == "num":
            return {}, clamp(e[1], e[1])
        if e[0] == "var":
            return ({self.index[e[1]]: 1}, (0, 0)) if e[1] in self.index else ({}, TOP)
        left, right = self.form(e[1]), self.form(e[2])
        if e[0] in ("+", "-"):
            return plus(left, right if e[0] == "+" else scaled(right, -1))
        a, b = self.bounds(left), self.bounds(right)
        if e[0] == "*":
            for factor, k in (left, b), (right, a):
                if is_constant(k) and all(abs(c * k[0]) < LIMIT for c in factor[0].values()):
                    return scaled(factor, int(k[0]))
            return {}, intervals.square(a) if e[1] == e[2] else intervals.multiply(a, b)
        if b == (0, 0):
            raise Unreachable
        return {}, (intervals.divide if e[0] == "/" else intervals.remainder)(a, b)

    def stride(self, e: Expr) -> Congruence:
        if e[0] == "num":
            return congruences.make(0, e[1])
        if e[0] == "var":
            return self.strides[self.index[e[1]]] if e[1] in self.index else ANY
        return congruences.apply(e[0], self.stride(e[1]), self.stride(e[2]))

    def reduce(self, i: int) -> None:
        """Lets each half of the product sharpen the other."""
        self.zone.confine(i, 0, congruences.tighten(self.zone.difference(i), self.strides[i]))
        if is_constant(value := self.zone.difference(i)):
            self.strides[i] = congruences.make(0, int(value[0]))

    def forget(self, x: str) -> None:
        if x in self.index:
            self.zone.forget(self.index[x])
            self.strides[self.index[x]] = ANY

    def assign(self, x: str, e: Expr) -> None:
        if x not in self.index:
            return
        i, form, stride = self.index[x], self.form(e), self.stride(e)
        value = self.bounds(form)
        gaps = {j: self.bounds(without(form, j)) for j, c in form[0].items() if c == 1}
        self.zone.shift(i, gaps.pop(i, TOP))
        for j, gap in gaps.items():
            self.zone.confine(i, j, gap)
        self.zone.confine(i, 0, value)
        self.strides[i] = stride
        self.reduce(i)
