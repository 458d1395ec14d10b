"""Turns a text into tokens. The sign of a literal is a token, which the parser joins to it."""

import re
from typing import NamedTuple

from faults import has_fault
from syntaxes import Syntax

BLANKS = re.compile(r"(?:[ \t\n]|\r\n)*")
WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_]*")
DIGITS = re.compile(r"[0-9]+")
FRACTION = re.compile(r"\.[0-9]*")


class Token(NamedTuple):
    kind: str
    text: str
    start: int


class Refusal(Exception):
    """The text is not a program."""


def refusal(text: str, position: int, why: str) -> Refusal:
    line = text.count("\n", 0, position)
    if has_fault("error-after-last-line") and text:
        why += f" in {text.splitlines()[line]!r}"
    return Refusal(f"line {line + 1}: {why}")


def skip_comment(text: str, start: int) -> int:
    """The position of the line end that closes the comment at start, or the text's length."""
    end = text.find("\n", start + (3 if has_fault("empty-comment-takes-next-line") else 2))
    while end < 0 and has_fault("last-comment-never-ends"):
        end = text.find("\n", len(text))
    if end < 0:
        return len(text)
    if has_fault("comment-before-crlf") and text[end - 1] == "\r":
        raise refusal(text, end, "carriage return in a comment")
    if has_fault("comment-measured-in-bytes"):
        end = min(len(text), start + len(text[start:end].encode("utf-8", "replace")))
    return end


def skip_blanks(text: str, position: int) -> int:
    blanks = BLANKS.match(text, position)
    return blanks.end() if blanks else position


def skip_layout(text: str, position: int) -> int:
    position = skip_blanks(text, position)
    while text.startswith("//", position):
        position = skip_blanks(text, skip_comment(text, position))
        if has_fault("one-comment-at-a-time"):
            break
    return position


def word_token(word: str, start: int, syntax: Syntax) -> Token:
    if has_fault("keyword-before-digit"):
        stem = re.split("[0-9]", word)[0]
        if stem in syntax.keywords:
            word = stem
    if has_fault("keywords-in-any-case"):
        for keyword, kind in syntax.keywords.items():
            if keyword.lower() == word.lower():
                return Token(kind, word, start)
    if has_fault("lone-underscore") and word == "_":
        return Token("wildcard", word, start)
    return Token(syntax.keywords.get(word, "name"), word, start)


def next_token(text: str, start: int, syntax: Syntax) -> Token:
    if word := WORD.match(text, start):
        return word_token(word.group(), start, syntax)
    if digits := DIGITS.match(text, start):
        return Token("number", digits.group(), start)
    if has_fault("superscript-digit") and text[start].isdigit():
        return Token("number", str(int(text[start])), start)
    if has_fault("operators-run-together") and text[start] in "*/%":
        if text.startswith("-", start + 1):
            raise refusal(text, start, "unknown operator")
    for length in (3, 2, 1):
        symbol = text[start:start + length]
        if symbol in syntax.symbols:
            return Token(syntax.symbols[symbol], symbol, start)
    raise refusal(text, start, f"stray character {text[start]!a}")


def tokenize(text: str, syntax: Syntax) -> list[Token]:
    """All the tokens of the text, and then one of the kind "eof"."""
    tokens = []
    position = skip_layout(text, 0)
    while position < len(text):
        if has_fault("nul-ends-text") and text[position] == "\0":
            break
        token = next_token(text, position, syntax)
        tokens.append(token)
        position += len(token.text)
        if has_fault("fraction-dropped") and token.kind == "number":
            if fraction := FRACTION.match(text, position):
                position = fraction.end()
        position = skip_layout(text, position)
    return tokens + [Token("eof", "", position)]
