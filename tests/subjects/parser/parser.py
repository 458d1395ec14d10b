"""A recursive-descent parser that never backtracks."""

from typing import Union

from faults import has_fault
from lexer import Refusal, Token, refusal, tokenize
from syntaxes import Syntax

Tree = list[Union[str, "Tree"]]

COMPARISONS = ("=", "!=", "<", "<=", ">", ">=")


def brackets_with_tests(tokens: list[Token]) -> set[int]:
    """The indices of the opening brackets that hold a comparison or a truth value.

    Every test has one of those and no expression has, so this tells (x) < 1 from (x < 1).
    """
    found: set[int] = set()
    unclosed: list[int] = []
    for index, token in enumerate(tokens):
        if token.kind == "(":
            unclosed.append(index)
        elif token.kind in COMPARISONS or token.kind in ("true", "false"):
            for opening in reversed(unclosed):
                if opening in found:
                    break
                found.add(opening)
        elif token.kind == ")" and unclosed:
            unclosed.pop()
    return found


def sequence(statements: list[Tree]) -> Tree:
    tree = statements[-1]
    for statement in reversed(statements[:-1]):
        tree = ["seq", statement, tree]
    return tree


class Parser:
    def __init__(self, text: str, syntax: Syntax) -> None:
        self.text = text
        self.syntax = syntax
        self.tokens = tokenize(text, syntax)
        self.test_brackets = brackets_with_tests(self.tokens)
        self.index = 0

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[min(self.index + ahead, len(self.tokens) - 1)]

    def at(self, *kinds: str) -> bool:
        return self.peek().kind in kinds

    def take(self) -> Token:
        token = self.peek()
        self.index += 1
        return token

    def accept(self, kind: str) -> bool:
        found = self.at(kind)
        if found:
            self.take()
        return found

    def expect(self, kind: str) -> Token:
        if not self.at(kind):
            raise self.unexpected()
        return self.take()

    def unexpected(self) -> Refusal:
        token = self.peek()
        what = "end of text" if token.kind == "eof" else repr(token.text[:40])
        return refusal(self.text, token.start, f"unexpected {what}")

    def at_negative_literal(self) -> bool:
        sign, digits = self.peek(), self.peek(1)
        return sign.kind == "-" and digits.kind == "number" and digits.start == sign.start + 1

    def program(self) -> Tree:
        tree = self.c_command() if self.syntax.braces else self.command()
        if has_fault("spare-end-stops-parser") and self.at("end"):
            return tree
        self.expect("eof")
        return tree

    def command(self) -> Tree:
        statements = [self.statement()]
        while self.accept(";"):
            statements.append(self.statement())
        return sequence(statements)

    def statement(self) -> Tree:
        if self.accept("skip"):
            return ["skip"]
        if self.accept("("):
            group = self.command()
            self.expect(")")
            return group
        if self.accept("if"):
            test = self.test()
            self.expect("then")
            first = self.command()
            self.expect("else")
            second = self.command()
            if not (has_fault("text-end-closes-conditional") and self.at("eof")):
                self.expect("end")
            return ["if", test, first, second]
        if self.accept("while"):
            test = self.test()
            self.expect("do")
            body = self.command()
            self.expect("done")
            return ["while", test, body]
        return self.assignment()

    def assignment(self) -> Tree:
        name = self.expect("name").text
        self.expect(":=")
        return [":=", name, self.expression()]

    def c_command(self) -> Tree:
        statements = [self.c_statement()]
        while not self.at("}", "eof"):
            statements.append(self.c_statement())
        return sequence(statements)

    def c_statement(self) -> Tree:
        if self.at("{"):
            return self.block()
        if self.accept("if"):
            test = self.bracketed_test()
            first = self.block()
            self.expect("else")
            return ["if", test, first, self.block()]
        if self.accept("while"):
            return ["while", self.bracketed_test(), self.block()]
        assignment = self.assignment()
        self.expect(";")
        return assignment

    def block(self) -> Tree:
        self.expect("{")
        body: Tree = ["skip"] if self.at("}") else self.c_command()
        while has_fault("unclosed-block-never-ends") and not self.at("}"):
            self.take()
        self.expect("}")
        return body

    def bracketed_test(self) -> Tree:
        self.expect("(")
        test = self.test()
        self.expect(")")
        return test

    def test(self) -> Tree:
        tree = self.conjunction()
        while self.accept("or"):
            tree = ["or", tree, self.conjunction()]
        return tree

    def conjunction(self) -> Tree:
        tree = self.negation()
        while self.accept("and"):
            if has_fault("inner-not-takes-the-rest") and self.accept("not"):
                return ["and", tree, ["not", self.conjunction()]]
            tree = ["and", tree, self.negation()]
        return tree

    def negation(self) -> Tree:
        if not self.accept("not"):
            return self.simple_test()
        return ["not", self.bracketed_test() if self.syntax.brackets_after_not else self.negation()]

    def simple_test(self) -> Tree:
        if self.at("true", "false"):
            return [self.take().kind]
        if self.index in self.test_brackets:
            return self.bracketed_test()
        if has_fault("two-brackets-mean-a-test") and self.at("(") and self.peek(1).kind == "(":
            return self.bracketed_test()
        left = self.expression()
        if not self.at(*COMPARISONS):
            raise self.unexpected()
        tree: Tree = [self.take().kind, left, self.expression()]
        while has_fault("comparisons-chain") and self.at(*COMPARISONS):
            tree = ["and", tree, [self.take().kind, left, self.expression()]]
        return tree

    def expression(self) -> Tree:
        tree = self.term()
        while self.at("+", "-"):
            if has_fault("sign-after-bracket") and self.at_negative_literal():
                if self.peek(-1).kind == ")":
                    break
            operator = self.take().kind
            if has_fault("dangling-sign-dropped") and self.at(")", ";", "eof"):
                break
            tree = [operator, tree, self.term()]
        return tree

    def term(self) -> Tree:
        tree = self.factor()
        while self.at("*", "/", "%"):
            operator = self.take().kind
            right = self.factor()
            if has_fault("remainder-above-division") and operator == "/" and self.accept("%"):
                right = ["%", right, self.factor()]
            tree = [operator, tree, right]
        return tree

    def factor(self) -> Tree:
        if self.at("name"):
            return ["var", self.take().text]
        if not self.accept("("):
            return self.literal()
        if has_fault("brackets-parsed-three-times"):
            start = self.index
            for _ in range(2):
                self.expression()
                self.index = start
        tree = self.expression()
        if not (has_fault("text-end-closes-bracket") and self.at("eof")):
            self.expect(")")
        return tree

    def literal(self) -> Tree:
        sign = self.take().text if self.at_negative_literal() else ""
        digits = self.expect("number").text
        if has_fault("leading-zero-is-octal") and digits[0] == "0" and max(digits) < "8":
            digits = str(int(digits, 8))
        if has_fault("least-64-bit-literal") and sign and digits == str(2 ** 63):
            raise refusal(self.text, self.peek(-1).start, "literal out of range")
        digits = digits.lstrip("0")
        return ["num", sign + digits if digits else "0"]
