#!/usr/bin/env python3
"""Writes docs/theorems.md: scripts/impcheck list --json | scripts/theorem_table.py"""

import csv
import json
import sys
from pathlib import Path
from typing import TypedDict


class Property(TypedDict):
    id: str
    kind: str
    statement: str
    theorems: list[str]
    calls_solver: bool
    operation: str | None


INTRODUCTION = """\
# Theorems

Each theorem of [the texts](errata.md#the-texts), and the properties that test it. This page is
generated: `scripts/impcheck list --json | scripts/theorem_table.py >docs/theorems.md`.

An *extra* is a differential check of what the papers lack. A default `check` runs the theorems and
the extras. A *self*-check tests impcheck's own parts and the libraries on this machine, and runs
with `--self` or when `--property` names it.

A property marked Z3 calls the solver, and takes one case for every 100 of `--cases`. One marked
with an operation is also run against a [subject](protocol.md) that offers it.
"""


def describe(p: Property) -> str:
    marks = [mark for mark in (p["calls_solver"] and "Z3", p["operation"]) if mark]
    statement = p["statement"].replace("*", "\\*")
    return f"`{p['id']}`{''.join(f' ({mark})' for mark in marks)} | {statement}"


def main() -> None:
    properties: list[Property] = json.load(sys.stdin)["properties"]
    with open(Path(__file__).resolve().parent.parent / "corpus/theorems.tsv") as table:
        theorems = list(csv.DictReader(table, delimiter="\t"))
    print(INTRODUCTION, end="")
    for family in dict.fromkeys(p["id"].split(".")[0] for p in properties):
        print(f"\n## {family}\n\n| theorem | source | property | statement |")
        print("| --- | --- | --- | --- |")
        for row in (row for row in theorems if row["family"] == family):
            covering = [p for p in properties if row["theorem"] in p["theorems"]]
            if not covering:
                sys.exit(f"no property tests {row['theorem']}")
            for p in covering:
                print(f"| `{row['theorem']}` | {row['source']} | {describe(p)} |")
        for p in properties:
            if p["id"].startswith(family + ".") and not p["theorems"]:
                print(f"| *{p['kind']}* | | {describe(p)} |")


if __name__ == "__main__":
    main()
