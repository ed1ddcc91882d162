"""What the code around an expression does with it."""

from __future__ import annotations

from typing import Final

from analysis.syntax import tree
from analysis.syntax.walk import path_to

EQUALITY_OPERATORS: Final = ("===", "!==", "==", "!=")
LOGICAL_OPERATORS: Final = ("&&", "||", "??")


def path_to_expression(program: tree.Program, start: int, end: int) -> list[tree.Node]:
    """Empty if no expression has this extent."""
    path = path_to(program, start)
    while path and not (isinstance(path[-1], tree.Expression) and path[-1].end == end):
        path.pop()
    while len(path) > 1 and isinstance(path[-2], tree.OptionalChain):
        del path[-2]
    return path if len(path) > 1 and path[-1].start == start else []


def is_condition(path: list[tree.Node]) -> bool:
    """Does only its truth matter, as in `if (a || b)` and `a && b`, but not in `x = a || b`?"""
    at = len(path) - 1
    while True:
        node, parent = path[at], path[at - 1]
        if isinstance(parent, (tree.If, tree.Conditional, tree.Loop)):
            return parent.test is node
        if isinstance(parent, tree.Unary):
            return parent.operator == "!"
        if not isinstance(parent, tree.Binary) or parent.operator not in ("&&", "||"):
            return False
        if parent.operator == "&&" and parent.left is node:
            return True
        at -= 1


def is_tried(path: list[tree.Node]) -> bool:
    """Is it in the body of a `try` of its own function, where code may be finding out whether it throws?"""
    for node in path[:-1][::-1]:
        if isinstance(node, tree.Function):
            break
        if isinstance(node, tree.Try) and path[-1].start < node.body.end and node.handler is not None:
            return True
    return False


def written(program: tree.Program, node: tree.Node) -> str:
    return program.text[node.start : node.end]
