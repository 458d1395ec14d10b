#!/usr/bin/env python3
"""Holds tests/subjects/parser to the parser properties: with each of its faults, and then sound."""

import argparse
import json
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PARSER = ROOT / "tests" / "subjects" / "parser"


def check(binary: str, syntax: str, fault: list[str], flags: list[str]) -> dict[str, Any]:
    subject = shlex.join(["python3", "-B", str(PARSER / "subject.py"), "--syntax", syntax, *fault])
    command = [binary, "check", "--json", "--syntax", syntax, "--subject", subject, *flags]
    report: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True).stdout)
    return report


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=str(ROOT / "scripts" / "impcheck"))
    parser.add_argument("--seed", default="1")
    parser.add_argument("--cases", default="1500", help="for each fault and property")
    parser.add_argument("--sound-cases", default="100000", help="for each syntax and property")
    options = parser.parse_args()
    shortfalls = 0
    for fault in json.loads((PARSER / "faults.json").read_text()):
        flags = ["--seed", options.seed, "--cases", options.cases]
        report = check(options.binary, fault["syntax"], ["--fault", fault["name"]], flags)
        found = [
            (len(p["counterexample"]["source"]), p["cases"], p["id"], p["counterexample"]["source"])
            for p in report["properties"]
            if p["status"] == "fail"
        ]
        shortfalls += not found
        form = "{} characters after {} cases of {}: {!r}"
        shown = form.format(*min(found)) if found else "MISSED"
        print(f"{fault['name']:36} {shown}", flush=True)
    for syntax in ("done", "c", "capitals"):
        flags = ["--seed", options.seed, "--cases", options.sound_cases]
        status = check(options.binary, syntax, [], flags)["status"]
        shortfalls += status != "pass"
        print(f"the sound parser of {syntax}: {status}", flush=True)
    return 1 if shortfalls else 0


if __name__ == "__main__":
    sys.exit(main())
