"""A tree is a list: its constructor, then its parts, as in ["+", a, b]."""

from typing import Any

Tree = list[Any]


def variables(tree: Tree) -> set[str]:
    """The variables that an expression or a test reads."""
    if tree[0] == "var":
        return {tree[1]}
    return {x for part in tree[1:] if isinstance(part, list) for x in variables(part)}
