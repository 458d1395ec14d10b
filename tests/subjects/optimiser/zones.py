"""Difference-bound matrices: m[i][j] bounds v_i - v_j from above, and v_0 is the constant 0.

A zone is closed, so that each entry is as tight as the others imply, except after widening.
"""

from math import inf

from intervals import LIMIT, Bound, Interval


class Unreachable(Exception):
    """The constraints have no solution."""


class Zone:
    def __init__(self, m: list[list[Bound]]) -> None:
        self.m = m

    @staticmethod
    def top(variables: int) -> "Zone":
        indices = range(variables + 1)
        return Zone([[0 if i == j else inf for j in indices] for i in indices])

    def copy(self) -> "Zone":
        return Zone([row[:] for row in self.m])

    def difference(self, i: int, j: int = 0) -> Interval:
        return -self.m[j][i], self.m[i][j]

    def constrain(self, i: int, j: int, c: Bound) -> None:
        """Adds v_i - v_j <= c. A new shortest path takes the new edge once."""
        m = self.m
        if c >= m[i][j] or abs(c) > LIMIT:
            return
        if c + m[j][i] < 0:
            raise Unreachable
        onward = [(k, d) for k, d in enumerate(m[j]) if d != inf]
        for row in m:
            if (through := row[i] + c) < row[j]:
                for k, d in onward:
                    if through + d < row[k]:
                        row[k] = through + d

    def confine(self, i: int, j: int, bounds: Interval) -> None:
        self.constrain(i, j, bounds[1])
        self.constrain(j, i, -bounds[0])

    def shift(self, i: int, by: Interval) -> None:
        """v_i grows by some amount in the interval."""
        for k, row in enumerate(self.m):
            if k != i:
                self.m[i][k] += by[1]
                row[i] -= by[0]

    def forget(self, i: int) -> None:
        self.shift(i, (-inf, inf))

    def closed(self) -> "Zone":
        m = self.copy().m
        for k, via in enumerate(m):
            onward = [(j, d) for j, d in enumerate(via) if d != inf and j != k]
            for row in m:
                if (first := row[k]) != inf:
                    for j, d in onward:
                        if first + d < row[j]:
                            row[j] = first + d
        return Zone(m)

    def includes(self, other: "Zone") -> bool:
        return all(c >= d for a, b in zip(self.m, other.m) for c, d in zip(a, b))

    def join(self, other: "Zone") -> "Zone":
        return Zone([[c if c > d else d for c, d in zip(a, b)] for a, b in zip(self.m, other.m)])

    def widen(self, other: "Zone") -> "Zone":
        """A bound that grows stops at 0 first, which keeps signs and orders."""
        return Zone(
            [
                [c if d <= c else 0 if d <= 0 else inf for c, d in zip(a, b)]
                for a, b in zip(self.m, other.m)
            ]
        )
