"""One forward pass: constants, copies, common subexpressions, and tests already decided."""

from dataclasses import dataclass, field

from algebra import CONSTRUCTORS, build
from comparisons import compare
from logic import both, either, implies, negate
from trees import FALSE, LEAVES, TRUE, Block, Expr, Stmt, reads, var, writes

REMEMBERED = 24  # Of each sort of fact, which keeps the pass linear.


@dataclass
class Facts:
    """Each fact comes with the variables whose assignment ends it."""

    values: dict[str, Expr] = field(default_factory=dict)  # A constant or another variable.
    holders: dict[Expr, tuple[str, set[str]]] = field(default_factory=dict)
    tests: dict[Expr, set[str]] = field(default_factory=dict)

    def copy(self) -> "Facts":
        return Facts(dict(self.values), dict(self.holders), dict(self.tests))

    def kill(self, changed: set[str]) -> None:
        self.values = {
            x: e for x, e in self.values.items() if x not in changed and e[1] not in changed
        }
        self.holders = {e: h for e, h in self.holders.items() if changed.isdisjoint(h[1])}
        self.tests = {p: xs for p, xs in self.tests.items() if changed.isdisjoint(xs)}

    def assign(self, x: str, e: Expr) -> None:
        self.kill({x})
        operands = reads(e)
        if x in operands:
            return
        if e[0] in LEAVES:
            self.values[x] = e
        elif len(self.holders) < REMEMBERED:
            self.holders[key(e)] = x, operands | {x}

    def assume(self, p: Expr) -> None:
        if p[0] == "and":
            self.assume(p[1])
            self.assume(p[2])
        elif p[0] not in LEAVES and len(self.tests) < REMEMBERED:
            self.tests[p] = reads(p)
            if p[0] == "=" and p[1][0] == "var" and p[2][0] == "num":
                self.values[p[1][1]] = p[2]

    def given(self, p: Expr) -> "Facts":
        facts = self.copy()
        facts.assume(p)
        return facts

    def merge(self, a: "Facts", b: "Facts") -> None:
        self.values = {x: e for x, e in a.values.items() if b.values.get(x) == e}
        self.holders = {e: h for e, h in a.holders.items() if b.holders.get(e) == h}
        self.tests = {p: xs for p, xs in a.tests.items() if p in b.tests}


def key(e: Expr) -> Expr:
    """One spelling for both orders of a commutative operation."""
    return (e[0], *sorted(e[1:])) if e[0] in ("+", "*") else e


def rewrite(e: Expr, facts: Facts) -> Expr:
    op = e[0]
    if op in LEAVES:
        return facts.values.get(e[1], e) if op == "var" else e
    a = rewrite(e[1], facts)
    if op in CONSTRUCTORS:
        e = build(op, a, rewrite(e[2], facts))
        holder = facts.holders.get(key(e)) if facts.holders else None
        return var(holder[0]) if holder else e
    if op == "not":
        return negate(a)
    if op in ("and", "or"):
        return (both if op == "and" else either)(a, rewrite(e[2], facts))
    e = compare(op, a, rewrite(e[2], facts))
    for known in facts.tests:
        if implies(known, e):
            return TRUE
        if implies(known, negate(e)):
            return FALSE
    return e


def simplify(e: Expr) -> Expr:
    return rewrite(e, Facts())


def propagate(block: Block, facts: Facts) -> Block:
    """Leaves in `facts` what holds after the block."""
    out: list[Stmt] = []
    for s in block:
        if s[0] == ":=":
            e = rewrite(s[2], facts)
            if e != var(s[1]) and facts.values.get(s[1]) != e:
                out.append((":=", s[1], e))
                facts.assign(s[1], e)
            continue
        p = rewrite(s[1], facts)
        if s[0] == "if" and p in (TRUE, FALSE):
            out += propagate(s[2] if p == TRUE else s[3], facts)
        elif s[0] == "if":
            then, otherwise = facts.given(p), facts.given(negate(p))
            out.append(("if", p, propagate(s[2], then), propagate(s[3], otherwise)))
            facts.merge(then, otherwise)
        elif p != FALSE:
            facts.kill(writes(s[2]))
            p = rewrite(s[1], facts)
            out.append(("while", p, propagate(s[2], facts.given(p))))
            facts.assume(negate(p))
    return tuple(out)
