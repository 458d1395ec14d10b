#!/usr/bin/env python3
"""Measures how well impcheck finds and shrinks the faults of tests/subjects/optimiser."""

import argparse
import json
import shlex
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SUBJECT = ROOT / "tests/subjects/optimiser"
HALVES = "seen", "unseen", "reported", "held-back", "reserve"
Fault = dict[str, str]


class Trouble(Exception):
    """impcheck gave no report. The message may name a fault."""


@dataclass
class Find:
    """One search that failed."""

    cases: int
    size: int  # Of the counterexample that is reported first.
    counterexamples: int
    misbehaved: bool  # The subject crashed or hung, rather than give a wrong result.


@dataclass
class Score:
    fault: Fault
    smallest: int
    finds: list[Find]


def ask(binary: str, *arguments: str) -> dict[str, Any]:
    done = subprocess.run([binary, *arguments, "--json"], capture_output=True, check=False)
    try:
        report: dict[str, Any] = json.loads(done.stdout)
    except ValueError:
        errors = done.stderr.decode(errors="replace")
        raise Trouble(f"exit status {done.returncode}: {errors}") from None
    if "error" in report:
        raise Trouble(report["error"])
    return report


def check(binary: str, fault: Fault | None, *arguments: str) -> dict[str, Any]:
    subject = [sys.executable, str(SUBJECT / "subject.py")]
    if fault:
        subject += "--fault", fault["id"]
    return ask(binary, "check", "--subject", shlex.join(subject), *arguments)


def find_in(report: dict[str, Any]) -> Find | None:
    for result in report["properties"]:
        if first := result.get("counterexample"):
            count = 1 + len(result.get("other_counterexamples", []))
            misbehaved = first["how"].startswith("the subject ")
            return Find(result["cases"], first["size"], count, misbehaved)
    return None


def size_of(tree: Any) -> int:
    return 1 + sum(map(size_of, tree)) if isinstance(tree, list) else 0


def saved_case(half: str, fault: Fault) -> str:
    return str(SUBJECT / "smallest" / half / f"{fault['id']}.imp")


def measure(options: argparse.Namespace, fault: Fault) -> Score:
    program = ask(options.impcheck, "fmt", saved_case(options.half, fault))["program"]
    search = ["--property", fault["property"], "--jobs", str(options.jobs)]
    if options.cases:
        search += "--cases", str(options.cases), "--timeout", "60s"
    else:
        search += "--time", options.time
    if options.no_shrinking:
        search.append("--fail-fast")
    finds = [
        find_in(check(options.impcheck, fault, *search, "--seed", str(seed)))
        for seed in range(1, options.seeds + 1)
    ]
    return Score(fault, size_of(program), [find for find in finds if find])


def median(values: list[int]) -> str:
    return f"{statistics.median(values):,.0f}" if values else "-"


def span(values: list[int]) -> str:
    return "-".join(map(str, sorted({min(values), max(values)}))) if values else "-"


def print_row(name: str, *cells: str) -> None:
    print(f"{name:<34}" + "".join(f"{cell:>13}" for cell in cells), flush=True)


def print_score(score: Score, seeds: int) -> None:
    print_row(
        score.fault["id"],
        f"{len(score.finds)} of {seeds}",
        median([find.cases for find in score.finds]),
        span([find.size for find in score.finds]),
        str(score.smallest),
        span([find.counterexamples for find in score.finds]),
    )


def print_totals(scores: list[Score], seeds: int, are_shrunk: bool) -> None:
    finds = [find for score in scores for find in score.finds]
    excess = [find.size - score.smallest for score in scores for find in score.finds]

    def share(what: str, part: int, whole: int) -> None:
        print(f"{what}: {part} of {whole}" + (f" ({part / whole:.0%})" if whole else ""))

    share("faults found on every seed", sum(len(s.finds) == seeds for s in scores), len(scores))
    share("faults found on some seed", sum(bool(s.finds) for s in scores), len(scores))
    share("searches that found their fault", len(finds), len(scores) * seeds)
    print(f"median cases to the first failure: {median([find.cases for find in finds])}")
    if not are_shrunk:
        return
    share("finds shrunk to the smallest known size", sum(n <= 0 for n in excess), len(finds))
    share("finds shrunk below it", sum(n < 0 for n in excess), len(finds))
    share("finds with one counterexample", sum(f.counterexamples == 1 for f in finds), len(finds))
    share("finds by a crash or a hang", sum(f.misbehaved for f in finds), len(finds))


def replay(options: argparse.Namespace, faults: list[Fault]) -> bool:
    """Whether each saved case gives a wrong result with its fault, and passes without."""
    confirmed = 0
    for fault in faults:
        arguments = saved_case(options.half, fault), "--jobs", "1"
        find = find_in(check(options.impcheck, fault, *arguments))
        sound = check(options.impcheck, None, *arguments)
        if find and not find.misbehaved and sound["status"] == "pass":
            confirmed += 1
        elif not options.totals:
            print(f"not confirmed: {fault['id']}")
    print(f"saved cases that fail only with their fault: {confirmed} of {len(faults)}")
    return confirmed == len(faults)


def find_faults(options: argparse.Namespace, faults: list[Fault]) -> None:
    if not options.totals:
        print_row("fault", "found", "median cases", "shrunk size", "smallest", "reported")
    scores = []
    with ThreadPoolExecutor(options.at_once) as pool:
        for score in pool.map(lambda fault: measure(options, fault), faults):
            scores.append(score)
            if not options.totals:
                print_score(score, options.seeds)
    print_totals(scores, options.seeds, not options.no_shrinking)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--impcheck", metavar="BIN", default=str(ROOT / "scripts/impcheck"))
    parser.add_argument("--half", choices=HALVES, default="seen")
    parser.add_argument("--seeds", type=int, default=10, help="seeds 1 to this")
    parser.add_argument("--time", default="5s", help="for each search")
    parser.add_argument("--cases", type=int, help="for each search, in place of --time")
    parser.add_argument("--at-once", type=int, default=1, help="how many searches run together")
    parser.add_argument("--jobs", type=int, default=1, help="for each search")
    parser.add_argument("--only", nargs="+", metavar="ID", default=[], help="just these faults")
    parser.add_argument("--no-shrinking", action="store_true",
                        help="end each search at its first failure, which is far quicker")
    parser.add_argument("--totals", action="store_true", help="name no fault")
    parser.add_argument("--replay", action="store_true", help="confirm the saved cases instead")
    options = parser.parse_args()
    if options.seeds < 1:
        parser.error("--seeds must be at least 1")
    faults: list[Fault] = json.loads((SUBJECT / f"faults-{options.half}.json").read_text())
    if unknown := set(options.only) - {fault["id"] for fault in faults}:
        parser.error(f"not in the {options.half} half: {', '.join(sorted(unknown))}")
    faults = [fault for fault in faults if not options.only or fault["id"] in options.only]
    try:
        if options.replay:
            sys.exit(0 if replay(options, faults) else 1)
        find_faults(options, faults)
    except OSError as error:
        parser.error(str(error))
    except Trouble as trouble:
        why = "run without --totals to see why" if options.totals else trouble
        parser.exit(2, f"impcheck gave no report: {why}\n")


if __name__ == "__main__":
    main()
