"""Recognises loops that count, and says how often they turn."""

from dataclasses import dataclass

from algebra import add, divide, offset, subtract
from comparisons import SWAPPED
from trees import Block, Expr, num, reads, targets, var


@dataclass
class Counted:
    """`while counter op bound`, where statement number `at` of the body adds `step`."""

    counter: str
    op: str
    bound: Expr
    step: int
    at: int
    body: Block

    def test(self) -> Expr:
        return (self.op, var(self.counter), self.bound)

    def ends(self) -> bool:
        """Under != the counter may start past the bound."""
        return self.op != "!="

    def entered(self) -> Expr:
        """That the loop turns at least once, and not for ever."""
        towards = "<" if self.step > 0 else ">"
        return self.test() if self.ends() else (towards, var(self.counter), self.bound)

    def trips(self, start: Expr) -> Expr:
        """Where `entered` holds, so that nothing negative is divided."""
        distance = subtract(self.bound, start) if self.step > 0 else subtract(start, self.bound)
        stride = abs(self.step)
        slack = stride if self.op in ("<=", ">=") else stride - 1
        return divide(add(distance, num(slack)), num(stride))


def counted(p: Expr, body: Block) -> Counted | None:
    if p[0] not in SWAPPED or p[0] == "=":
        return None
    assigned = targets(body)
    for op, i, bound in p, (SWAPPED[p[0]], p[2], p[1]):
        if i[0] != "var" or assigned.count(i[1]) != 1:
            continue
        if not reads(bound).isdisjoint(assigned):
            continue
        for at, s in enumerate(body):
            if s[:2] != (":=", i[1]):
                continue
            base, step = offset(s[2])
            approaches = abs(step) == 1 if op == "!=" else (step > 0) == (op in ("<", "<="))
            if base == i and step and approaches:
                return Counted(i[1], op, bound, step, at, body)
    return None
