"""Runs a build's benchmarks, and reads what they report."""

import json
import re
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Row = dict[str, Any]
SECONDS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}


class Failure(Exception):
    """Something could not be measured. The message says why."""


@dataclass(frozen=True)
class Build:
    """A build tree with the benchmarks in it."""

    tree: Path

    @property
    def impcheck(self) -> str:
        return str(self.tree / "impcheck")

    @property
    def suite(self) -> str:
        return str(self.tree / "impcheck_bench")

    def names(self, pattern: str) -> list[str]:
        listing = subprocess.run(
            [self.suite, "--benchmark_list_tests", "--benchmark_filter=" + pattern],
            capture_output=True, text=True, check=False)
        if not listing.stdout:
            raise Failure(f"no benchmark matches '{pattern}'; "
                          f"{self.suite} --benchmark_list_tests lists them")
        return listing.stdout.splitlines()

    def report(self, pattern: str, *flags: str) -> str:
        """Google Benchmark's JSON, in which a benchmark that failed is marked as errored."""
        with tempfile.NamedTemporaryFile("r") as out:
            done = subprocess.run(
                [self.suite, "--benchmark_filter=" + pattern, "--benchmark_out=" + out.name,
                 *flags], capture_output=True, text=True, check=False)
            if done.returncode not in (0, 1):
                raise Failure(f"{self.suite} ended with {done.returncode}: {done.stderr}")
            return out.read()


def exactly(name: str) -> str:
    """As a POSIX expression, which refuses the needless escapes that re.escape makes."""
    return "^" + re.sub(r"[.[\\()*+?{|^$]", r"\\\g<0>", name) + "$"


def repetitions(report: str) -> list[Row]:
    rows: list[Row] = json.loads(report)["benchmarks"]
    for row in rows:
        if row.get("error_occurred"):
            raise Failure(f"{row['name']}: {row['error_message']}")
    return [row for row in rows if row["run_type"] == "iteration"]


def seconds(row: Row) -> float:
    """The CPU time of one iteration. A peer in another process reports its own as manual time."""
    time: float = row["real_time" if row["name"].endswith("/manual_time") else "cpu_time"]
    return time * SECONDS[row["time_unit"]]


def table(rows: list[list[str]]) -> str:
    """In Markdown, with the first row as the heading."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = [rows[0], ["-" * width for width in widths], *rows[1:]]
    return "\n".join(
        "| " + " | ".join(cell.ljust(width) for cell, width in zip(line, widths)) + " |"
        for line in lines)
