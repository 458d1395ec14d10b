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
Hunt = dict[str, Any]


def hunt(binary: str, seed: int, *options: str) -> dict[str, Any]:
    command = [binary, "faults", "--json", "--seed", str(seed), *options]
    return dict(json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout))


def keep_smallest(hunts: list[Hunt]) -> None:
    # Machine code around a program does not count towards its size, so such cases set no record.
    killed = [h for h in hunts if h["killed"] and "// code-" not in str(h["counterexample"])]
    # The smallest is written last.
    for h in sorted(killed, key=lambda h: (h["size"], len(str(h["counterexample"]))), reverse=True):
        if h["smallest_known"] is None or h["size"] < h["smallest_known"]:
            path = ROOT / "properties/faults/smallest" / f"{h['id']}.imp"
            path.write_text(h["counterexample"]["saved_case"])


def compare_with_baseline(binary: str, seeds: range, hunts: list[Hunt]) -> None:
    deep = [h for h in hunts if h["deep"]]
    uniform = ["--generator", "uniform", "--cases", str(BASELINE_CASES)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        runs = [
            pool.submit(hunt, binary, seed, *uniform, "--fault", fault)
            for seed in seeds
            for fault in dict.fromkeys(h["id"] for h in deep)
        ]
    baseline = [run.result()["faults"][0] for run in runs]
    ours, theirs = (statistics.median(h["cases"] for h in group) for group in (deep, baseline))
    misses = sum(not h["killed"] for h in baseline)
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
    runs = [hunt(options.binary, seed) for seed in seeds]
    hunts = [h for run in runs for h in run["faults"]]
    killed = [h for h in hunts if h["killed"]]
    slowest = max(hunts, key=lambda h: float(h["seconds"]))
    excess = [(h["size"] - (h["smallest_known"] or h["size"]), h["id"]) for h in killed]
    print(f"killed: {len(killed)} of {len(hunts)}")
    print(f"slowest kill: {slowest['seconds']:.2f} s ({slowest['id']})")
    print(f"slowest whole matrix: {max(run['seconds'] for run in runs):.1f} s")
    print(f"at the smallest known size: {sum(n <= 0 for n, _ in excess) / len(excess):.1%}")
    print("over 2 nodes above it:", [f"{fault} +{n}" for n, fault in excess if n > 2] or "none")
    print("killed nothing:", set.intersection(*(set(run["idle_properties"]) for run in runs)))
    if options.baseline:
        compare_with_baseline(options.binary, seeds, hunts)
    if options.update:
        keep_smallest(hunts)


if __name__ == "__main__":
    main()
