#!/usr/bin/env python3
"""Writes the submissions that class.json describes, one folder each."""
import argparse
import json
import sys
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
LANGUAGES = {
    "python": ("imp.py", "python3 -S"),
    "javascript": ("imp.js", "node"),
    "perl": ("imp.pl", "perl"),
}


def submission(entry: dict[str, Any]) -> dict[str, str]:
    """Returns the text of each file of a submission, by name."""
    source, program = LANGUAGES[entry["language"]]
    # The first line says that the interpreter is sound, which a submission need not be.
    text = (HERE / source).read_text(encoding="utf-8").partition("\n")[2]
    for old, new in entry["edits"]:
        if (count := text.count(old)) != 1:
            sys.exit(f"{entry['name']}: {old!r} occurs {count} times in {source}, not once")
        text = text.replace(old, new)
    return {source: text, "run.sh": entry.get("run", f'exec {program} {source} "$1"\n')}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dir", type=Path, metavar="DIR", help="the folder for the class")
    parser.add_argument("--teacher", type=Path, metavar="PATH",
                        help="also write the sound Python interpreter here, such as DIR/../teacher")
    options = parser.parse_args()
    entries = json.loads((HERE / "class.json").read_text(encoding="utf-8"))
    folders = {options.dir / entry["name"]: submission(entry) for entry in entries}
    if options.teacher:
        folders[options.teacher] = submission({"language": "python", "edits": []})
    for folder, files in folders.items():
        folder.mkdir(parents=True, exist_ok=True)
        for name, text in files.items():
            (folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
