"""From a program to three-address code over any number of virtual registers."""

from itertools import count
from typing import NamedTuple

from trees import NEGATED, Block, Expr, Stmt, num, uses, writes

OPCODES = {"+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod"}
JUMPS = {"=": "beq", "!=": "bne", "<": "blt", "<=": "ble", ">": "bgt", ">=": "bge"}
SEARCHED_CASES = 3


class Instruction(NamedTuple):
    """An opcode, a jump, branch, label, const, move, load or store."""

    op: str
    target: int | None = None
    sources: tuple[int, ...] = ()
    argument: int | str = 0  # A constant, a label, or a variable of the store.


def switch_of(s: Stmt) -> tuple[Expr, dict[int, Block], Block]:
    """Reads `if x = 1 then ... else if x = 2 ...` as x, its cases and the default."""
    cases: dict[int, Block] = {}
    rest: Block = (s,)
    x: Expr = s[1][1] if s[1][0] == "=" else ()
    while len(rest) == 1 and rest[0][0] == "if":
        _, p, then, otherwise = rest[0]
        if p[0] != "=" or p[1] != x or p[2][0] != "num":
            break
        cases.setdefault(p[2][1], then)
        rest = otherwise
    return x, cases, rest


class Lowering:
    def __init__(self, program: Block) -> None:
        written = writes(program)
        self.homes = {x: n for n, x in enumerate(sorted(written | uses(program)))}
        self.registers, self.labels = count(len(self.homes)), count()
        self.code = [Instruction("load", n, (), x) for x, n in self.homes.items()]
        self.block(program)
        self.code += [Instruction("store", None, (self.homes[x],), x) for x in sorted(written)]

    def mark(self, op: str, label: int, *sources: int) -> None:
        self.code.append(Instruction(op, None, sources, label))

    def value(self, e: Expr) -> int:
        if e[0] == "var":
            return self.homes[e[1]]
        t = next(self.registers)
        if e[0] == "num":
            self.code.append(Instruction("const", t, (), e[1]))
        elif e[0] == "*" and e[2] == num(2):
            doubled = self.value(e[1])
            self.code.append(Instruction("add", t, (doubled, doubled)))
        else:
            operands = self.value(e[1]), self.value(e[2])
            self.code.append(Instruction(OPCODES[e[0]], t, operands))
        return t

    def jump_if(self, p: Expr, sense: bool, label: int) -> None:
        """Jumps if the test comes out as `sense`, and otherwise falls through."""
        if p[0] in ("true", "false"):
            if (p[0] == "true") == sense:
                self.mark("branch", label)
        elif p[0] == "not":
            self.jump_if(p[1], not sense, label)
        elif p[0] in JUMPS:
            jump = JUMPS[p[0] if sense else NEGATED[p[0]]]
            self.mark(jump, label, self.value(p[1]), self.value(p[2]))
        elif (p[0] == "or") == sense:
            self.jump_if(p[1], sense, label)
            self.jump_if(p[2], sense, label)
        else:
            past = next(self.labels)
            self.jump_if(p[1], not sense, past)
            self.jump_if(p[2], sense, label)
            self.mark("label", past)

    def search(self, x: int, cases: list[tuple[int, int]], default: int) -> None:
        """Binary search among sorted pairs of a value and its label."""
        if len(cases) < SEARCHED_CASES:
            for n, label in cases:
                self.mark("beq", label, x, self.value(num(n)))
            self.mark("branch", default)
            return
        half, upper = len(cases) // 2, next(self.labels)
        self.mark("bge", upper, x, self.value(num(cases[half][0])))
        self.search(x, cases[:half], default)
        self.mark("label", upper)
        self.search(x, cases[half:], default)

    def conditional(self, s: Stmt) -> None:
        x, cases, default = switch_of(s)
        otherwise, end = next(self.labels), next(self.labels)
        if len(cases) >= SEARCHED_CASES:
            entries = {n: next(self.labels) for n in cases}
            self.search(self.value(x), sorted(entries.items()), otherwise)
            for n, arm in cases.items():
                self.mark("label", entries[n])
                self.block(arm)
                self.mark("branch", end)
        else:
            default = s[3]
            self.jump_if(s[1], False, otherwise)
            self.block(s[2])
            self.mark("branch", end)
        self.mark("label", otherwise)
        self.block(default)
        self.mark("label", end)

    def block(self, block: Block) -> None:
        for s in block:
            if s[0] == ":=":
                self.code.append(Instruction("move", self.homes[s[1]], (self.value(s[2]),)))
            elif s[0] == "if":
                self.conditional(s)
            else:
                # The test goes last, so that a turn takes one jump.
                top, test = next(self.labels), next(self.labels)
                self.mark("branch", test)
                self.mark("label", top)
                self.block(s[2])
                self.mark("label", test)
                self.jump_if(s[1], True, top)
