"""The figures of docs/performance.md. What is compared is measured in turns."""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from suite import Build, Failure, Row, repetitions, table
from workloads import Times, workload_table, workload_times

PROPERTY = "compiler.terminating"
TIMED_CASES = 300_000
LONG_INTEGERS = "factorial"
SUBJECT = Path(__file__).resolve().parents[2] / "examples/python/subject.py"

Figure = list[str]  # What was measured, and its value.


@dataclass(frozen=True)
class Usage:
    """What one run of `check` took."""

    seconds: float
    cpu_seconds: float
    peak_mib: float


def peak_mib(pid: int) -> float:
    # Unlike ru_maxrss, this leaves out the memory of the Python process that it was forked from.
    found = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) / 1024 if found else 0


def children_cpu() -> float:
    times = os.times()
    return times.children_user + times.children_system


def check(build: Build, cases: int, jobs: int) -> Usage:
    command = [build.impcheck, "check", "--property", PROPERTY, "--seed", "1", "--json",
               "--cases", str(cases), "--jobs", str(jobs)]
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as out:
        start, cpu_start = time.perf_counter(), children_cpu()
        peak = 0.0
        with subprocess.Popen(command, stdout=out, cwd=folder) as process:
            while process.poll() is None:
                peak = max(peak, peak_mib(process.pid))
                time.sleep(0.05)  # Looking more often would take time from the second job.
        elapsed = time.perf_counter() - start
        out.seek(0)
        if process.returncode != 0 or json.load(out)["properties"][0]["cases"] != cases:
            raise Failure(f"{' '.join(command)} did not pass that many cases")
    return Usage(elapsed, children_cpu() - cpu_start, peak)


def speed_over(times: Times, ours: str, theirs: str) -> Figure:
    # Long integers would flatter us: GMP does that work, and the others must do it by themselves.
    ratios = [t / times[ours][w] for w, t in times[theirs].items() if w != LONG_INTEGERS]
    return [f"speed of {ours} over {theirs}, geometric mean",
            f"{geometric_mean(ratios):.2f} (from {min(ratios):.2f} to {max(ratios):.2f})"]


def named(rows: list[Row], name: str) -> list[Row]:
    return [row for row in rows if row["name"] == name]


def small_step(rows: list[Row]) -> Figure:
    short, long = (median(1e9 / row["steps"] for row in named(rows, f"step/small-step/{nodes}"))
                   for nodes in (100, 1_000_000))
    return ["a small step at 100 nodes, and at 1,000,000", f"{short:.1f} ns, {long:.1f} ns"]


def checking(rows: list[Row], one: list[Usage], two: list[Usage]) -> list[Figure]:
    rate = TIMED_CASES / median(usage.cpu_seconds for usage in one)
    nodes = named(rows, "property/" + PROPERTY)[0]["nodes"]
    scaling = median(a.seconds / b.seconds for a, b in zip(one, two))
    return [[f"cases of `{PROPERTY}` a second", f"{rate:,.0f}, of {nodes:.0f} nodes on average"],
            ["speed of 2 jobs over 1 job", f"{scaling:.2f}"]]


def memory(build: Build) -> Figure:
    few, many = (check(build, cases, 2).peak_mib for cases in (1_000_000, 10_000_000))
    return ["peak memory over 1,000,000 and 10,000,000 cases", f"{few:.1f} MiB, {many:.1f} MiB"]


def own_share(build: Build) -> Figure:
    command = [build.impcheck, "check", "--subject", shlex.join([sys.executable, str(SUBJECT)]),
               "--seed", "1", "--jobs", "1", "--cases", "1000", "--timeout", "60s"]
    with tempfile.TemporaryDirectory() as folder:
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=folder) as process:
            # Until it is reaped, the kernel keeps its own time apart from its children's.
            os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
            fields = Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()
    if process.returncode != 0:
        raise Failure(f"{shlex.join(command)} did not pass")
    ticks = [int(field) for field in fields[11:15]]
    return ["impcheck's share of CPU time with the Python example as the subject",
            f"{sum(ticks[:2]) / sum(ticks):.0%}"]


def start_up(build: Build) -> Figure:
    times = []
    with tempfile.NamedTemporaryFile("w", suffix=".imp") as program:
        print("x := 1", file=program, flush=True)
        for _ in range(100):
            start = time.perf_counter()
            subprocess.run([build.impcheck, "run", program.name], stdout=subprocess.DEVNULL,
                           check=True)
            times.append(1000 * (time.perf_counter() - start))
    return ["`run` on a one-line program", f"{median(times):.1f} ms"]


def hardware() -> str:
    found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{found[1] if found else os.uname().machine}, {len(os.sched_getaffinity(0))} cores"


def show_figures(build: Build, rounds: int) -> int:
    print(f"{hardware()}; load average {os.getloadavg()[0]:.1f} at the start\n")
    pattern = f"^(engine/(native|fast-vm|big-step)/|peer/(lua|c)|step/|property/{PROPERTY})"
    rows: list[Row] = []
    one, two = [], []
    for i in range(rounds):
        print(f"round {i + 1} of {rounds}", file=sys.stderr)
        rows += repetitions(build.report(
            pattern, "--benchmark_min_time=0.1", "--benchmark_enable_random_interleaving"))
        one.append(check(build, TIMED_CASES, 1))
        two.append(check(build, TIMED_CASES, 2))
    print("ten million cases", file=sys.stderr)
    times = workload_times(rows)
    figures = [speed_over(times, "native", "luajit"), speed_over(times, "native", "c++"),
               speed_over(times, "fast-vm", "luajit-joff"), speed_over(times, "big-step", "lua5.4"),
               small_step(rows), *checking(rows, one, two), own_share(build), memory(build),
               start_up(build)]
    print(workload_table(times) + "\n")
    print(table([["what", "measured"], *figures]))
    return 0
