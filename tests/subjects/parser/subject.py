"""A subject that parses IMP: soundly, or with the one fault that --fault names."""

import argparse
import json
import sys

from faults import fault_names, switch_on
from lexer import Refusal
from parser import Parser, Tree
from syntaxes import SYNTAXES, Syntax

# From Python 3.11 on, calls between Python functions use no C stack, so this is safe.
MAX_CALL_DEPTH = 500_000


def write_tree(tree: Tree, pieces: list[str]) -> None:
    """Appends the tree's JSON. json.dumps could overflow the C stack on a long sequence."""
    for index, child in enumerate(tree):
        pieces.append("," if index else "[")
        if isinstance(child, str):
            pieces.append(json.dumps(child))
        else:
            write_tree(child, pieces)
    pieces.append("]")


def parse(text: str, syntax: Syntax) -> str:
    pieces: list[str] = []
    try:
        write_tree(Parser(text, syntax).program(), pieces)
    except Refusal as why:
        return json.dumps({"error": str(why)})
    except RecursionError:
        return json.dumps({"error": "nested too deeply"})
    return '{"program":' + "".join(pieces) + "}"


def answer(line: bytes, syntax: Syntax) -> str:
    request = json.loads(line.decode("utf-8", "replace"), strict=False)
    if request["op"] == "hello":
        return json.dumps({"ops": ["parse"]})
    if request["op"] == "parse":
        return parse(request["text"], syntax)
    return json.dumps({"declined": "this subject only parses"})


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("--syntax", choices=sorted(SYNTAXES), default="done")
    flags.add_argument("--fault", choices=fault_names(), metavar="NAME")
    options = flags.parse_args()
    if options.fault:
        switch_on(options.fault)
    sys.setrecursionlimit(MAX_CALL_DEPTH)
    for line in sys.stdin.buffer:
        print(answer(line, SYNTAXES[options.syntax]), flush=True)


if __name__ == "__main__":
    main()
