"""A compiler for the stack machine. A jump counts from the next instruction."""

from trees import Tree

OPCODES = {"+": "add", "-": "sub", "*": "mul", "/": "div", "%": "mod"}
JUMPS = {"=": "beq", "!=": "bne", "<": "blt", "<=": "ble", ">": "bgt", ">=": "bge"}


def expression(e: Tree) -> list[str]:
    if e[0] == "num":
        return [f"const {e[1]}"]
    if e[0] == "var":
        return [f"var {e[1]}"]
    return expression(e[1]) + expression(e[2]) + [OPCODES[e[0]]]


def test(b: Tree, if_true: int, if_false: int) -> list[str]:
    """Code that jumps that far past its own end."""
    match b[0]:
        case "true" | "false":
            return [f"branch {if_true if b[0] == 'true' else if_false}"]
        case "not":
            return test(b[1], if_false, if_true)
        case "and":
            second = test(b[2], if_true, if_false)
            return test(b[1], 0, len(second) + if_false) + second
        case "or":
            second = test(b[2], if_true, if_false)
            return test(b[1], len(second) + if_true, 0) + second
    jumps = [f"{JUMPS[b[0]]} {if_true + 1}", f"branch {if_false}"]
    return expression(b[1]) + expression(b[2]) + jumps


def command(c: Tree) -> list[str]:
    match c[0]:
        case ":=":
            return expression(c[2]) + [f"setvar {c[1]}"]
        case "seq":
            return command(c[1]) + command(c[2])
        case "if":
            otherwise = command(c[3])
            then = command(c[2]) + [f"branch {len(otherwise)}"]
            return test(c[1], 0, len(then)) + then + otherwise
        case "while":
            body = command(c[2])
            loop = test(c[1], 0, len(body) + 1) + body
            return loop + [f"branch {-len(loop) - 1}"]
    return []
