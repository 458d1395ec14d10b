"""An optimiser, a compiler and an analyser, sound unless a fault is named.

    impcheck check --subject 'python3 tests/subjects/optimiser/subject.py [--fault ID]'
"""

import json
import sys

import faults


def main() -> None:
    match sys.argv[1:]:
        case []:
            pass
        case ["--fault", fault_id]:
            faults.plant(faults.find(fault_id))
        case _:
            sys.exit("usage: subject.py [--fault ID]")
    # Only now, so that every module sees the planted one.
    from services import answer

    sys.setrecursionlimit(20_000)
    sys.set_int_max_str_digits(0)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
