"""Abstract execution, with widening and then narrowing at each loop."""

from math import inf

from congruences import ANY
from guards import assume, join
from intervals import Interval, clamp
from states import State
from trees import Block, Expr, uses, writes
from zones import Unreachable, Zone

TRACKED_VARIABLES = 12
JOINS_BEFORE_WIDENING = 2
FUEL = 300  # Statements. A nest of loops takes time exponential in its depth.


class Analysis:
    def __init__(self) -> None:
        self.fuel = FUEL

    def turn(self, entry: State, head: State, p: Expr, body: Block) -> State:
        """What reaches the test: the entry, or the end of one more turn."""
        return join(entry, self.block(assume(head, p, True), body)) or entry

    def invariant(self, entry: State, p: Expr, body: Block) -> State:
        # Closing the widened zone in place could undo the widening for ever.
        head, widened, rounds = entry, entry.zone, 0
        while self.fuel > 0:
            self.fuel -= 1
            reached = self.turn(entry, head, p, body)
            if head.includes(reached):
                return reached  # One step of narrowing.
            head, rounds = head.join(reached), rounds + 1
            widened = widened.widen(head.zone) if rounds > JOINS_BEFORE_WIDENING else head.zone
            head.zone = widened.closed()
        head = entry.copy()
        for x in writes(body):
            head.forget(x)
        return head

    def block(self, state: State | None, block: Block) -> State | None:
        """May change the state that it is given."""
        for s in block:
            if state is None:
                break
            self.fuel -= 1
            if s[0] == ":=":
                try:
                    state.assign(s[1], s[2])
                except Unreachable:
                    return None
            elif s[0] == "if":
                then = self.block(assume(state, s[1], True), s[2])
                state = join(then, self.block(assume(state, s[1], False), s[3]))
            else:
                # Runs that skip the loop are kept apart from those that turn.
                skipped = assume(state, s[1], False)
                once = self.block(assume(state, s[1], True), s[2]) if self.fuel > 0 else state
                state = join(skipped, assume(once and self.invariant(once, *s[1:]), s[1], False))
        return state


def analyse(program: Block, start: dict[str, Interval]) -> dict[str, Interval] | None:
    written = writes(program)
    tracked = sorted(written | uses(program))[:TRACKED_VARIABLES]
    index = {x: i for i, x in enumerate(tracked, 1)}
    state = State(index, Zone.top(len(index)), [ANY] * (len(index) + 1))
    try:
        for x, i in index.items():
            state.zone.confine(i, 0, clamp(*start.get(x, (-inf, inf))))
            state.reduce(i)
        end = Analysis().block(state, program)
        if end is None:
            return None
        for i in index.values():
            end.reduce(i)
    except Unreachable:
        return None
    untouched = {x: bounds for x, bounds in start.items() if x not in written}
    return untouched | {x: end.zone.difference(i) for x, i in index.items()}
