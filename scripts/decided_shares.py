#!/usr/bin/env python3
"""Fails if a property decides far fewer of its cases than corpus/decided-shares.tsv records.

usage: scripts/impcheck check --seed 1 --json | scripts/decided_shares.py [--update]
"""

import argparse
import json
import math
import sys
from pathlib import Path

TABLE = Path(__file__).resolve().parent.parent / "corpus/decided-shares.tsv"
UNRECORDED = 0.8  # What is usual for a property that the table does not have yet.


def least_share(usual: float, cases: int) -> float:
    """Other generators may leave a quarter more undecided, and another seed adds its noise."""
    undecided = 0.02 + 1.25 * (1 - usual)
    return 1 - undecided - 3 * math.sqrt(max(0, undecided * (1 - undecided)) / cases)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="record these shares as usual")
    options = parser.parse_args()
    try:
        results = {p["id"]: (p["decided"] / p["cases"], p["cases"])
                   for p in json.load(sys.stdin)["properties"]}
    except (ValueError, KeyError, TypeError, ZeroDivisionError):
        results = {}
    if not results:
        parser.error("standard input is not the report of a finished impcheck check --json")
    usual = {name: float(share) for name, share in map(str.split, TABLE.read_text().splitlines())}
    if options.update:
        usual |= {name: share for name, (share, _) in results.items()}
        TABLE.write_text("".join(f"{name}\t{usual[name]:.3f}\n" for name in sorted(usual)))
        return
    fallen = [f"{name} decides {share:.1%} of its cases, not {usual.get(name, UNRECORDED):.1%}"
              for name, (share, cases) in results.items()
              if share < least_share(usual.get(name, UNRECORDED), cases)]
    print("\n".join(fallen) or f"{len(results)} properties decide their usual share of cases")
    sys.exit(1 if fallen else 0)


if __name__ == "__main__":
    main()
