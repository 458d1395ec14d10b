"""One build that holds many slips, of which the variable MUTANT switches one on."""

import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from slips import Form, Slip

# With MUTANTS_REACHED, the program appends to that file the number of each slip that it comes to.
SWITCH = """\
#pragma once
#include <stdio.h>
#include <stdlib.h>
inline int mutant_chosen = -2;
inline bool mutant_noted[100000];
[[gnu::noinline]] inline bool mutant_slow_path(int number) {
  if (mutant_chosen == -2) mutant_chosen = getenv("MUTANT") ? atoi(getenv("MUTANT")) : -1;
  if (mutant_chosen >= 0 || mutant_noted[number]) return mutant_chosen == number;
  mutant_noted[number] = true;
  if (FILE* file = getenv("MUTANTS_REACHED") ? fopen(getenv("MUTANTS_REACHED"), "a") : nullptr) {
    fprintf(file, "%d\\n", number);
    fclose(file);
  }
  return false;
}
#define MUTANT(n) (!__builtin_is_constant_evaluated() && \\
                   (mutant_chosen == n || (mutant_chosen < 0 && mutant_slow_path(n))))
"""
# How one slip is written, and how the slips of one place go before the original.
SWITCHES = {
    Form.CONDITION: ("MUTANT({}) ? bool({}) :", "({}bool({}))"),
    Form.VALUE: ("MUTANT({}) ? ({}) :", "({}({}))"),
    Form.STATEMENT: ("if (MUTANT({})) {{ {}; }} else", "{{{}{{ {}; }} }}"),
}


def switched(source: str, slips: dict[int, Slip], switch: Path) -> str:
    """Each slip is on lines of its own name, so that the compiler says which it cannot take."""
    places: dict[tuple[int, int], list[int]] = defaultdict(list)
    for number, slip in slips.items():
        places[slip.begin, slip.end].append(number)
    for (begin, end), numbers in sorted(places.items(), reverse=True):
        slip = slips[numbers[0]]
        arm, last = SWITCHES[slip.form]
        arms = "".join(f'\n#line 1 "mutant-{n}"\n{arm.format(n, slips[n].changed)}\n'
                       for n in numbers)
        whole = last.format(arms, slip.original)
        rest = source[end + 1:] if slip.form == Form.STATEMENT else source[end:]
        source = f'{source[:begin]}{whole}\n#line {slip.line} "{slip.path}"\n{rest}'
    return f'#include "{switch}"\n{source}' if slips else source


def write_if_changed(path: Path, content: bytes) -> None:
    if not path.exists() or path.read_bytes() != content:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


class Copy:
    """The project's files as they are now, in a directory of their own."""

    def __init__(self, root: Path, directory: Path) -> None:
        self.source = directory / "source"
        self.build = self.source / "build/mutants"
        self.switch = directory / "switch.hpp"
        listing = subprocess.run(
            ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"],
            cwd=root, check=True, stdout=subprocess.PIPE, text=True).stdout
        present = [name for name in listing.split("\0") if (root / name).is_file()]
        self.files = {name: (root / name).read_bytes() for name in present}
        self.modes = {name: (root / name).stat().st_mode for name in present}

    def write(self, slips: dict[int, Slip]) -> None:
        write_if_changed(self.switch, SWITCH.encode())
        for stale in self.source.glob("**/*.[ch]pp"):
            name = str(stale.relative_to(self.source))
            if name not in self.files and self.build not in stale.parents:
                stale.unlink()
        for name, content in self.files.items():
            if own := {n: slip for n, slip in slips.items() if slip.path == name}:
                content = switched(content.decode(), own, self.switch).encode()
            write_if_changed(self.source / name, content)
            (self.source / name).chmod(self.modes[name])

    def compile(self, slips: dict[int, Slip], options: list[str], target: str, jobs: int) -> None:
        """Removes from `slips` those that do not compile."""
        self.write(slips)
        subprocess.run(
            ["cmake", "-S", self.source, "-B", self.build, "-G", "Ninja", "-DIMPCHECK_TESTS=ON",
             "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_CXX_COMPILER=clang++-19",
             "-DCMAKE_CXX_FLAGS=-O1 -w -ferror-limit=0", *options],
            check=True, stdout=subprocess.DEVNULL)
        # The layers that hold the slips come first, so that a bad one costs no whole build.
        for step in ("impcheck_verifier", target):
            while log := self.errors(step, jobs):
                refused = {int(n) for n in re.findall(r"^mutant-(\d+):", log, re.MULTILINE)}
                if not refused & slips.keys():
                    sys.exit(f"the build fails, and not for a slip:\n{log}")
                for number in refused:
                    slips.pop(number, None)
                self.write(slips)

    def errors(self, target: str, jobs: int) -> str:
        result = subprocess.run(["ninja", "-C", self.build, "-k", "0", "-j", str(jobs), target],
                                check=False, stdout=subprocess.PIPE, text=True, errors="replace")
        return result.stdout if result.returncode != 0 else ""
