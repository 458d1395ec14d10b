"""Answers one request of docs/protocol.md."""

import sys
from math import inf
from typing import Any

from analyser import analyse
from arithmetic import Model
from compiler import compile_program
from optimiser import optimise
from trees import block_from, block_to_json

Message = dict[str, Any]


def greet(model: dict[str, str]) -> Message:
    if (model["ints"], model["unset"]) != ("z", "zero") or model["division"] == "euclid":
        sys.exit("this subject needs --ints z, --unset zero, and --division floor or trunc")
    Model.floors = model["division"] == "floor"
    return {"ops": ["optimize", "compile", "analyze"]}


def final_ranges(request: Message) -> Message | None:
    start = {
        x: (-inf if low is None else int(low), inf if high is None else int(high))
        for x, (low, high) in request["ranges"].items()
    }
    end = analyse(block_from(request["program"]), start)
    if end is None:
        return None
    return {x: [None if abs(n) == inf else str(n) for n in ends] for x, ends in end.items()}


def answer(request: Message) -> Message:
    match request["op"]:
        case "hello":
            return greet(request["model"])
        case "optimize":
            program = optimise(block_from(request["program"]), set(request["live"]))
            return {"program": block_to_json(program)}
        case "compile":
            return {"code": compile_program(block_from(request["program"]))}
        case "analyze":
            return {"ranges": final_ranges(request)}
    raise ValueError(f"unknown operation {request['op']}")
