"""From coloured three-address code to the stack machine, with labels still in it.

The stack machine stands in for a two-address one: arithmetic overwrites its first operand, and
reads a spilled value only through a scratch register.
"""

from collections.abc import Iterator
from itertools import islice

from allocator import REGISTERS
from liveness import BRANCHES
from lowering import Instruction

Op = tuple[str, int | str]
COMMUTATIVE = ("add", "mul")


class Emission:
    def __init__(
        self, code: list[Instruction], colours: dict[int, int], names: Iterator[str]
    ) -> None:
        self.colours = colours
        self.scratch = next(names), next(names)
        self.places = list(islice(names, max(colours.values(), default=0) + 1))
        self.reloaded: dict[str, str] = {}  # The slot that a scratch register still equals.
        self.out: list[Op] = []
        for i in code:
            self.instruction(i)

    def place(self, v: int) -> str:
        return self.places[self.colours[v]]

    def write(self, place: str) -> None:
        self.out.append(("setvar", place))
        self.reloaded.pop(place, None)
        self.reloaded = {r: slot for r, slot in self.reloaded.items() if slot != place}

    def copy(self, target: str, source: str) -> None:
        if target != source:
            self.out.append(("var", source))
            self.write(target)

    def operand(self, v: int, scratch: str) -> str:
        if self.colours[v] < REGISTERS:
            return self.place(v)
        if self.reloaded.get(scratch) != self.place(v):
            self.copy(scratch, self.place(v))
            self.reloaded[scratch] = self.place(v)
        return scratch

    def operands(self, i: Instruction) -> tuple[str, str]:
        left, right = self.scratch
        return self.operand(i.sources[0], left), self.operand(i.sources[1], right)

    def arithmetic(self, i: Instruction, target: int) -> None:
        a, b = self.operands(i)
        work = self.place(target) if self.colours[target] < REGISTERS else self.scratch[0]
        if work == b and i.op in COMMUTATIVE:
            a, b = b, a
        if work == b and a != b:
            work = self.scratch[0]
        self.copy(work, a)
        self.out += ("var", work), ("var", b), (i.op, "")
        self.write(work)
        self.copy(self.place(target), work)

    def instruction(self, i: Instruction) -> None:
        if i.target is not None:
            if i.op == "move":
                self.copy(self.place(i.target), self.place(i.sources[0]))
            elif i.op in ("const", "load"):
                self.out.append(("const" if i.op == "const" else "var", i.argument))
                self.write(self.place(i.target))
            else:
                self.arithmetic(i, i.target)
        elif i.op == "store":
            self.copy(str(i.argument), self.place(i.sources[0]))
        else:
            if i.op not in BRANCHES:
                self.reloaded.clear()  # Other paths arrive at a label.
            elif i.sources:
                self.out += [("var", place) for place in self.operands(i)]
            self.out.append((i.op, i.argument))
