#!/usr/bin/env python3
"""Marks the class of tests/subjects/classroom, and compares the marks with its known faults."""

import argparse
import json
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CLASS = ROOT / "tests" / "subjects" / "classroom"
STATUSES = {"sound": "pass", "fault": "fail", "build": "broken-build", "syntax": "wrong-syntax",
            "hang": "hang"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=str(ROOT / "scripts" / "impcheck"))
    binary = parser.parse_args().binary
    students = json.loads((CLASS / "class.json").read_text())
    with tempfile.TemporaryDirectory() as directory:
        def run(*command: str) -> str:
            return subprocess.run(command, cwd=directory, stdout=subprocess.PIPE, text=True).stdout

        run(sys.executable, str(CLASS / "make_class.py"), "class", "--teacher", "teacher")
        run(binary, "check", "--exec", "cd teacher; sh run.sh {}", "--save-assignment", "a")
        folders = [f"class/{student['name']}" for student in students]
        marks = json.loads(run(binary, "mark", "--json", "--assignment", "a", "--out", "marks",
                               "--exec", "sh run.sh {}", *folders))["submissions"]
    wrong = 0
    for student, mark in zip(students, marks):
        found = [topic["name"] for topic in mark["topics"] if "fault" in topic]
        wrong += mark["status"] != STATUSES[student["expect"]]
        print(f"{mark['name']:12} {student['language']:11} {mark['seconds']:5.1f} s "
              f"{mark['status']:13} {mark['score']:.3f} found {found}, has {student['constructs']}")
    print(f"{wrong} of {len(marks)} have a wrong status")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
