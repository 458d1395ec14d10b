"""Verification conditions, by weakest preconditions."""

from trees import Tree


def substitute(p: Tree, x: str, e: Tree) -> Tree:
    if p == ["var", x]:
        return e
    return [substitute(part, x, e) if isinstance(part, list) else part for part in p]


def wp(c: Tree, post: Tree, conditions: list[Tree]) -> Tree:
    """The precondition of c. What must be valid besides is added to the conditions."""
    match c[0]:
        case ":=":
            return substitute(post, c[1], c[2])
        case "seq":
            return wp(c[1], wp(c[2], post, conditions), conditions)
        case "if":
            then, otherwise = wp(c[2], post, conditions), wp(c[3], post, conditions)
            return ["and", ["=>", c[1], then], ["=>", ["not", c[1]], otherwise]]
        case "while":
            invariant: Tree = c[3]
            conditions.append(["=>", ["and", invariant, c[1]], wp(c[2], invariant, conditions)])
            conditions.append(["=>", ["and", invariant, ["not", c[1]]], post])
            return invariant
        case "assert":
            return ["and", c[1], post]
    return post


def vcgen(pre: Tree, c: Tree, post: Tree) -> list[Tree]:
    conditions: list[Tree] = []
    entry = ["=>", pre, wp(c, post, conditions)]
    return [entry, *conditions]
