"""What scripts/bench does once the builds are there."""

import argparse
import subprocess
import sys
from pathlib import Path

from csmith import show_csmith
from figures import show_figures
from gate import Duel
from suite import Build, Failure, repetitions
from workloads import workload_table, workload_times

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
OURS = Build(BUILD / "release")


def commit_of(ref: str) -> str:
    found = subprocess.run(
        ["git", "-C", str(ROOT), "rev-parse", "--verify", "--quiet", "--end-of-options",
         ref + "^{commit}"], capture_output=True, text=True, check=False)
    if found.returncode != 0:
        raise argparse.ArgumentTypeError(f"git knows no commit '{ref}'")
    return found.stdout.strip()


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, found '{text}'")
    return int(text)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="scripts/bench", allow_abbrev=False,
        description="Runs the benchmarks, and sets the engines beside Lua and C++.",
        epilog="Exit status: 0 all is well; 1 a slow-down; 2 bad usage or a "
               "benchmark that failed; 3 the gate cannot tell.")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--figures", "--targets", action="store_true",
                      help="measure the figures of docs/performance.md")
    mode.add_argument("--csmith", action="store_true",
                      help="set check --target cc beside Csmith, through the same compiler")
    mode.add_argument("--against", metavar="REF", type=commit_of,
                      help="build that commit too, run the two in turns, and gate on the result")
    parser.add_argument("--filter", metavar="REGEX",
                        help="the benchmarks to run (default: all; with --against, all of ours)")
    parser.add_argument("--repetitions", metavar="N", type=positive,
                        help="default: 1; with --figures, 5; with --against, 10")
    parser.add_argument("--out", metavar="FOLDER", type=Path, default=BUILD / "bench",
                        help="for results.json, and for the gate's baseline.json and page "
                             "(default: build/bench)")
    parser.add_argument("--threshold", metavar="PERCENT", default="10%",
                        help="the slow-down that the gate allows (default: 10%%)")
    # For scripts/bench: find mistakes before a long build, and say which commit to build.
    parser.add_argument("--check-usage", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.figures and options.filter:
        parser.error("--figures chooses its own benchmarks, so it takes no --filter")
    return options


def show_suite(pattern: str, rounds: int, out: Path) -> int:
    print(f"benchmarks to run: {len(OURS.names(pattern))}", file=sys.stderr)
    results = out / "results.json"
    done = subprocess.run(
        [OURS.suite, "--benchmark_filter=" + pattern, f"--benchmark_repetitions={rounds}",
         "--benchmark_min_time=0.2", "--benchmark_display_aggregates_only",
         f"--benchmark_out={results}"], check=False)
    if done.returncode != 0:
        raise Failure("a benchmark failed; its error is above")
    if times := workload_times(repetitions(results.read_text())):
        print("\n" + workload_table(times))
    print(f"\nFor impcheck track, the results are in {results}")
    return 0


def main() -> int:
    options = read_options()
    if options.check_usage:
        print(options.against or "")
        return 0
    if options.figures:
        return show_figures(OURS, options.repetitions or 5)
    if options.csmith:
        return show_csmith(OURS, options.repetitions or 1)
    options.out.mkdir(parents=True, exist_ok=True)
    if options.against:
        theirs = Build(BUILD / "against" / options.against / "build" / "release")
        duel = Duel(OURS, theirs, options.filter or "-^peer/", options.out)
        return duel.judge(options.repetitions or 10, options.threshold)
    return show_suite(options.filter or ".", options.repetitions or 1, options.out)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Failure, OSError) as failure:
        print(f"scripts/bench: {failure}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
