"""Dead code elimination."""

from trees import Tree, variables


def live(c: Tree, after: set[str]) -> set[str]:
    """The variables that matter before c."""
    match c[0]:
        case ":=" if c[1] in after:
            return (after - {c[1]}) | variables(c[2])
        case "seq":
            return live(c[1], live(c[2], after))
        case "if":
            return variables(c[1]) | live(c[2], after) | live(c[3], after)
        case "while":
            head = after | variables(c[1])
            while not (needed := live(c[2], head)) <= head:
                head = head | needed
            return head
    return after


def eliminate(c: Tree, after: set[str]) -> Tree:
    match c[0]:
        case ":=" if c[1] not in after:
            return ["skip"]
        case "seq":
            return ["seq", eliminate(c[1], live(c[2], after)), eliminate(c[2], after)]
        case "if":
            return ["if", c[1], eliminate(c[2], after), eliminate(c[3], after)]
        case "while":
            return ["while", c[1], eliminate(c[2], live(c, after))]
    return c
