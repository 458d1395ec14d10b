"""The order of the compiler's passes, and the assembly of their result."""

from allocator import allocate
from emission import Emission, Op
from liveness import BRANCHES, is_needed, live_after
from lowering import Lowering
from peephole import improve
from trees import Block, fresh_names


def assemble(code: list[Op]) -> list[str]:
    positions: dict[int | str, int] = {}
    placed: list[Op] = []
    for op, argument in code:
        if op == "label":
            positions[argument] = len(placed)
        else:
            placed.append((op, argument))
    return [
        f"{op} {positions[argument] - at - 1 if op in BRANCHES else argument}".rstrip()
        for at, (op, argument) in enumerate(placed)
    ] + ["halt"]


def compile_program(program: Block) -> list[str]:
    lowered = Lowering(program)
    needed = [pair for pair in zip(lowered.code, live_after(lowered.code)) if is_needed(*pair)]
    code, after = [i for i, _ in needed], [live for _, live in needed]
    names = fresh_names("opt_reg", lowered.homes)
    return assemble(improve(Emission(code, allocate(code, after), names).out))
