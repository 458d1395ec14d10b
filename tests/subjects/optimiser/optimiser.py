"""The order of the optimiser's passes."""

from branches import merge_branches
from dead_stores import eliminate
from division import lower_divisions
from loops import optimise_loops
from propagation import Facts, propagate
from trees import Block, fresh_names, uses, writes


def optimise(program: Block, live: set[str]) -> Block:
    names = fresh_names("opt_tmp", uses(program) | writes(program) | live)
    program = merge_branches(propagate(program, Facts()))
    rewritten = optimise_loops(program, names)
    if rewritten != program:
        program = propagate(rewritten, Facts())
    return lower_divisions(eliminate(program, live)[0], names)
