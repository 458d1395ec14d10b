"""Merges, threads and removes conditionals."""

from logic import both, either, negate
from propagation import simplify
from trees import FALSE, TRUE, Block, Expr, Stmt, may_go_wrong, reads, replace, size, var, writes

THREADED_SIZE = 30


def select(p: Expr, then: Block, otherwise: Block) -> Block | None:
    """`if a = b then x := f(b) else x := f(a) end` needs no test."""
    if p[0] == "!=":
        p, then, otherwise = negate(p), otherwise, then
    if p[0] != "=" or len(then) != 1 or len(otherwise) != 1:
        return None
    special, general = then[0], otherwise[0]
    if special[0] != ":=" or special[:2] != general[:2]:
        return None
    # The general value must not go wrong where the test kept it from being computed.
    if may_go_wrong(general[2]):
        return None
    return otherwise if simplify(replace(general[2], p[1], p[2])) == special[2] else None


def conditional(p: Expr, then: Block, otherwise: Block) -> Block:
    head: Block = ()
    tail: Block = ()
    while then and otherwise and then[-1] == otherwise[-1]:
        tail, then, otherwise = then[-1:] + tail, then[:-1], otherwise[:-1]
    while then and otherwise and then[0] == otherwise[0] and not writes(then[:1]) & reads(p):
        head, then, otherwise = head + then[:1], then[1:], otherwise[1:]
    if not then and not otherwise:
        return head + tail
    if len(then) == 1 and then[0][0] == "if" and then[0][3] == otherwise:
        p, then = both(p, then[0][1]), then[0][2]
    elif len(otherwise) == 1 and otherwise[0][0] == "if" and otherwise[0][2] == then:
        p, otherwise = either(p, otherwise[0][1]), otherwise[0][3]
    return head + (select(p, then, otherwise) or (("if", p, then, otherwise),)) + tail


def decided_after(arm: Block, p: Expr) -> Expr:
    """The test, given the constants that the arm leaves in its variables."""
    for s in reversed(arm):
        if s[0] == ":=" and s[2][0] == "num":
            p = replace(p, var(s[1]), s[2])
        elif writes((s,)) & reads(p):
            break
    return simplify(p)


def join_neighbours(first: Stmt, second: Stmt) -> Stmt | None:
    _, p, then, otherwise = first
    _, q, next_then, next_otherwise = second
    if q == negate(p):
        q, next_then, next_otherwise = p, next_otherwise, next_then
    if q == p and not writes(then + otherwise) & reads(p):
        return ("if", p, then + next_then, otherwise + next_otherwise)
    if size((second,)) > THREADED_SIZE:
        return None
    # Jump threading: each arm goes straight to the arm that it is bound to reach.
    arms = {TRUE: next_then, FALSE: next_otherwise}
    after_then, after_otherwise = decided_after(then, q), decided_after(otherwise, q)
    if after_then in arms and after_otherwise in arms:
        return ("if", p, then + arms[after_then], otherwise + arms[after_otherwise])
    return None


def merge_branches(block: Block) -> Block:
    joined: list[Stmt] = []
    for s in block:
        if joined and s[0] == joined[-1][0] == "if" and (one := join_neighbours(joined[-1], s)):
            joined[-1] = one
        else:
            joined.append(s)
    out: list[Stmt] = []
    for s in joined:
        if s[0] == "if":
            out += conditional(s[1], merge_branches(s[2]), merge_branches(s[3]))
        else:
            out.append(("while", s[1], merge_branches(s[2])) if s[0] == "while" else s)
    return tuple(out)
