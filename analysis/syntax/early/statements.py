"""Early errors in declarations, assignments, jumps and other statements."""

from __future__ import annotations

from typing import Final

from analysis.syntax import tree
from analysis.syntax.early import names
from analysis.syntax.early.log import ErrorLog
from analysis.syntax.scopes import Frame

INVALID_TARGET: Final = "Only a variable or a property can be assigned to."


def declarator(log: ErrorLog, kind: str, node: tree.Declarator) -> None:
    target = node.target
    if node.value is not None:
        return
    if not isinstance(target, tree.Name):
        log.error(target.start, target.end, "This pattern needs `=` and a value to take apart.")
    elif kind == "const" and target.name:
        log.error(target.start, target.end, f"The constant `{target.name}` needs a value.")


def target(log: ErrorLog, node: tree.Expression, is_declared: bool) -> None:
    """One that is neither a name nor a pattern."""
    if isinstance(node, tree.OptionalChain):
        log.error(node.start, node.end, "A chain with `?.` can't be assigned to.")
    elif is_declared or not isinstance(node, (tree.Member, tree.Index)):
        log.error(node.start, node.end, INVALID_TARGET)


def deletion(log: ErrorLog, node: tree.Unary) -> None:
    operand = node.operand
    if isinstance(operand, tree.Name) and operand.name:
        log.if_strict(node.start, node.end, "A variable can't be deleted in strict code.")
    elif isinstance(operand, tree.Member) and operand.name.startswith("#"):
        log.error(node.start, node.end, "A private member can't be deleted.")


def with_(log: ErrorLog, node: tree.With) -> None:
    log.if_strict(node.start, node.start + len("with"), "`with` can't be used in strict code.")


def label(log: ErrorLog, node: tree.Labeled, frame: Frame) -> None:
    end = node.start + len(node.label)
    if node.label in frame.labels:
        log.error(node.start, end, f"An enclosing statement already has the label `{node.label}`.")
    elif node.label in names.RESTRICTED:
        names.restricted(log, tree.Name(node.start, end, node.label), "label", frame)


def jump(log: ErrorLog, node: tree.Jump, frame: Frame) -> None:
    if node.label and node.label not in frame.labels:
        log.error(node.start, node.end, f"No enclosing statement has the label `{node.label}`.")
    elif node.kind == "continue" and not frame.loops:
        log.error(node.start, node.end, "`continue` can only be used in a loop.")
    elif node.kind == "continue" and node.label and not _is_loop(frame.labels[node.label]):
        log.error(node.start, node.end, f"`continue` needs the label of a loop, which `{node.label}` is not.")
    elif not node.label and not frame.loops and not frame.switches:
        log.error(node.start, node.end, "`break` can only be used in a loop or a `switch`.")


def _is_loop(node: tree.Statement) -> bool:
    while isinstance(node, tree.Labeled):
        node = node.body
    return isinstance(node, (tree.Loop, tree.ForEach))


def switch(log: ErrorLog, node: tree.Switch) -> None:
    for case in [case for case in node.cases if case.test is None][1:]:
        log.error(case.start, case.start + len("default"), "A `switch` can have only one `default`.")
