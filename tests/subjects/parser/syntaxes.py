"""How each syntax spells its keywords and symbols.

Each table maps a spelling to the kind of its token, which is the same in every syntax.
"""

from typing import NamedTuple


class Syntax(NamedTuple):
    keywords: dict[str, str]
    symbols: dict[str, str]
    braces: bool
    brackets_after_not: bool


def _as_spelled(spellings: str) -> dict[str, str]:
    return {spelling: spelling for spelling in spellings.split()}


_TRUTHS = _as_spelled("true false")
_SYMBOLS = _as_spelled("( ) + - * / % < <= > >=")
_CONNECTIVES = {"&&": "and", "||": "or"}

SYNTAXES = {
    "done": Syntax(
        keywords=_TRUTHS | _as_spelled("skip if then else end while do done and or not"),
        symbols=_SYMBOLS | _as_spelled(":= ; = !="),
        braces=False,
        brackets_after_not=False,
    ),
    "capitals": Syntax(
        keywords=_TRUTHS | {
            "SKIP": "skip", "TEST": "if", "THEN": "then", "ELSE": "else", "FI": "end",
            "WHILE": "while", "DO": "do", "END": "done",
        },
        symbols=_SYMBOLS | _CONNECTIVES | {
            "::=": ":=", ";;": ";", "=": "=", "<>": "!=", "~": "not",
        },
        braces=False,
        brackets_after_not=True,
    ),
    "c": Syntax(
        keywords=_TRUTHS | _as_spelled("if else while"),
        symbols=_SYMBOLS | _CONNECTIVES | _as_spelled("{ } ; !=") | {
            "=": ":=", "==": "=", "!": "not",
        },
        braces=True,
        brackets_after_not=True,
    ),
}
