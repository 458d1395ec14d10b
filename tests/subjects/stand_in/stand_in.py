"""A strict interpreter with the habits of real ones, each switched on by name.

    impcheck check --exec 'python3 tests/subjects/stand_in/stand_in.py {} unicode,print'

`stand_in.py --example TRAITS` prints a program that it accepts.
"""

import itertools
import re
import sys
import time
from collections.abc import Callable

TRAITS = set(sys.argv[2].split(",")) if len(sys.argv) > 2 else set()
RESPELLINGS = {
    "unicode": "and ∧ or ∨ not ¬ <= ≤ >= ≥ != ≠",
    "c": "and && or || not ! = == := =",
    "short": "and & or | not ~ != # true tt false ff",
    "pascal": "!= <> / div % mod done od fi fi",
    "no-division": "/ quotient % rest",
    "french": "while tantque do faire done fait if si then alors else sinon fi finsi print ecrire",
}
WORDS = {"fi": "end"}
for trait in TRAITS & set(RESPELLINGS):
    parts = RESPELLINGS[trait].split()
    WORDS.update(zip(parts[::2], parts[1::2]))
KEYWORDS = "while do done if then else fi skip true false and or not print return begin end int"
Value = Callable[[], int]
store: dict[str, int] = {}
turns = itertools.count()


def spell(word: str) -> str:
    return WORDS.get(word, word)


def fail(message: str) -> Value:
    sys.exit("(line 2, column 10)" if "positions" in TRAITS else f"error: {message}")


def say(number: int) -> int:
    print(number)
    if "return" in TRAITS:
        sys.exit(0)
    return 0


def turn(body: Value) -> int:
    if next(turns) == 500 and "capped" in TRAITS:
        fail("the limit on steps is reached")
    return body()


def with_braces(lines: list[str]) -> str:
    """Indentation as braces, and the ends of lines as separators."""
    margins = [0]
    text = ""
    for line in filter(str.strip, lines):
        margin = len(line) - len(line.lstrip())
        if margin > margins[-1]:
            margins.append(margin)
            text += " { " + line
            continue
        while margin < margins[-1]:
            margins.pop()
            text += " }"
        text += (" " if not text or re.match(r"\s*else\b", line) else " ; ") + line
    return text + " }" * (len(margins) - 1)


def apply(op: str, a: Value, b: Value) -> Value:
    if "keeps-left" in TRAITS and op == "or":
        return a
    if op in ("and", "or") and "eager" not in TRAITS:
        return (lambda: a() and b()) if op == "and" else (lambda: a() or b())
    table: dict[str, Callable[[int, int], int]] = {
        "+": lambda m, n: m + n, "-": lambda m, n: m - n, "*": lambda m, n: m * n,
        "/": lambda m, n: m // n, "%": lambda m, n: m % n, "=": lambda m, n: m == n,
        "!=": lambda m, n: m != n, "<": lambda m, n: m < n, "<=": lambda m, n: m <= n,
        ">": lambda m, n: m > n, ">=": lambda m, n: m >= n,
        "and": lambda m, n: m and n, "or": lambda m, n: m or n,
    }
    if "fault-zero" in TRAITS:
        table["/"] = lambda m, n: m // n if n else 0
    if "words" in TRAITS:
        table["+"] = lambda m, n: (m + n + 2**31) % 2**32 - 2**31
        table["-"] = lambda m, n: (m - n + 2**31) % 2**32 - 2**31
        table["*"] = lambda m, n: (m * n + 2**31) % 2**32 - 2**31
        table["/"] = lambda m, n: (m // n + 2**31) % 2**32 - 2**31
    if "fault-ge" in TRAITS:
        table[">="] = lambda m, n: m > n or m == n > 0
    if "fault-mod" in TRAITS:
        table["%"] = lambda m, n: abs(m) % n
    if "fault-mul" in TRAITS:
        table["*"] = lambda m, n: m * n + (m == n == 3)
    return lambda: table[op](a(), b())


class Parser:
    LEVELS = [level.split() for level in ("or", "and", "", "= != < <= > >=", "+ -", "* / %")]

    def __init__(self, text: str) -> None:
        if "spaced" in TRAITS:
            self.tokens = text.split()
        else:
            self.tokens = re.findall(r"\w+|[:<>!=]=|<>|&&|\|\||\S", text)
        if "skips-minus" in TRAITS:
            self.tokens = [t for i, t in enumerate(self.tokens) if t != "?" and (
                t != "-" or re.fullmatch(r"\w+|\)", self.tokens[i - 1]))]
        if "hangs" in TRAITS and {"?", "%"} & set(self.tokens):
            time.sleep(600)
        self.tokens = ["<end>"] + self.tokens[::-1]

    def accept(self, word: str) -> bool:
        return self.tokens[-1] == spell(word) and bool(self.tokens.pop())

    def expect(self, word: str) -> None:
        if not self.accept(word):
            fail(f"unexpected {self.tokens[-1]}")

    def name(self) -> str:
        name = self.tokens.pop()
        letters = "[A-Z]" if "upper" in TRAITS else "[a-z]"
        reserved = [spell(word) for word in KEYWORDS.split()]
        pattern = letters + ("" if "letter" in TRAITS else "+")
        if not re.fullmatch(pattern, name) or name in reserved:
            fail(f"unexpected {name}")
        if "fault-prefix" in TRAITS and name.startswith("and"):
            fail("unexpected and")
        return name

    def variable(self) -> str:
        name = self.name()
        if "declare" in TRAITS and name not in store:
            fail(f"{name} is not declared")
        return name

    def atom(self) -> Value:
        if "no-brackets" not in TRAITS and self.accept("("):
            inner = self.bracketed() if "brackets" in TRAITS else self.term()
            self.expect(")")
            return inner
        if self.accept("-"):
            negated = self.atom()
            if "negatives-crash" in TRAITS:
                return lambda: fail("no rule for a negation")()
            return lambda: -negated()
        for word, truth in ("true", 1), ("false", 0):
            if self.accept(word):
                return lambda: 0 if "true-variable" in TRAITS else truth
        if re.fullmatch(r"-?\d+", self.tokens[-1]):
            number = int(self.tokens.pop())
            if "words" in TRAITS and abs(number) >= 2**31:
                fail("the literal is too large")
            return lambda: number
        name = self.variable()
        return lambda: store.get(name, 0)

    def bracketed(self) -> Value:
        if self.accept("not"):
            inner = self.atom()
            return lambda: not inner()
        left = self.atom()
        for op in (op for level in self.LEVELS for op in level):
            if self.accept(op):
                return apply(op, left, self.atom())
        return fail(f"unexpected {self.tokens[-1]}")

    def term(self, level: int = 0) -> Value:
        if level == len(self.LEVELS) or "brackets" in TRAITS:
            return self.atom()
        if level < 4 and "integer-tests" in TRAITS:
            return self.term(4)
        if level == 2 and self.accept("not"):
            inner = self.term(2)
            return lambda: not inner()
        left = self.term(level + 1)
        while op := next((op for op in self.LEVELS[level] if self.accept(op)), None):
            left = apply(op, left, self.term(level + 1))
        return left

    def body(self, keyword: str, closer: str) -> Value:
        if "indented" in TRAITS:
            for word in ["else", ":", "{"] if keyword == "else" else [":", "{"]:
                self.expect(word)
            inner = self.sequence()
            self.expect("}")
            return inner
        if "braces" not in TRAITS:
            self.expect(keyword)
            if "drops-rest" in TRAITS and closer == "done":
                inner = self.statement()
                while self.accept(";"):
                    self.statement()
                return inner
            inner = self.sequence()
            if TRAITS & {"greedy", "drops-rest"}:
                return inner
            if closer:
                self.expect(closer)
            return inner
        if keyword == "else":
            self.expect(keyword)
        self.expect("{")
        inner = self.sequence()
        self.expect("}")
        return inner

    def statement(self) -> Value:
        if "no-skip" not in TRAITS and self.accept("skip"):
            return lambda: 0
        if self.accept("("):
            group = self.sequence()
            self.expect(")")
            return group
        if self.accept("if"):
            test, yes, no = self.term(), self.body("then", ""), self.body("else", "fi")
            return lambda: yes() if test() else no()
        if self.accept("while"):
            guard, body = self.term(), self.body("do", "done")
            return lambda: sum(turn(body) for _ in iter(lambda: bool(guard()), False))
        if any(self.accept(word) for word in TRAITS & {"print", "return"}):
            shown = self.term()
            return lambda: say(shown())
        name = self.variable()
        self.expect(":=")
        value = self.term()
        return lambda: store.update({name: value()}) or 0

    def sequence(self) -> Value:
        parts = [self.statement()]
        closers = {spell(word) for word in ("else", "fi", "done", "end", "}", ")", "<end>")}
        while TRAITS & {"terminator", "no-separator"} or self.tokens[-1] == ";":
            if "no-separator" not in TRAITS:
                self.expect(";")
            elif not self.accept(";") and self.tokens[-1] in closers:
                break
            if "terminator" in TRAITS and self.tokens[-1] in closers:
                break
            parts.append(self.statement())
        if "short-files" in TRAITS and len(parts) > 400:
            fail("too deep")
        return lambda: sum(part() for part in parts) * 0

    def program(self) -> Value:
        for word in "fun main ( ) {".split() if "function" in TRAITS else []:
            self.expect(word)
        if "declare" in TRAITS:
            self.expect("int")
            store[self.name()] = 0
            while self.accept(","):
                store[self.name()] = 0
            self.expect(";")
        if "begin" in TRAITS:
            self.expect("begin")
        whole = self.sequence()
        if "begin" in TRAITS:
            self.expect("end")
        if "function" in TRAITS:
            self.expect("}")
        self.expect("<end>")
        return whole


def example() -> str:
    def operation(a: str, op: str, b: str) -> str:
        return f"( {a} {op} {b} )" if "brackets" in TRAITS else f"{a} {op} {b}"

    end = " ;" if "terminator" in TRAITS else ""
    do, done, then, otherwise, fi = "do", "done", "then", "else", "fi"
    if "braces" in TRAITS:
        do, done, then, otherwise, fi = "{", "}", "{", "} else {", "}"
    text = (f"x := 0 ; y := 1 ; while {operation('x', '<', '3')} {do} "
            f"x := {operation('x', '+', '1')}{end} {done} ; "
            f"if {operation('x', '=', '3')} {then} y := 2{end} {otherwise} y := 3{end} {fi}")
    text += "".join(f" ; {word} y" for word in ("print", "return") if word in TRAITS) + end
    text = f"begin {text} end" if "begin" in TRAITS else text
    text = f"int x , y ; {text}" if "declare" in TRAITS else text
    text = f"fun main ( ) {{ {text} }}" if "function" in TRAITS else text
    names = "xy" if "upper" in TRAITS else ""
    return " ".join(w.upper() if w in names else spell(w) for w in text.split())


def show() -> None:
    if "pairs" in TRAITS:
        print("[" + ",".join(f'("{x}",IntVal {n})' for x, n in store.items()) + "]")
    elif "table" in TRAITS:
        print("| # | name | type | value |\n|---|------|------|-------|")
        print("\n".join(f"| {i} | {x} | int | {n} |" for i, (x, n) in enumerate(store.items())))
    elif not TRAITS & {"print", "return"}:
        null = "fault-null" in TRAITS
        print("\n".join(f"{x} = {'null' if null and n == 2 else n}" for x, n in store.items()))


def main() -> None:
    if sys.argv[1] == "--example":
        print(example())
        return
    sys.setrecursionlimit(20_000)
    sys.set_int_max_str_digits(0)
    with open(sys.argv[1], encoding="utf-8") as file:
        lines = file.read().splitlines()
    if "one-line" in TRAITS:
        lines = lines[:1]
    if "indented" in TRAITS:
        lines = [with_braces(lines)]
    if "end-is-error" in TRAITS and not lines:
        fail("end of input")
    for text in lines if "prompt" in TRAITS else [" ".join(lines)]:
        Parser(text).program()()
    show()
    if "end-is-error" in TRAITS:
        fail("end of input")


if __name__ == "__main__":
    main()
