"""Programs as hashable tuples. A block is a flat tuple of statements, so skip is ()."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

Expr = tuple[Any, ...]  # ("num", 5), ("var", "x"), ("+", a, b), and tests likewise.
Stmt = tuple[Any, ...]  # (":=", x, e), ("if", p, block, block) or ("while", p, block).
Block = tuple[Stmt, ...]

TRUE: Expr = ("true",)
FALSE: Expr = ("false",)
LEAVES = ("num", "var", "true", "false")
NEGATED = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}


def num(n: int) -> Expr:
    return ("num", n)


def var(x: str) -> Expr:
    return ("var", x)


def expression_from(tree: list[Any]) -> Expr:
    if tree[0] == "num":
        return num(int(tree[1]))
    if tree[0] == "var":
        return var(tree[1])
    return (tree[0], *map(expression_from, tree[1:]))


def block_from(tree: list[Any]) -> Block:
    block: list[Stmt] = []
    pending = [tree]
    while pending:
        c = pending.pop()
        match c[0]:
            case "seq":
                pending += c[2], c[1]
            case ":=":
                block.append((":=", c[1], expression_from(c[2])))
            case "if":
                block.append(("if", expression_from(c[1]), block_from(c[2]), block_from(c[3])))
            case "while":
                block.append(("while", expression_from(c[1]), block_from(c[2])))
    return tuple(block)


def expression_to_json(e: Expr) -> list[Any]:
    if e[0] in ("num", "var"):
        return [e[0], str(e[1])]
    return [e[0], *map(expression_to_json, e[1:])]


def block_to_json(block: Block) -> list[Any]:
    if not block:
        return ["skip"]
    # Halving keeps the nesting shallow, however much was unrolled.
    if half := len(block) // 2:
        return ["seq", block_to_json(block[:half]), block_to_json(block[half:])]
    s = block[0]
    if s[0] == ":=":
        return [":=", s[1], expression_to_json(s[2])]
    return [s[0], expression_to_json(s[1]), *map(block_to_json, s[2:])]


def parts(e: Expr) -> list[Expr]:
    """The expression and all that is inside it, outermost first."""
    found = [e]
    for part in found:
        if part[0] not in LEAVES:
            found += part[1:]
    return found


def reads(e: Expr) -> set[str]:
    return {part[1] for part in parts(e) if part[0] == "var"}


def may_go_wrong(e: Expr) -> bool:
    return any(p[0] in ("/", "%") and (p[2][0] != "num" or p[2][1] == 0) for p in parts(e))


def statements(block: Block) -> Iterator[Stmt]:
    """At every depth."""
    for s in block:
        yield s
        if s[0] != ":=":
            for inner in s[2:]:
                yield from statements(inner)


def evaluated(s: Stmt) -> Expr:
    """The value of an assignment, or the test of anything else."""
    e: Expr = s[2] if s[0] == ":=" else s[1]
    return e


def targets(block: Block) -> list[str]:
    """Once for each assignment."""
    return [s[1] for s in statements(block) if s[0] == ":="]


def writes(block: Block) -> set[str]:
    return set(targets(block))


def uses(block: Block) -> set[str]:
    return {x for s in statements(block) for x in reads(evaluated(s))}


def size(block: Block) -> int:
    return sum(1 + len(parts(evaluated(s))) for s in statements(block))


def has_loop(block: Block) -> bool:
    return any(s[0] == "while" for s in statements(block))


def replace(e: Expr, old: Expr, new: Expr) -> Expr:
    if e == old:
        return new
    return e if e[0] in LEAVES else (e[0], *(replace(part, old, new) for part in e[1:]))


def map_expressions(block: Block, f: Callable[[Expr], Expr]) -> Block:
    return tuple(
        (":=", s[1], f(s[2]))
        if s[0] == ":="
        else (s[0], f(s[1]), *(map_expressions(inner, f) for inner in s[2:]))
        for s in block
    )


def fresh_names(prefix: str, taken: Iterable[str]) -> Iterator[str]:
    """The store may hold names that no request shows, so choose an unlikely prefix."""
    avoided, n = set(taken), 0
    while True:
        if f"{prefix}{n}" not in avoided:
            yield f"{prefix}{n}"
        n += 1
