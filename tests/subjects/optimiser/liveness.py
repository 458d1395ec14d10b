"""Which virtual registers are live after each instruction. A set is the bits of an integer."""

from collections.abc import Iterator

from lowering import JUMPS, Instruction

BRANCHES = {"branch", *JUMPS.values()}
MAY_GO_WRONG = ("div", "mod")


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def is_needed(i: Instruction, live: int) -> bool:
    return i.target is None or bool(live >> i.target & 1) or i.op in MAY_GO_WRONG


def live_after(code: list[Instruction]) -> list[int]:
    """An instruction that is not needed keeps nothing alive."""
    after = [0] * len(code)
    at_label: dict[int | str, int] = {}
    stale = True
    while stale:
        stale, live = False, 0
        consulted = set()
        for at in reversed(range(len(code))):
            op, target, sources, argument = i = code[at]
            if op in BRANCHES:
                consulted.add(argument)
                live = at_label.get(argument, 0) | (0 if op == "branch" else live)
            elif op == "label" and at_label.get(argument, 0) != live:
                at_label[argument] = live
                stale = stale or argument in consulted
            after[at] = live
            if is_needed(i, live):
                if target is not None:
                    live &= ~(1 << target)
                for source in sources:
                    live |= 1 << source
    return after
