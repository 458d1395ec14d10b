"""The big-step semantics."""

import operator
from collections.abc import Callable

from trees import Tree

ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
}
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class OutOfIterations(Exception):
    """The loops have turned as often as they may."""


class Interpreter:
    def __init__(self, store: dict[str, int], iterations: int) -> None:
        self.store = store
        self.iterations = iterations

    def value(self, e: Tree) -> int:
        if e[0] == "num":
            return int(e[1])
        if e[0] == "var":
            return self.store.get(e[1], 0)
        return ARITHMETIC[e[0]](self.value(e[1]), self.value(e[2]))

    def holds(self, b: Tree) -> bool:
        match b[0]:
            case "true" | "false":
                return bool(b[0] == "true")
            case "not":
                return not self.holds(b[1])
            case "and":
                return self.holds(b[1]) and self.holds(b[2])
            case "or":
                return self.holds(b[1]) or self.holds(b[2])
        return COMPARISONS[b[0]](self.value(b[1]), self.value(b[2]))

    def execute(self, c: Tree) -> None:
        match c[0]:
            case ":=":
                self.store[c[1]] = self.value(c[2])
            case "seq":
                self.execute(c[1])
                self.execute(c[2])
            case "if":
                self.execute(c[2] if self.holds(c[1]) else c[3])
            case "while":
                while self.holds(c[1]):
                    if self.iterations == 0:
                        raise OutOfIterations
                    self.iterations -= 1
                    self.execute(c[2])
