"""The table of targets. What is compared is measured in turns, so that both meet the same noise."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from suite import Build, Failure, Row, repetitions, seconds, table
from workloads import Times, workload_table, workload_times

PROPERTY = "compiler.terminating"
TIMED_CASES = 300_000
LONG_INTEGERS = "factorial"


@dataclass(frozen=True)
class Target:
    what: str
    wanted: str
    measured: str
    is_met: bool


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
                time.sleep(0.005)
        elapsed = time.perf_counter() - start
        out.seek(0)
        if process.returncode != 0 or json.load(out)["properties"][0]["cases"] != cases:
            raise Failure(f"{' '.join(command)} did not pass that many cases")
    return Usage(elapsed, children_cpu() - cpu_start, peak)


def engine_targets(times: Times) -> list[Target]:
    def ratios(slow: str, fast: str) -> dict[str, float]:
        # Long integers would flatter us: GMP does that work, and Lua must do it by itself.
        return {w: t / times[fast][w] for w, t in times[slow].items() if w != LONG_INTEGERS}

    lead = ratios("luajit-joff", "fast-vm")
    worst = min(lead, key=lead.__getitem__)
    mean_lead = geometric_mean(lead.values())
    lag = ratios("big-step", "lua5.4")
    mean_lag = geometric_mean(lag.values())
    return [
        Target("fast machine's speed over `luajit -joff`, geometric mean", "1.5 or more",
               f"{mean_lead:.2f}", mean_lead >= 1.5),
        Target("the same, on its worst workload", "1 or more",
               f"{lead[worst]:.2f} ({worst})", lead[worst] >= 1),
        Target("big-step's time over Lua 5.4's, geometric mean", "3 or less",
               f"{mean_lag:.2f} (worst {max(lag.values()):.2f})", mean_lag <= 3),
    ]


def named(rows: list[Row], name: str) -> list[Row]:
    return [row for row in rows if row["name"] == name]


def small_step_target(rows: list[Row]) -> Target:
    short, long = (median(1e9 / row["steps"] for row in named(rows, f"step/small-step/{nodes}"))
                   for nodes in (100, 1_000_000))
    return Target("a small step at 1,000,000 nodes over one at 100", "constant (2 or less)",
                  f"{long / short:.2f} ({long:.1f} ns, {short:.1f} ns)", long / short <= 2)


def checking_targets(rows: list[Row], one: list[Usage], two: list[Usage]) -> list[Target]:
    baseline = named(rows, "peer/rapidcheck/generate")
    generated = 1 / median(map(seconds, baseline))
    checked = TIMED_CASES / median(usage.cpu_seconds for usage in one)
    nodes = named(rows, "property/" + PROPERTY)[0]["nodes"]
    scaling = median(a.seconds / b.seconds for a, b in zip(one, two))
    return [
        Target("cases checked over programs that RapidCheck generates", "5 or more",
               f"{checked / generated:.2f} ({checked:,.0f} and {generated:,.0f} a second)",
               checked >= 5 * generated),
        Target("mean nodes in those cases", "35 or more",
               f"{nodes:.1f} (RapidCheck's: {baseline[0]['nodes']:.1f})", nodes >= 35),
        Target("2 jobs' speed over 1 job's", "1.8 or more", f"{scaling:.2f}", scaling >= 1.8),
    ]


def memory_target(build: Build) -> Target:
    few, many = (check(build, cases, 2).peak_mib for cases in (1_000_000, 10_000_000))
    return Target("peak memory over 10,000,000 cases", "flat, under 200 MiB",
                  f"{many:.1f} MiB ({few:.1f} over 1,000,000)", many < min(200, 1.25 * few))


def start_up_target(build: Build) -> Target:
    times = []
    with tempfile.NamedTemporaryFile("w", suffix=".imp") as program:
        print("x := 1", file=program, flush=True)
        for _ in range(100):
            start = time.perf_counter()
            subprocess.run([build.impcheck, "run", program.name], stdout=subprocess.DEVNULL,
                           check=True)
            times.append(1000 * (time.perf_counter() - start))
    return Target("`run` on a one-line program", "under 10 ms", f"{median(times):.1f} ms",
                  median(times) < 10)


def hardware() -> str:
    found = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return f"{found[1] if found else os.uname().machine}, {len(os.sched_getaffinity(0))} cores"


def show_targets(build: Build, rounds: int) -> int:
    print(f"{hardware()}; load average {os.getloadavg()[0]:.1f} at the start\n")
    pattern = f"^(engine/(fast-vm|big-step)/|peer/|step/|property/{PROPERTY})"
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
    targets = [*engine_targets(times), small_step_target(rows), *checking_targets(rows, one, two),
               memory_target(build), start_up_target(build)]
    print(workload_table(times) + "\n")
    print(table([["what", "target", "measured", "met"]] + [
        [t.what, t.wanted, t.measured, "yes" if t.is_met else "NO"] for t in targets]))
    return 0 if all(target.is_met for target in targets) else 1
