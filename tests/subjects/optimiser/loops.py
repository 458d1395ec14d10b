"""Chooses the rules for each loop, innermost first."""

from collections.abc import Iterator

from counting import closed_form, fuse, reduce_strength, unroll_fully, unroll_twice
from induction import counted
from motion import hoist_assignment, hoist_expressions, peel, unswitch
from trees import Block, Expr, Stmt, has_loop, size

COPIED_SIZE = 40  # A larger body is never duplicated, which bounds the growth of a nest.
LARGEST_BODY = 200


def fuse_loops(block: Block) -> Block:
    out: list[Stmt] = []
    for s in block:
        if s[0] == "while" and len(out) >= 3 and (fused := fuse(out[-3], out[-2], out[-1], s)):
            out[-2:] = [fused]
        else:
            out.append(s)
    return tuple(out)


def rewrite_loop(before: Stmt, p: Expr, body: Block, names: Iterator[str]) -> Block | None:
    weight = size(body)
    if weight > LARGEST_BODY:
        return None
    loop, small = counted(p, body), weight <= COPIED_SIZE
    return (
        (unroll_fully(loop, before) if loop and small else None)
        or (closed_form(loop, names) if loop else None)
        or (unswitch(p, body) if small else None)
        or hoist_assignment(p, body)
        or (reduce_strength(loop, names) if loop else None)
        or hoist_expressions(p, body, names)
        or (peel(p, body) if small else None)
        or (unroll_twice(loop) if loop and small and not has_loop(body) else None)
    )


def optimise_loops(block: Block, names: Iterator[str]) -> Block:
    out: list[Stmt] = []
    for s in fuse_loops(block):
        if s[0] == "while":
            body = optimise_loops(s[2], names)
            out += rewrite_loop(out[-1] if out else (), s[1], body, names) or [(*s[:2], body)]
        elif s[0] == "if":
            out.append((*s[:2], optimise_loops(s[2], names), optimise_loops(s[3], names)))
        else:
            out.append(s)
    return tuple(out)
