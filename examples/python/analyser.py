"""A coarse interval analyser: it learns nothing from tests. Coarse is still sound."""

from trees import Tree

# None stands for any integer at all.
Interval = tuple[int, int] | None
State = dict[str, Interval]


def from_json(ends: list[str | None]) -> Interval:
    low, high = ends
    return None if low is None or high is None else (int(low), int(high))


def to_json(interval: Interval) -> list[str | None]:
    return [None, None] if interval is None else [str(end) for end in interval]


def evaluate(e: Tree, state: State) -> Interval:
    if e[0] == "num":
        return int(e[1]), int(e[1])
    if e[0] == "var":
        return state.get(e[1])
    a, b = evaluate(e[1], state), evaluate(e[2], state)
    if a is None or b is None:
        return None
    match e[0]:
        case "+":
            return a[0] + b[0], a[1] + b[1]
        case "-":
            return a[0] - b[1], a[1] - b[0]
        case "*":
            corners = [m * n for m in a for n in b]
            return min(corners), max(corners)
    return None


def join(a: Interval, b: Interval) -> Interval:
    return None if a is None or b is None else (min(a[0], b[0]), max(a[1], b[1]))


def analyse(c: Tree, state: State) -> State:
    match c[0]:
        case ":=":
            return state | {c[1]: evaluate(c[2], state)}
        case "seq":
            return analyse(c[2], analyse(c[1], state))
        case "if":
            then, otherwise = analyse(c[2], state), analyse(c[3], state)
            return {x: join(then[x], otherwise.get(x)) for x in then}
        case "while":
            while True:
                after = analyse(c[2], state)
                widened = {x: r if join(r, after[x]) == r else None for x, r in state.items()}
                if widened == state:
                    return state
                state = widened
    return state
