"""Runs `check` and the tests with one slip switched on."""

import json
import os
import signal
import subprocess
import tempfile
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

MEMORY_KIB = 8 << 20
BRIEF_CASES = 100


@dataclass(frozen=True)
class Reach:
    """What a property does in the unaltered program."""

    slips: frozenset[int]
    seconds: float


def run(command: list[str], variables: dict[str, str], cpu_seconds: int) -> tuple[int, str]:
    """A slip may make the program spin, grow or wait for ever, so all three are bounded. It may
    also write files where it runs, so that is a folder of its own."""
    limits = f'ulimit -c 0 -t {cpu_seconds} -v {MEMORY_KIB}; exec "$@"'
    with (tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
          subprocess.Popen(["bash", "-c", limits, "-", *command], env=os.environ | variables,
                           cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                           errors="replace", start_new_session=True) as process):
        try:
            output = process.communicate(timeout=5 * cpu_seconds)[0]
        except subprocess.TimeoutExpired:
            output = ""
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
        return process.wait(), output


class Trial:
    def __init__(self, build: Path, seed: int, cases: int | None) -> None:
        self.build = build
        self.seed = seed
        self.cases = cases
        self.reach: dict[str, Reach] = {}
        listing = run([str(build / "impcheck"), "list", "--json"], {}, 10)[1]
        self.kinds: dict[str, str] = {p["id"]: p["kind"] for p in json.loads(listing)["properties"]}

    def check(self, ids: list[str], cases: int | None) -> list[str]:
        """Without `--cases`, costly properties get fewer cases than any one number gives."""
        return [str(self.build / "impcheck"), "check", "--json", "--fail-fast", "--jobs", "1",
                "--seed", str(self.seed), "--property", ",".join(ids),
                *([] if cases is None else ["--cases", str(cases)])]

    def record_reach(self, property_id: str) -> None:
        with tempfile.NamedTemporaryFile("r") as reached:
            status, output = run(self.check([property_id], self.cases),
                                 {"MUTANTS_REACHED": reached.name}, 600)
            if status != 0:
                raise SystemExit(f"{property_id} does not pass with no slip switched on")
            self.reach[property_id] = Reach(frozenset(map(int, reached)),
                                            json.loads(output)["seconds"])

    def is_reached(self, slip: int) -> bool:
        return any(slip in reach.slips for reach in self.reach.values())

    def reaching(self, slip: int, self_checks: bool) -> list[list[str]]:
        """The properties that come to the slip, by family. The cheapest family is first."""
        families = defaultdict(list)
        for property_id, reach in self.reach.items():
            if slip in reach.slips and (self.kinds[property_id] == "self") == self_checks:
                families[property_id.split(".")[0]].append(property_id)
        return sorted(families.values(), key=self.cost)

    def cost(self, ids: list[str]) -> float:
        return sum(self.reach[property_id].seconds for property_id in ids)

    def killer_in_check(self, slip: int, self_checks: bool = False) -> str | None:
        """Whatever keeps `check` from passing counts. Most slips fall to its first few cases."""
        families = self.reaching(slip, self_checks)
        brief = [i for ids in families for i in ids]
        rounds = [(brief, min(BRIEF_CASES, self.cases or BRIEF_CASES))] if brief else []
        for ids, cases in [*rounds, *((ids, self.cases) for ids in families)]:
            is_brief = cases != self.cases
            allowance = 3 + int(self.cost(ids) * (0.5 if is_brief else 3))
            status, output = run(self.check(ids, cases), {"MUTANT": str(slip)}, allowance)
            # A few cases may be inconclusive by chance.
            if status != 0 and (status != 3 or not is_brief):
                return explanation(status, output)
        return None

    def killer_in_tests(self, slip: int) -> str | None:
        command = ["ctest", "--test-dir", str(self.build), "--stop-on-failure", "--no-tests=error"]
        return "the tests" if run(command, {"MUTANT": str(slip)}, 300)[0] != 0 else None


def explanation(status: int, output: str) -> str:
    try:
        results = json.loads(output)["properties"]
    except (ValueError, KeyError):
        return "a hang" if status in (-signal.SIGKILL, -signal.SIGXCPU) else "a crash"
    for wanted in ("fail", "inconclusive"):
        for result in results:
            if result["status"] == wanted:
                return str(result["id"])
    return f"exit status {status}"
