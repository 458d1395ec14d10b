"""A subject for all six operations of docs/protocol.md, to copy from.

    impcheck check --subject 'python3 examples/python/subject.py'

Keep the operations that you have, and list only those in the greeting.
"""

import json
import sys
from typing import Any

import analyser
import compiler
import conditions
import interpreter
import optimiser
import reader

Message = dict[str, Any]


def answer(request: Message) -> Message:
    """Integers travel as decimal strings, so that none loses digits."""
    match request["op"]:
        case "hello":
            if request["model"] != {"ints": "z", "unset": "zero", "division": "floor"}:
                sys.exit("this subject has only the default model of values")
            parses = ["parse"] if request.get("syntax", "done") == "done" else []
            return {"ops": ["run", "compile", "optimize", "analyze", "vcg"] + parses}
        case "run":
            machine = interpreter.Interpreter(
                {x: int(n) for x, n in request["store"].items()}, request["max_iterations"]
            )
            try:
                machine.execute(request["program"])
            except ZeroDivisionError:
                return {"wrong": "division-by-zero"}
            except interpreter.OutOfIterations:
                return {"gave_up": True}
            return {"store": {x: str(n) for x, n in machine.store.items()}}
        case "compile":
            return {"code": compiler.command(request["program"]) + ["halt"]}
        case "optimize":
            return {"program": optimiser.eliminate(request["program"], set(request["live"]))}
        case "analyze":
            start = {x: analyser.from_json(r) for x, r in request["ranges"].items()}
            end = analyser.analyse(request["program"], start)
            return {"ranges": {x: analyser.to_json(r) for x, r in end.items()}}
        case "vcg":
            triple = request["pre"], request["program"], request["post"]
            return {"conditions": conditions.vcgen(*triple)}
        case "parse":
            try:
                return {"program": reader.Parser(request["text"]).program()}
            except reader.Refusal as why:
                return {"error": str(why)}
    raise ValueError(f"unknown operation {request['op']}")


def main() -> None:
    # A sequence nests as deeply as it is long.
    sys.setrecursionlimit(10_000)
    for line in sys.stdin:
        print(json.dumps(answer(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
