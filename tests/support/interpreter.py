"""A direct interpreter of the IR, to compare the generated Python with."""

import operator
from fractions import Fraction

from datsc.core import ir

OPERATIONS = {
    "add": operator.add,
    "sub": operator.sub,
    "lt": operator.lt,
    "le": operator.le,
    "gt": operator.gt,
    "ge": operator.ge,
    "eq": operator.eq,
    "not": operator.not_,
    "idiv": lambda a, b: int(Fraction(a, b)),
    "imod": lambda a, b: a - b * int(Fraction(a, b)),
    "ref_new": lambda value: [value],
    "ref_get": lambda ref: ref[0],
    "ref_set": lambda ref, value: ref.__setitem__(0, value),
    "create": lambda server: None,
    "close": lambda end: None,
}


class Thrown(Exception):
    pass


class Jumped(Exception):
    pass


def box(parameter, argument):
    return argument if parameter.storage == "cell" else [argument]


def interpret(program):
    """The program's output. Its threads are silent, so they are not run."""
    output = []
    operations = OPERATIONS | {
        "print_int": lambda number: output.append(str(number)),
        "print_newline": lambda: output.append("\n"),
    }

    def matches(pattern, value, boxes):
        match pattern:
            case ir.Anything():
                boxes[pattern.local] = [value]
                return True
            case ir.Equals():
                return value == pattern.value
            case ir.Deconstruct():
                if value[0] is not pattern.constructor:
                    return False
                value = value[1]
        return all(matches(item, v, boxes) for item, v in zip(pattern.items, value, strict=True))

    def choose(clauses, value, boxes):
        for clause in clauses:
            inner = dict(boxes)
            guards = (matches(p, run(guard, inner), inner) for guard, p in clause.guards)
            if matches(clause.pattern, value, inner) and all(guards):
                return run(clause.body, inner)
        raise Thrown(value)

    def loop(node, boxes):
        while run(node.test, boxes):
            try:
                run(node.body, boxes)
            except Jumped as jump:
                if jump.args[0] == "break":
                    break
            run(node.step, boxes)

    def run(node, boxes):
        match node:
            case ir.Constant():
                return node.value
            case ir.Get():
                return boxes[node.local][0]
            case ir.Set():
                boxes[node.local][0] = run(node.value, boxes)
                return None
            case ir.Address():
                return boxes[node.local]
            case ir.Tuple():
                return [run(item, boxes) for item in node.items]
            case ir.Construct():
                return node.constructor, [run(item, boxes) for item in node.items]
            case ir.Lambda():
                return lambda *values: run(
                    node.body,
                    boxes | {p: box(p, v) for p, v in zip(node.parameters, values, strict=True)},
                )
            case ir.Call():
                return run(node.function, boxes)(*[run(item, boxes) for item in node.arguments])
            case ir.Primitive():
                return operations[node.name[5:]](*[run(item, boxes) for item in node.arguments])
            case ir.If():
                return run(node.then if run(node.test, boxes) else node.otherwise, boxes)
            case ir.Match():
                return choose(node.clauses, run(node.subject, boxes), boxes)
            case ir.Block():
                boxes = dict(boxes)
                for statement in node.statements:
                    if isinstance(statement, ir.Bind):
                        assert matches(statement.pattern, run(statement.value, boxes), boxes)
                    else:
                        boxes.update({name: [run(f, boxes)] for name, f in statement.functions})
                return run(node.result, boxes)
            case ir.Raise():
                raise Thrown(run(node.exception, boxes))
            case ir.Try():
                try:
                    return run(node.body, boxes)
                except Thrown as thrown:
                    return choose(node.clauses, thrown.args[0], boxes)
            case ir.Loop():
                return loop(node, boxes)
            case ir.Jump():
                raise Jumped(node.kind)

    run(ir.Block(program.statements, program.main), {})
    return "".join(output)
