#!/usr/bin/env python3
"""Runs verify --infer and equiv on corpus/loops and corpus/pairs, beside Z3's Spacer alone.

It fails if a wrong twin is proved, a right program is refuted, or an annotated program does not
verify by itself. Times are processor seconds.
"""

import argparse
import json
import resource
import shutil
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

CORPUS = Path(__file__).resolve().parent.parent / "corpus"


@dataclass
class Problem:
    group: str
    name: str
    right: list[str]
    wrong: list[str]


def problems() -> Iterator[Problem]:
    for twin in sorted(CORPUS.glob("loops/*/*.wrong.imp")):
        name = twin.name.removesuffix(".wrong.imp")
        right, wrong = (["verify", str(p), "--infer"] for p in (twin.parent / f"{name}.imp", twin))
        yield Problem(f"{twin.parent.name} loops", name, right, wrong)
    for folder in sorted(CORPUS.glob("pairs/*/*")):
        flags = (folder / "flags").read_text().split() if (folder / "flags").exists() else []
        first = ["equiv", str(folder / "a.imp"), *flags]
        right, wrong = ([*first, str(folder / other)] for other in ("b.imp", "wrong.imp"))
        yield Problem(f"{folder.parent.name} pairs", folder.name, right, wrong)


def run(command: list[str], text: str = "") -> tuple[str, float]:
    def used() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = used()
    output = subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=False)
    return output.stdout, used() - before


def spacer_proves(binary: str, program: str, seconds: int) -> bool:
    script, _ = run([binary, "verify", program, "--horn"])
    limited = ["sh", "-c", f"ulimit -t {seconds}; exec z3 -in"]
    return run(limited, script)[0].strip() == "sat"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the impcheck to measure")
    parser.add_argument("--only", default="", metavar="TEXT", help="a part of a group or a name")
    parser.add_argument("--no-twins", action="store_true", help="leave the wrong twins out")
    parser.add_argument("--spacer", type=int, default=10, metavar="SECONDS",
                        help="the time that Spacer has for a loop; 0 leaves it out")
    options = parser.parse_args()
    if options.spacer and not shutil.which("z3"):
        parser.error("Spacer needs the z3 command; install it, or give --spacer 0")

    times: dict[str, list[float]] = defaultdict(list)
    counts: dict[str, dict[str, int]] = defaultdict(lambda: defaultdict(int))
    faults = []
    for problem in problems():
        label = f"{problem.group}/{problem.name}"
        if options.only not in label:
            continue
        count = counts[problem.group]
        output, seconds = run([options.binary, *problem.right, "--json"])
        report = json.loads(output)
        times[problem.group].append(seconds)
        count["proved"] += report["verdict"] == "proved"
        line = f"{label:48} {seconds:5.2f} s  {report['verdict']}"
        if report["verdict"] in ("refuted", "differ"):
            faults.append(f"{label} is right, but its verdict is {report['verdict']}")
        if report["verdict"] == "proved" and "annotated" in report:
            again, _ = run([options.binary, "verify", "-", "--json"], report["annotated"])
            if json.loads(again)["verdict"] != "proved":
                faults.append(f"{label} does not verify as annotated")
        if not options.no_twins:
            verdict = json.loads(run([options.binary, *problem.wrong, "--json"])[0])["verdict"]
            count["twins caught"] += verdict in ("refuted", "differ")
            line += f"; twin: {verdict}"
            if verdict == "proved":
                faults.append(f"the wrong twin of {label} is proved")
        if options.spacer and problem.right[0] == "verify":
            count["by Spacer"] += spacer_proves(options.binary, problem.right[1], options.spacer)
        print(line, flush=True)

    print()
    for group, spent in times.items():
        figures = ", ".join(f"{n} {what}" for what, n in counts[group].items())
        print(f"{len(spent)} {group}: {figures}; "
              f"median {statistics.median(spent):.2f} s, longest {max(spent):.2f} s")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults or not times else 0


if __name__ == "__main__":
    sys.exit(main())
