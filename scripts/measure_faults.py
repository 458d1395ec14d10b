#!/usr/bin/env python3
"""Measures the figures of docs/faults.md, and can keep smaller counterexamples that it meets."""

import argparse
import json
import os
import statistics
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BASELINE_CASES = 10_000  # A miss counts as this many.
Mutant = dict[str, Any]


def mutation_run(binary: str, seed: int, *options: str) -> dict[str, Any]:
    command = [binary, "faults", "--json", "--seed", str(seed), *options]
    return dict(json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout))


def keep_smallest(mutants: list[Mutant]) -> None:
    # Machine code around a program does not count towards its size, so such cases set no record.
    killed = [m for m in mutants if m["killed"] and "// code-" not in str(m["counterexample"])]
    # The smallest is written last.
    for m in sorted(killed, key=lambda m: (m["size"], len(str(m["counterexample"]))), reverse=True):
        if m["smallest_known"] is None or m["size"] < m["smallest_known"]:
            path = ROOT / "properties/faults/smallest" / f"{m['id']}.imp"
            path.write_text(m["counterexample"]["saved_case"])


def compare_with_baseline(binary: str, seeds: range, mutants: list[Mutant]) -> None:
    deep = [m for m in mutants if m["deep"]]
    uniform = ["--generator", "uniform", "--cases", str(BASELINE_CASES)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = [
            pool.submit(mutation_run, binary, seed, *uniform, "--fault", fault)
            for seed in seeds
            for fault in dict.fromkeys(m["id"] for m in deep)
        ]
    baseline = [run.result()["faults"][0] for run in runs]
    ours, theirs = (statistics.median(m["cases"] for m in group) for group in (deep, baseline))
    misses = sum(not m["killed"] for m in baseline)
    print(f"deep faults, median cases to a kill: {ours:g}; the baseline's: {theirs:g}")
    print(f"the baseline missed {misses} of {len(baseline)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10, help="seeds 1 to this")
    parser.add_argument("--binary", default=str(ROOT / "scripts/impcheck"))
    parser.add_argument("--baseline", action="store_true", help="also run the uniform generator")
    parser.add_argument("--update", action="store_true", help="rewrite properties/faults/smallest")
    options = parser.parse_args()
    seeds = range(1, options.seeds + 1)
    runs = [mutation_run(options.binary, seed) for seed in seeds]
    mutants = [m for run in runs for m in run["faults"]]
    killed = [m for m in mutants if m["killed"]]
    slowest = max(mutants, key=lambda m: float(m["seconds"]))
    excess = [(m["size"] - (m["smallest_known"] or m["size"]), m["id"]) for m in killed]
    print(f"killed: {len(killed)} of {len(mutants)}")
    print(f"slowest kill: {slowest['seconds']:.2f} s ({slowest['id']})")
    print(f"slowest whole matrix: {max(run['seconds'] for run in runs):.1f} s")
    print(f"at the smallest known size: {sum(n <= 0 for n, _ in excess) / len(excess):.1%}")
    print("over 2 nodes above it:", [f"{fault} +{n}" for n, fault in excess if n > 2] or "none")
    print("killed nothing:", set.intersection(*(set(run["idle_properties"]) for run in runs)))
    if options.baseline:
        compare_with_baseline(options.binary, seeds, mutants)
    if options.update:
        keep_smallest(mutants)


if __name__ == "__main__":
    main()
