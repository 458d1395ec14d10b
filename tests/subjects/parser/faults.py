"""The switch that turns one fault on. faults.json describes them all."""

import json
from pathlib import Path

_active: set[str] = set()


def fault_names() -> list[str]:
    listing = Path(__file__).with_name("faults.json").read_text(encoding="utf-8")
    return [fault["name"] for fault in json.loads(listing)]


def switch_on(name: str) -> None:
    _active.add(name)


def has_fault(name: str) -> bool:
    return name in _active
