"""A sound interpreter for IMP. The edits in class.json quote its text."""
import operator
import re
import sys
from typing import Any, Callable

Node = tuple[Any, ...]
KEYWORDS = "skip if then else end while do done not and or true false".split()
TOKEN = r"//[^\n]*|[A-Za-z_][A-Za-z0-9_]*|[0-9]+|:=|!=|<=|>=|\S"
ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul,
    "/": operator.floordiv, "%": operator.mod,
}
COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq, "!=": operator.ne, "<": operator.lt,
    "<=": operator.le, ">": operator.gt, ">=": operator.ge,
}
tokens: list[str] = []  # The next one is last, and "" is the end of the file.
store: dict[str, int] = {}


def accept(token: str) -> bool:
    if tokens[-1] != token:
        return False
    tokens.pop()
    return True


def expect(token: str) -> None:
    if not accept(token):
        raise SyntaxError(f"unexpected {tokens[-1]!r}")


def name() -> str:
    token = tokens.pop()
    if not re.match("[A-Za-z_]", token) or token in KEYWORDS:
        raise SyntaxError(f"unexpected {token!r}")
    return token


def number(node: Node) -> Node:
    if node[0] not in ("int", "var", *ARITHMETIC):
        raise SyntaxError("expected a number")
    return node


def test(node: Node) -> Node:
    if node[0] not in ("bool", "not", "and", "or", *COMPARISONS):
        raise SyntaxError("expected a test")
    return node


def chain(signs: list[str], operand: Callable[[], Node], check: Callable[[Node], Node]) -> Node:
    left = operand()
    while tokens[-1] in signs:
        left = (tokens.pop(), check(left), check(operand()))
    return left


def atom() -> Node:
    if accept("("):
        inner = disjunction()
        expect(")")
        return inner
    if accept("-"):
        return ("-", ("int", 0), number(atom()))
    if tokens[-1] in ("true", "false"):
        return ("bool", tokens.pop() == "true")
    if re.match("[0-9]", tokens[-1]):
        return ("int", int(tokens.pop()))
    return ("var", name())


def term() -> Node:
    return chain(["*", "/", "%"], atom, number)


def expression() -> Node:
    return chain(["+", "-"], term, number)


def negation() -> Node:
    if accept("not"):
        return ("not", test(negation()))
    return chain(list(COMPARISONS), expression, number)


def conjunction() -> Node:
    return chain(["and"], negation, test)


def disjunction() -> Node:
    return chain(["or"], conjunction, test)


def block(closer: str) -> Node:
    body = command()
    expect(closer)
    return body


def statement() -> Node:
    if accept("skip"):
        return ("seq", [])
    if accept("("):
        return block(")")
    if accept("if"):
        guard = test(disjunction())
        expect("then")
        yes = command()
        no = command() if accept("else") else ("seq", [])
        expect("end")
        return ("if", guard, yes, no)
    if accept("while"):
        guard = test(disjunction())
        expect("do")
        return ("while", guard, block("done"))
    target = name()
    expect(":=")
    return ("set", target, number(expression()))


def command() -> Node:
    statements = [statement()]
    while accept(";"):
        statements.append(statement())
    return ("seq", statements)


def value(node: Node) -> int:
    if node[0] == "int":
        return int(node[1])
    if node[0] == "var":
        return store.get(node[1], 0)
    left, right = value(node[1]), value(node[2])
    return ARITHMETIC[node[0]](left, right)


def holds(node: Node) -> bool:
    if node[0] == "bool":
        return bool(node[1])
    if node[0] == "not":
        return not holds(node[1])
    if node[0] == "and":
        return holds(node[1]) and holds(node[2])
    if node[0] == "or":
        return holds(node[1]) or holds(node[2])
    return COMPARISONS[node[0]](value(node[1]), value(node[2]))


def run(node: Node) -> None:
    if node[0] == "set":
        store[node[1]] = value(node[2])
    elif node[0] == "if":
        run(node[2] if holds(node[1]) else node[3])
    elif node[0] == "while":
        while holds(node[1]):
            run(node[2])
    else:
        for child in node[1]:
            run(child)


def main() -> None:
    sys.setrecursionlimit(1_000_000)
    sys.set_int_max_str_digits(0)
    with open(sys.argv[1], encoding="latin-1") as file:
        found = re.findall(TOKEN, file.read(), re.ASCII)
    tokens.extend(token for token in reversed(found + [""]) if not token.startswith("//"))
    try:
        run(block(""))
    except SyntaxError as error:
        sys.exit(f"syntax error: {error}")
    except ZeroDivisionError:
        sys.exit("division by zero")
    for variable in sorted(store):
        print(f"{variable} = {store[variable]}")


if __name__ == "__main__":
    main()
