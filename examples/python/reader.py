"""A strict parser for the canonical syntax, by recursive descent."""

import re

from trees import Tree

TOKEN = re.compile(r"[ \t\r\n]+|//[^\n]*|([A-Za-z_]\w*|\d+|[:!<>]=|.)", re.ASCII | re.DOTALL)
NAME = re.compile(r"[A-Za-z_]\w*", re.ASCII)
KEYWORDS = "skip if then else end while do done true false not and or".split()
COMPARISONS = ["=", "!=", "<", "<=", ">", ">="]
TESTS = ["true", "false", "not", "and", "or", *COMPARISONS]
# From the loosest to the tightest. Each groups to the left.
LEVELS = [["or"], ["and"], COMPARISONS, ["+", "-"], ["*", "/", "%"]]


class Refusal(Exception):
    """The text is no program."""


def of_sort(tree: Tree, is_test: bool) -> Tree:
    """Tests and numbers share brackets, so their sorts are checked after they are read."""
    if (tree[0] in TESTS) != is_test:
        raise Refusal("expected a test" if is_test else "expected a number")
    return tree


class Parser:
    def __init__(self, text: str) -> None:
        # The next token is the last, and an empty one stands for the end.
        self.tokens: list[str] = [""] + [t for t in reversed(TOKEN.findall(text)) if t]

    def take(self, token: str) -> bool:
        is_there = self.tokens[-1] == token
        if is_there:
            self.tokens.pop()
        return is_there

    def expect(self, token: str) -> None:
        if not self.take(token):
            raise Refusal(f"expected {token or 'the end'}, found {self.tokens[-1]!r}")

    def name(self) -> str:
        if not NAME.fullmatch(self.tokens[-1]) or self.tokens[-1] in KEYWORDS:
            raise Refusal(f"expected a name, found {self.tokens[-1]!r}")
        return self.tokens.pop()

    def program(self) -> Tree:
        return self.sequence_until("")

    def sequence_until(self, closer: str) -> Tree:
        first = self.statement()
        if self.take(";"):
            return ["seq", first, self.sequence_until(closer)]
        self.expect(closer)
        return first

    def test_until(self, closer: str) -> Tree:
        test = of_sort(self.operation(0), True)
        self.expect(closer)
        return test

    def statement(self) -> Tree:
        if self.take("skip"):
            return ["skip"]
        if self.take("("):
            return self.sequence_until(")")
        if self.take("while"):
            return ["while", self.test_until("do"), self.sequence_until("done")]
        if self.take("if"):
            test = self.test_until("then")
            return ["if", test, self.sequence_until("else"), self.sequence_until("end")]
        target = self.name()
        self.expect(":=")
        return [":=", target, of_sort(self.operation(0), False)]

    def operation(self, level: int) -> Tree:
        if level == len(LEVELS):
            return self.operand()
        if LEVELS[level] == COMPARISONS and self.take("not"):
            return ["not", of_sort(self.operation(level), True)]
        left = self.operation(level + 1)
        while self.tokens[-1] in LEVELS[level]:
            op = self.tokens.pop()
            joins_tests = op in ("and", "or")
            right = of_sort(self.operation(level + 1), joins_tests)
            left = [op, of_sort(left, joins_tests), right]
        return left

    def operand(self) -> Tree:
        if self.tokens[-1] in ("true", "false"):
            return [self.tokens.pop()]
        if self.take("("):
            inner = self.operation(0)
            self.expect(")")
            return inner
        sign = "-" if self.take("-") else ""
        if re.fullmatch("[0-9]+", self.tokens[-1]):
            return ["num", sign + self.tokens.pop()]
        if sign:
            raise Refusal("expected digits after the sign")
        return ["var", self.name()]
