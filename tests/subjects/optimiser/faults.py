"""Plants a fault: a replacement within one line of a module, made as the module is loaded."""

import json
import sys
from pathlib import Path
from types import ModuleType

HERE = Path(__file__).resolve().parent
Fault = dict[str, str]


def find(fault_id: str) -> Fault:
    for half in "seen", "unseen", "reported", "held-back", "reserve":
        faults: list[Fault] = json.loads((HERE / f"faults-{half}.json").read_text())
        for fault in faults:
            if fault["id"] == fault_id:
                return fault
    sys.exit(f"no fault is called '{fault_id}'")


def plant(fault: Fault) -> None:
    """Must come before anything imports the module."""
    path = HERE / fault["file"]
    source = path.read_text()
    if (found := source.count(fault["old"])) != 1:
        sys.exit(f"{fault['id']}: its text occurs {found} times in {path.name}, not once")
    module = sys.modules[path.stem] = ModuleType(path.stem)
    exec(compile(source.replace(fault["old"], fault["new"]), path, "exec"), module.__dict__)
