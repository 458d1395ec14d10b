"""Colours the interference graph after coalescing moves, in the manner of Chaitin and Briggs."""

from collections import Counter, defaultdict

from liveness import members
from lowering import Instruction

REGISTERS = 3  # Higher colours are spill slots.
Graph = dict[int, set[int]]


def interference(code: list[Instruction], after: list[int]) -> Graph:
    graph: Graph = defaultdict(set)
    for i, live in zip(code, after):
        if i.target is None:
            continue
        # The two ends of a move hold one value, so they may share a register.
        same = i.sources if i.op == "move" else ()
        neighbours = graph[i.target]
        for other in members(live):
            if other != i.target and other not in same:
                neighbours.add(other)
                graph[other].add(i.target)
    return graph


def representative(merged: dict[int, int], v: int) -> int:
    while v in merged:
        v = merged[v]
    return v


def coalesce(code: list[Instruction], graph: Graph) -> dict[int, int]:
    """Merges nodes of the graph, and says which went into which."""
    merged: dict[int, int] = {}
    for i in code:
        if i.op != "move" or i.target is None:
            continue
        kept, gone = representative(merged, i.target), representative(merged, i.sources[0])
        if kept == gone or gone in graph[kept]:
            continue
        merged[gone] = kept
        for other in graph.pop(gone, set()):
            graph[other].discard(gone)
            graph[other].add(kept)
            graph[kept].add(other)
    return merged


def allocate(code: list[Instruction], after: list[int]) -> dict[int, int]:
    """The colour of each virtual register. The busiest choose first, so the idle are spilled."""
    graph = interference(code, after)
    merged = coalesce(code, graph)
    mentions = [v for i in code for v in (i.target, *i.sources) if v is not None]
    roots = {v: representative(merged, v) for v in mentions}
    colours: dict[int, int] = {}
    for v, _ in Counter(roots[v] for v in mentions).most_common():
        taken = {colours[other] for other in graph[v] if other in colours}
        colours[v] = next(c for c in range(len(taken) + 1) if c not in taken)
    return {v: colours[root] for v, root in roots.items()}
