"""Plants slips in a copy of the source, and counts those that `check` or the tests notice."""

import argparse
import fnmatch
import os
import random
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from slips import Scanner, Slip
from switched import Copy
from trial import Trial

ROOT = Path(__file__).resolve().parents[2]
NO_SLIP = 99_999


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/mutate", description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", metavar="GLOB", default=["src/*", "verifier/*"],
        help="where to plant them (default: 'src/*' 'verifier/*')")
    add("--mutants", type=int, default=200, help="how many (default: 200)")
    add("--seed", type=int, default=1, help="chooses the slips and the cases (default: 1)")
    add("--cases", type=int, help="as for check (default: as many as it takes by itself)")
    add("--tests", action="store_true", help="run all the tests, not only the self-checks")
    add("--list", action="store_true", help="print the sample, and build nothing")
    add("--jobs", type=int, default=len(os.sched_getaffinity(0)), help="default: all cores")
    add("--directory", type=Path, default=ROOT / "build/mutation", help="for the copy")
    add("--cmake", action="append", default=[], metavar="OPTION", help="as --cmake=-DNAME=VALUE")
    options = parser.parse_args()
    has_cases = options.cases is None or options.cases > 0
    if not 0 < options.mutants <= 10_000 or not has_cases or options.jobs < 1:
        parser.error("--mutants must be from 1 to 10000, and --cases and --jobs at least 1")
    return options


def sample(copy: Copy, patterns: list[str], count: int, seed: int) -> dict[int, Slip]:
    names = [name for name in sorted(copy.files) if name.endswith((".cpp", ".hpp"))
             and any(fnmatch.fnmatch(name, pattern) for pattern in patterns)]
    slips = [slip for name in names for slip in Scanner(name, copy.files[name].decode()).slips()]
    if not slips:
        sys.exit(f"there is no C++ code in {' '.join(patterns)}")
    print(f"{len(slips)} slips can be made in {len(names)} files", file=sys.stderr)
    return dict(enumerate(random.Random(seed).sample(slips, min(count, len(slips)))))


def folder_of(slip: Slip) -> str:
    return "/".join(Path(slip.path).parent.parts[:2])


def print_scores(slips: dict[int, Slip], killers: dict[int, str | None], trial: Trial) -> None:
    for number in sorted(slips, key=lambda n: (slips[n].path, slips[n].line)):
        if killers[number] is None:
            result = "survived" if trial.is_reached(number) else "not reached by a property"
            print(f"\nMUTANT={number} {result}: {slips[number]}")
    row = "{:<16}{:>9}{:>9}{:>10}{:>10}{:>10}"
    print("\n" + row.format("folder", "mutants", "reached", "by check", "by tests", "survived"))
    for folder in [*sorted({folder_of(slip) for slip in slips.values()}), "all"]:
        numbers = [n for n, slip in slips.items() if folder in (folder_of(slip), "all")]
        results = [killers[n] for n in numbers]
        by_tests, survived = results.count("the tests"), results.count(None)
        print(row.format(folder, len(numbers), sum(trial.is_reached(n) for n in numbers),
                         len(numbers) - by_tests - survived, by_tests, survived))


def main() -> None:
    options = read_options()
    copy = Copy(ROOT, options.directory.resolve())
    # Some of the sample will not compile.
    spare = 0 if options.list else 5 + options.mutants // 5
    slips = sample(copy, options.files, options.mutants + spare, options.seed)
    if options.list:
        print("\n".join(map(str, slips.values())))
        return
    copy.compile(slips, options.cmake, "all" if options.tests else "impcheck", options.jobs)
    slips = dict(list(slips.items())[:options.mutants])
    trial = Trial(copy.build, options.seed, options.cases)
    if options.tests and trial.killer_in_tests(NO_SLIP):
        sys.exit("the tests do not pass with no slip switched on")

    def killer_of(number: int) -> str | None:
        killer = trial.killer_in_check(number)
        # The tests run every self-check, and this way only those that reach the slip are run.
        if killer is None and trial.killer_in_check(number, self_checks=True):
            killer = "the tests"
        if killer is None and options.tests:
            killer = trial.killer_in_tests(number)
        slip = slips[number]
        print(f"{number} {slip.path}:{slip.line}: {killer or 'survived'}", file=sys.stderr)
        return killer

    with ThreadPoolExecutor(options.jobs) as pool:
        list(pool.map(trial.record_reach, trial.kinds))
        killers = dict(zip(slips, pool.map(killer_of, slips)))
    print_scores(slips, killers, trial)


if __name__ == "__main__":
    main()
