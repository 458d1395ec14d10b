"""Removes assignments that nothing reads, and loops that end and leave nothing behind."""

from induction import counted
from trees import Block, Stmt, has_loop, reads, writes


def exposed(block: Block) -> tuple[set[str], set[str]]:
    """What the block may read before writing it, and what it surely writes."""
    needed: set[str] = set()
    written: set[str] = set()
    for s in block:
        if s[0] == ":=":
            needed |= reads(s[2]) - written
            written.add(s[1])
        elif s[0] == "if":
            then, otherwise = exposed(s[2]), exposed(s[3])
            needed |= (reads(s[1]) | then[0] | otherwise[0]) - written
            written |= then[1] & otherwise[1]
        else:
            needed |= (reads(s[1]) | exposed(s[2])[0]) - written
    return needed, written


def surely_ends(s: Stmt) -> bool:
    loop = counted(s[1], s[2])
    return loop is not None and loop.ends() and not has_loop(s[2])


def eliminate(block: Block, live: set[str]) -> tuple[Block, set[str]]:
    """Also gives what is live before the block."""
    out: list[Stmt] = []
    for s in reversed(block):
        if s[0] == ":=":
            if s[1] in live:
                out.append(s)
                live = live - {s[1]} | reads(s[2])
        elif s[0] == "if":
            (then, a), (otherwise, b) = eliminate(s[2], live), eliminate(s[3], live)
            if then or otherwise:
                out.append(("if", s[1], then, otherwise))
                live = a | b | reads(s[1])
        elif writes(s[2]) & live or not surely_ends(s):
            live = live | exposed((s,))[0]
            out.append(("while", s[1], eliminate(s[2], live)[0]))
    return tuple(reversed(out)), live
