"""Two builds, run in turns and judged by `impcheck track`."""

import json
import random
import subprocess
import sys
from pathlib import Path

from suite import Build, Failure, exactly


class Duel:
    def __init__(self, ours: Build, theirs: Build, pattern: str, out: Path) -> None:
        self.ours = ours
        self.out = out
        self.files = {ours: out / "results.json", theirs: out / "baseline.json"}
        self.names = {build: build.names(pattern) for build in self.files}
        for file in self.files.values():
            file.write_text("")

    def measure(self, names: list[str], rounds: int) -> None:
        """Each repetition is a process of its own, right beside its twin, in random order."""
        for i in range(rounds):
            print(f"round {i + 1} of {rounds}, {len(names)} to time", file=sys.stderr)
            for name in names:
                builds = [build for build in self.files if name in self.names[build]]
                for build in random.sample(builds, len(builds)):
                    with self.files[build].open("a") as file:
                        file.write(build.report(exactly(name), "--benchmark_min_time=0.05"))

    def track(self, threshold: str) -> list[str]:
        results, baseline = map(str, self.files.values())
        return [self.ours.impcheck, "track", results, "--baseline", baseline,
                "--threshold", threshold]

    def suspects(self, threshold: str) -> list[str]:
        answer = json.loads(subprocess.run(
            [*self.track(threshold), "--json"], capture_output=True, check=False).stdout)
        if "error" in answer:
            raise Failure(answer["error"])
        return [row["name"] for row in answer["benchmarks"] if row["status"] in ("slower", "noisy")]

    def judge(self, rounds: int, threshold: str) -> int:
        self.measure(list(dict.fromkeys(sum(self.names.values(), []))), rounds)
        # Among many benchmarks, noise both fakes a slow-down and hides one. More rounds settle it.
        if suspects := self.suspects(threshold):
            self.measure(suspects, 2 * rounds)
        page = str(self.out / "comparison.html")
        return subprocess.run([*self.track(threshold), "--html", page], check=False).returncode
