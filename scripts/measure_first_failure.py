#!/usr/bin/env python3
"""Compares two builds by the processor time that each takes to find each fault, in turns."""

import argparse
import json
import resource
import shlex
import subprocess
import sys
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
SUBJECT = ROOT / "tests/subjects/optimiser"
CASES = 3000  # A miss counts as the time of these.
LEAST_SECONDS = 0.001  # A shorter time is all noise.


@dataclass(frozen=True)
class Search:
    seconds: float
    is_found: bool


Searches = dict[str, list[Search]]  # By fault, one for each seed.


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ask(binary: str, seed: int, *arguments: str) -> Any:
    command = [binary, *arguments, "--seed", str(seed), "--jobs", "1", "--json"]
    return json.loads(subprocess.run(command, capture_output=True, check=False).stdout)


def seeded(binaries: list[str], seed: int, results: list[Searches]) -> None:
    for binary, searches in zip(binaries, results):
        for fault in ask(binary, seed, "faults")["faults"]:
            searches[fault["id"]].append(Search(fault["seconds"], fault["killed"]))


def planted(half: str, binaries: list[str], seed: int, results: list[Searches]) -> None:
    for fault in json.loads((SUBJECT / f"faults-{half}.json").read_text()):
        subject = shlex.join([sys.executable, str(SUBJECT / "subject.py"), "--fault", fault["id"]])
        for binary, searches in zip(binaries, results):
            start = children_seconds()
            report = ask(binary, seed, "check", "--subject", subject, "--cases", str(CASES),
                         "--property", fault["property"], "--timeout", "60s", "--fail-fast")
            searches[fault["id"]].append(
                Search(children_seconds() - start, report["status"] == "fail"))


def mean_seconds(searches: list[Search]) -> float:
    return geometric_mean(max(search.seconds, LEAST_SECONDS) for search in searches)


def show(group: str, ours: Searches, theirs: Searches) -> None:
    ratios = {fault: mean_seconds(ours[fault]) / mean_seconds(theirs[fault])
              for fault in ours if fault in theirs}
    finds = [sum(search.is_found for fault in ratios for search in side[fault])
             for side in (ours, theirs)]
    print(f"{group}: {len(ratios)} faults take {geometric_mean(ratios.values()):.2f} times as "
          f"long, {sum(ratio > 2 for ratio in ratios.values())} of them over twice; "
          f"{finds[0]} searches find theirs, against {finds[1]}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("against", help="the binary to compare with")
    parser.add_argument("groups", nargs="+", help="`seeded`, or a half of the optimising subject")
    parser.add_argument("--impcheck", default=str(ROOT / "scripts/impcheck"))
    parser.add_argument("--seeds", type=int, default=10, help="seeds 1 to this")
    options = parser.parse_args()
    binaries = [options.impcheck, options.against]
    for group in options.groups:
        results: list[Searches] = [defaultdict(list), defaultdict(list)]
        for seed in range(1, options.seeds + 1):
            if group == "seeded":
                seeded(binaries, seed, results)
            else:
                planted(group, binaries, seed, results)
        show(group, *results)


if __name__ == "__main__":
    main()
