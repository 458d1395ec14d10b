"""Local rules on stack code. A label is an entry of the list, so no window spans one."""

from arithmetic import COMPARE, fold
from emission import Op
from liveness import BRANCHES
from lowering import JUMPS, OPCODES

OPERATORS = {opcode: op for op, opcode in OPCODES.items()}
TESTS = {jump: op for op, jump in JUMPS.items()}
OPPOSITE = {"beq": "bne", "bne": "beq", "blt": "bge", "bge": "blt", "ble": "bgt", "bgt": "ble"}
LOOKAHEAD = 12


def is_overwritten(code: list[Op], start: int, x: int | str) -> bool:
    """Whether x is surely written before it is read again."""
    for op, argument in code[start:start + LOOKAHEAD]:
        if op in BRANCHES or (op, argument) == ("var", x):
            return False
        if (op, argument) == ("setvar", x):
            return True
    return False


def forward_stores(code: list[Op]) -> list[Op]:
    """Leaves a value on the stack, or repeats a constant, rather than read it back."""
    out: list[Op] = []
    constants: dict[int | str, Op] = {}
    for at, (op, x) in enumerate(code):
        if op == "var" and out and out[-1] == ("setvar", x) and is_overwritten(code, at + 1, x):
            out.pop()
            continue
        if op == "label":
            constants.clear()
        elif op == "setvar" and out[-1][0] == "const":
            constants[x] = out[-1]
        elif op == "setvar":
            constants.pop(x, None)
        out.append(constants.get(x, (op, x)) if op == "var" else (op, x))
    return out


def shorten(out: list[Op]) -> tuple[int, list[Op]] | None:
    """How many instructions at the end to replace, and with what."""
    last = out[-1][0]
    if last == "setvar":
        return (2, []) if out[-2] == ("var", out[-1][1]) else None
    if last == "label":
        match out[-3:]:
            case [*_, ("branch", a), (_, b)] if a == b:
                return 2, out[-1:]
            case [(jump, a), ("branch", far), (_, b)] if jump in OPPOSITE and a == b:
                return 3, [(OPPOSITE[jump], far), out[-1]]
        return None
    if last not in OPERATORS and last not in TESTS:
        return None
    match out[-4:]:
        case [*_, ("const", int(m)), ("const", int(n)), (_, label)]:
            if last in TESTS:
                return 3, [("branch", label)] if COMPARE[TESTS[last]](m, n) else []
            value = fold(OPERATORS[last], m, n)
            return None if value is None else (3, [("const", value)])
        case [*_, ("const", 0), ("add" | "sub", _)] | [*_, ("const", 1), ("mul" | "div", _)]:
            return 2, []
        case [*_, ("var", x), ("var", y), ("sub", _)] if x == y:
            return 3, [("const", 0)]
        case [("const", int(m)), ("add" | "sub" as first, _), ("const", int(n)), (second, _)]:
            if second in ("add", "sub"):
                return 4, [("const", m + n if first == second else m - n), (first, "")]
    return None


def thread_jumps(code: list[Op]) -> list[Op]:
    """Sends a jump to where its target jumps, and drops what nothing reaches."""
    onward: dict[int | str, int | str] = {}
    following: Op = ("halt", "")
    for op, argument in reversed(code):
        if op != "label":
            following = op, argument
        elif following[0] == "branch":
            onward[argument] = following[1]
    code = [(op, onward.get(x, x) if op in BRANCHES else x) for op, x in code]
    wanted = {x for op, x in code if op in BRANCHES}
    out: list[Op] = []
    for op, x in code:
        if x in wanted if op == "label" else not out or out[-1][0] != "branch":
            out.append((op, x))
    return out


def improve(code: list[Op]) -> list[Op]:
    out: list[Op] = []
    for op in forward_stores(thread_jumps(code)):
        out.append(op)
        while out and (rule := shorten(out)):
            out[-rule[0]:] = rule[1]
    return out
