"""Sets `check --target cc` beside Csmith, through the same compiler and in processor time."""

import json
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

from figures import children_cpu
from suite import Build, Failure, table

COMPILER = ["gcc", "-O2", "-w"]
CASES = 2000
CSMITH_PROGRAMS = 20
FUNCTION = re.compile(r"^void (test\d+)\(.*?^}", re.M | re.S)
# As in Csmith's own count, a declaration is no statement. Nor is the copying of a result.
STATEMENT = re.compile(r"^ +(if |while |(?!out\[)\w+( \S*= |\+\+|--))", re.M)


def run_ours(build: Build, seed: int, kept: Path) -> tuple[float, int]:
    """The processor time and the cases decided. The files that were compiled are left in `kept`."""
    target = kept / "keeping.target"
    target.write_text(
        f"base = cc\ntool = {' '.join(COMPILER)}\nbuild = $tool $file -o $out && "
        f"cp $file {shlex.quote(str(kept))}/$$.c\n")
    start = children_cpu()
    done = subprocess.run(
        [build.impcheck, "check", "--target", str(target), "--seed", str(seed), "--jobs", "1",
         "--cases", str(CASES), "--json"], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise Failure(f"the check of {COMPILER[0]} did not pass: {done.stdout}{done.stderr}")
    return children_cpu() - start, json.loads(done.stdout)["properties"][0]["decided"]


def jumps_kept(file: Path) -> list[bool]:
    """For each function with a loop or a branch, whether its machine code has a jump."""
    code = subprocess.run([*COMPILER, "-fno-ipa-icf", "-S", "-o", "-", str(file)],
                          capture_output=True, text=True, check=True).stdout
    compiled = dict(re.findall(r"^(test\d+):(.*?)\.cfi_endproc", code, re.M | re.S))
    return [bool(re.search(r"^\s+(j\w+|b\.\w+|[ct]bn?z)\s", compiled[function[1]], re.M))
            for function in FUNCTION.finditer(file.read_text())
            if re.search(r"^ +(if|while) ", function[0], re.M)]


def run_csmith(seed: int, folder: Path) -> tuple[float, int]:
    """The processor time and the statements. A program that does not end costs Csmith nothing."""
    start = children_cpu()
    source = subprocess.run(["csmith", "--seed", str(seed)], cwd=folder, capture_output=True,
                            text=True, check=True).stdout
    subprocess.run([*COMPILER, "-I/usr/include/csmith", "-xc", "-", "-o", "program"], cwd=folder,
                   input=source, text=True, check=True)
    try:
        subprocess.run([folder / "program"], capture_output=True, timeout=1, check=True)
    except subprocess.TimeoutExpired:
        return 0, 0
    counted = re.search(r"XXX stmts: (\d+)", source)
    if not counted:
        raise Failure("Csmith did not count its statements")
    return children_cpu() - start, int(counted[1])


def show_csmith(build: Build, rounds: int) -> int:
    ours, theirs = [], []
    statements = 0
    jumps: list[bool] = []
    for turn in range(rounds):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            ours.append(run_ours(build, turn + 1, folder))
            files = sorted(folder.glob("*.c"), key=lambda file: file.stat().st_size)
            statements += sum(len(STATEMENT.findall(function[0])) for file in files
                              for function in FUNCTION.finditer(file.read_text()))
            jumps += [kept for file in files[-3:] for kept in jumps_kept(file)]
            theirs += [run_csmith(turn * CSMITH_PROGRAMS + i + 1, folder)
                       for i in range(CSMITH_PROGRAMS)]
    seconds = sum(time for time, _ in ours)
    our_rate = statements / seconds
    their_rate = sum(count for _, count in theirs) / sum(time for time, _ in theirs)
    print(table([
        [f"through {' '.join(COMPILER)}", "measured"],
        ["impcheck, cases a processor second", f"{sum(n for _, n in ours) / seconds:,.0f}"],
        ["impcheck, statements a processor second", f"{our_rate:,.0f}"],
        ["Csmith, statements a processor second", f"{their_rate:,.0f}"],
        ["impcheck's statements over Csmith's", f"{our_rate / their_rate:.1f}"],
        ["functions with a loop or branch that keep a jump", f"{sum(jumps) / len(jumps):.0%}"]]))
    return 0
