"""Tests whose form alone decides them: `list === []`, `!item instanceof Date`."""

from __future__ import annotations

from typing import Final

from analysis.base.answers import Action, Edit
from analysis.rules.support.constraint_index import register_at
from analysis.rules.support.context import Context
from analysis.rules.support.known_values import all_of_kind
from analysis.rules.support.rule import Finding
from analysis.rules.support.syntax_roles import EQUALITY_OPERATORS, is_condition, path_to_expression, written
from analysis.syntax import tree

_WITH_NEGATION: Final = ("instanceof", "in", "===", "!==")


def decided_tests(context: Context) -> list[Finding]:
    found: list[Finding] = []
    for node in context.program.binaries:
        finding: Finding | None = None
        if node.operator in _WITH_NEGATION and _is_negation(node.left):
            finding = _misplaced_negation(context, node)
        elif node.operator in EQUALITY_OPERATORS:
            finding = _never_equal(context, node, node.left, node.right) or _never_equal(
                context, node, node.right, node.left
            )
        elif node.operator == "||":
            finding = _alternatives(context, node)
        if finding is not None:
            found.append(finding)
    return found


def _is_negation(node: tree.Expression) -> bool:
    return isinstance(node, tree.Unary) and node.operator == "!"


def _is_word_or_number(node: tree.Expression) -> bool:
    return isinstance(node, tree.Literal) and node.kind in ("string", "number")


def _outcome(node: tree.Binary) -> str:
    return "always true" if node.operator.startswith("!") else "always false"


def _misplaced_negation(context: Context, node: tree.Binary) -> Finding | None:
    """`!a === b` may well compare two flags."""
    if node.operator in EQUALITY_OPERATORS and not _is_word_or_number(node.right):
        return None
    negation = context.text(node.left.start, node.left.end)
    message = f"'{negation}' is worked out before '{node.operator}', so this tests a boolean."
    finding = Finding(context.span(node.start, node.end), message)
    if node.left.start != node.start:  # it is in parentheses
        return finding
    return finding.replaced_by("Negate the whole test", f"!({written(context.program, node)[1:]})")


def _never_equal(
    context: Context, node: tree.Binary, subject: tree.Expression, other: tree.Expression
) -> Finding | None:
    span = context.span(node.start, node.end)
    if isinstance(other, tree.Name) and other.name == "NaN" and other.binding is None:
        finding = Finding(span, f"Nothing equals NaN, so this is {_outcome(node)}.")
        negation = "!" if node.operator.startswith("!") else ""
        if isinstance(subject, tree.Sequence):
            return finding
        return finding.replaced_by(
            "Use 'Number.isNaN'", f"{negation}Number.isNaN({written(context.program, subject)})"
        )
    if not isinstance(other, (tree.ArrayLiteral, tree.ObjectLiteral)):
        return None
    if len(node.operator) == 2 and isinstance(other, tree.ArrayLiteral) and not _is_object(context, subject):
        return None  # `"" == []` holds
    noun = "array" if isinstance(other, tree.ArrayLiteral) else "object"
    finding = Finding(span, f"No other value is the same as a new {noun}, so this is {_outcome(node)}.")
    if (
        isinstance(other, tree.ArrayLiteral)
        and not other.items
        and isinstance(subject, (tree.Name, tree.Member))
    ):
        edits = (
            Edit(context.span(subject.end, subject.end), ".length"),
            Edit(context.span(other.start, other.end), "0"),
        )
        finding.fixed_by(Action("Compare its length with 0", edits))
    return finding


def _is_object(context: Context, node: tree.Expression) -> bool:
    template = context.index.template_around(path_to_expression(context.program, node.start, node.end))
    return (
        template is not None
        and len(all_of_kind(context, template, register_at(template, node), "object")) > 0
    )


def _alternatives(context: Context, node: tree.Binary) -> Finding | None:
    """`size === "S" || "M"`, and `size !== "S" || size !== "M"`."""
    program, left, right = context.program, node.left, node.right
    if not isinstance(left, tree.Binary) or left.operator not in EQUALITY_OPERATORS:
        return None
    first = left.right
    if not isinstance(first, tree.Literal) or not _is_word_or_number(first):
        return None
    subject = context.text(left.left.start, left.left.end)
    if isinstance(right, tree.Literal) and right.kind == first.kind and right.value not in ("", "0"):
        path = path_to_expression(program, node.start, node.end)
        if not path or not is_condition(path):
            return None
        lone = context.text(right.start, right.end)
        message = f"{lone} is not compared with '{subject}', so this is always true."
        return Finding(context.span(node.start, node.end), message)
    if not isinstance(right, tree.Binary) or not left.operator == right.operator == "!==":
        return None
    second = right.right
    if not isinstance(second, tree.Literal) or second.kind != first.kind or second.value == first.value:
        return None
    if written(program, left.left) != written(program, right.left) or not _is_steady(left.left):
        return None
    message = f"'{subject}' can't be both, so this is always true; did you mean '&&'?"
    return Finding(context.span(node.start, node.end), message)


def _is_steady(node: tree.Expression) -> bool:
    """`next() !== "a" || next() !== "b"` looks at two values."""
    if isinstance(node, tree.Unary) and node.operator == "typeof":
        node = node.operand
    while isinstance(node, tree.Member):
        node = node.target
    return isinstance(node, (tree.Name, tree.This))
