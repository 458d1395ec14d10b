"""The slips that can be made in a C++ file, found from its tokens alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

TOKEN = re.compile(
    r"""(?P<skip>//.*|^[ \t]*\#(?:.*\\\n)*.*)
      | R"(?P<mark>\w*)\((?s:.*?)\)(?P=mark)" | "(?:\\.|[^"\\])*" | '(?:\\.|[^'\\])+'
      | \d[\w.']* | \w+ | <=> | -> | :: | \+\+ | -- | && | \|\| | << | >> | [-+*/%&|^<>=!]= | \S""",
    re.VERBOSE | re.MULTILINE,
)
CLOSERS = {"(": ")", "[": "]", "{": "}"}
SWAPS = {
    "boundary": {"<": "<=", "<=": "<", ">": ">=", ">=": ">"},
    "operator": {"==": "!=", "!=": "==", "+": "-", "-": "+", "*": "+", "/": "*", "%": "/",
                 "&&": "||", "||": "&&", "+=": "-=", "|=": "&=", "&=": "|="},
    "constant": {"true": "false", "false": "true"},
}
PARTNERS = [
    ("a", "b"), ("left", "right"), ("lhs", "rhs"), ("low", "high"), ("first", "second"),
    ("yes", "no"), ("then_branch", "else_branch"), ("if_true", "if_false"), ("pre", "post"),
    ("before", "after"), ("min", "max"), ("n1", "n2"), ("d1", "d2"), ("and_", "or_"),
    ("all_of", "any_of"), ("true_", "false_"), ("add", "sub"), ("div", "mod"), ("lt", "le"),
    ("least_word", "greatest_word"),
]
SWAPS["operand"] = dict(PARTNERS) | {b: a for a, b in PARTNERS}
SWAPS["verdict"] = {"unknown": "valid", "invalid": "valid", "unproved": "proved",
                    "inconclusive": "proved", "no_difference_found": "proved",
                    "undecided": "passes", "fails": "passes"}
NO_STATEMENT = {"if", "else", "for", "while", "switch", "case", "default", "do", "try", "catch",
                "using", "assert", "static_assert", "no_such_case", "template", "namespace", "goto"}


class Form(Enum):
    CONDITION = "the test of a branch or a loop"
    VALUE = "what a variable starts with"
    STATEMENT = "a statement that declares nothing"


@dataclass(frozen=True)
class Token:
    text: str
    begin: int
    end: int


@dataclass(frozen=True)
class Slip:
    """`source[begin:end]`, a whole value or statement, becomes `changed`."""

    path: str
    line: int
    begin: int
    end: int
    form: Form
    operator: str
    original: str
    changed: str

    def __str__(self) -> str:
        before, after = (" ".join(text.split()) for text in (self.original, self.changed))
        return f"{self.path}:{self.line} ({self.operator})\n  - {before}\n  + {after}"


class Scanner:
    def __init__(self, path: str, source: str) -> None:
        self.path = path
        self.source = source
        self.tokens = [Token(m[0], *m.span()) for m in TOKEN.finditer(source) if not m["skip"]]
        self.closer: dict[int, int] = {}
        opened: list[int] = []
        for i, token in enumerate(self.tokens):
            if token.text in CLOSERS:
                opened.append(i)
            elif token.text in CLOSERS.values():
                self.closer[opened.pop()] = i

    def text(self, i: int) -> str:
        return self.tokens[i].text if i < len(self.tokens) else ""

    def outermost(self, span: range) -> Iterator[int]:
        i = span.start
        while i < span.stop:
            yield i
            i = self.closer.get(i, i) + 1

    def opens_body(self, i: int) -> bool:
        return self.text(i) == "{" and self.text(i - 1) in (")", "]", "const", "override", "try")

    def parts(self, span: range) -> Iterator[tuple[Form, range]]:
        """Those of each function or lambda within `span`."""
        requirements = None  # They look like a body, but never run.
        for i in self.outermost(span):
            if self.text(i) == "requires" and self.text(i + 1) == "(":
                requirements = self.closer[i + 1] + 1
            elif i in self.closer and i != requirements:
                inside = range(i + 1, self.closer[i])
                yield from self.statements(inside) if self.opens_body(i) else self.parts(inside)

    def statements(self, span: range) -> Iterator[tuple[Form, range]]:
        i = span.start
        while i < span.stop:
            word = self.text(i)
            if word == "{":
                yield from self.statements(range(i + 1, self.closer[i]))
                i = self.closer[i] + 1
            elif word in ("if", "while", "for", "switch", "catch"):
                is_constant = self.text(i + 1) == "constexpr"
                head = i + 1 + is_constant
                cuts = [j for j in self.outermost(range(head + 1, self.closer[head]))
                        if self.text(j) == ";"]
                ends = [head, *cuts, self.closer[head]]
                if word in ("if", "while") and not is_constant:
                    yield from self.part(Form.CONDITION, range(ends[-2] + 1, ends[-1]))
                elif word == "for" and len(cuts) == 2:
                    yield from self.part(Form.CONDITION, range(cuts[0] + 1, cuts[1]))
                i = self.closer[head] + 1
            elif word in ("else", "do", "try", "["):
                i = self.closer.get(i, i) + 1
            else:
                last = ":" if word in ("case", "default") else ";"
                end = next((j for j in self.outermost(range(i, span.stop))
                            if self.text(j) == last), span.stop)
                if word not in NO_STATEMENT:
                    yield from self.simple_statement(range(i, end))
                i = end + 1

    def simple_statement(self, span: range) -> Iterator[tuple[Form, range]]:
        if not span:
            return
        head = self.source[self.tokens[span.start].begin:self.tokens[span[-1]].end]
        declares = re.match(r"(?!return|throw)[\w:]+(<[^=;]*>)?[&*]*\s+[\w\[]", head)
        equals = next((j for j in self.outermost(span) if self.text(j) == "="), None)
        if not declares:
            yield from self.part(Form.STATEMENT, span)
        elif equals and "constexpr" not in head and self.text(equals + 1) != "{":
            yield from self.part(Form.VALUE, range(equals + 1, span.stop))
        else:
            yield from self.parts(span)

    def part(self, form: Form, span: range) -> Iterator[tuple[Form, range]]:
        """One that holds a lambda gives way to the parts of that."""
        if any(self.opens_body(i) for i in span):
            yield from self.parts(span)
        elif form == Form.CONDITION and "=" in map(self.text, self.outermost(span)):
            return  # It declares a variable, so it cannot be switched.
        elif span:
            yield form, span

    def changes(self, form: Form, span: range) -> Iterator[tuple[str, int, int, str]]:
        """Each is an operator's name, and the tokens from one to another with their new text."""
        first, last = span.start, span[-1]
        is_return = self.text(first) in ("return", "throw")
        if form == Form.STATEMENT and not is_return and self.text(first) != "break":
            yield "deleted statement", first, last, "(void)0"
        if form == Form.CONDITION:
            whole = self.source[self.tokens[first].begin:self.tokens[last].end]
            yield "negated condition", first, last, f"!({whole})"
            yield "dropped condition", first, last, "false"
        for i in span:
            token = self.tokens[i]
            is_spaced = self.source[token.begin - 1].isspace() and self.source[token.end].isspace()
            for operator, swaps in SWAPS.items():
                if token.text in swaps and (is_spaced or token.text[0].isalpha()):
                    yield operator, i, i, swaps[token.text]
            if number := re.fullmatch(r"(\d+)(U?)", token.text):
                yield "constant", i, i, f"{int(number[1]) + 1}{number[2]}"
            if token.text == "!":
                yield "negated condition", i, i, ""
            if token.text in ("&&", "||") and is_spaced:
                stops = ("&&", "||", "?", ":", ",", ")", "}")
                end = next((j for j in self.outermost(range(i + 1, span.stop))
                            if self.text(j) in stops), span.stop)
                yield "dropped condition", i, end - 1, ""

    def slips(self) -> Iterator[Slip]:
        for form, span in self.parts(range(len(self.tokens))):
            begin, end = self.tokens[span.start].begin, self.tokens[span[-1]].end
            for operator, first, last, text in self.changes(form, span):
                at, to = self.tokens[first].begin, self.tokens[last].end
                yield Slip(self.path, self.source.count("\n", 0, at) + 1, begin, end, form,
                           operator, self.source[begin:end],
                           self.source[begin:at] + text + self.source[to:end])
