"""The bugs that a person could make at a node. `truth.py` keeps those that throw."""

import random
from collections.abc import Iterator
from dataclasses import dataclass

from tree_sitter import Node

from .source import Source

SLIPS = ("typo", "null", "dropped", "swapped")
MISTAKES = ("name", "return", "guard", "uncalled", "await")
"""Those that spelling does not give away."""


@dataclass
class Bug:
    kind: str
    file: str
    start: int
    end: int
    text: str


def slips(source: Source, file: str, node: Node) -> Iterator[Bug]:
    name = _property_read(node)
    if name and len(word := source.of(name)) > 3:
        yield Bug("typo", file, name.start_byte, name.end_byte, word[:2] + word[1:])
    listed = node.child_by_field_name("arguments")
    given = _parts(listed) if listed and listed.type == "arguments" else []
    if listed and given:
        yield Bug("null", file, given[0].start_byte, given[0].end_byte, "null")
        start = given[-2].end_byte if len(given) > 1 else given[0].start_byte
        yield Bug("dropped", file, start, listed.end_byte - 1, "")
    if len(given) > 1:
        swapped = f"{source.of(given[1])}, {source.of(given[0])}"
        yield Bug("swapped", file, given[0].start_byte, given[1].end_byte, swapped)


def mistakes(source: Source, file: str, node: Node) -> Iterator[Bug]:
    start, end, parts = node.start_byte, node.end_byte, _parts(node)
    listed = node.child_by_field_name("arguments")
    if name := _property_read(node):
        if others := [other for other in source.names_read if other[0] != source.of(name)[0]]:
            yield Bug("name", file, name.start_byte, name.end_byte, random.Random(start).choice(others))
    elif node.type == "return_statement" and parts:
        yield Bug("return", file, start, end, f";({source.of(parts[0])});")
    elif _is_early_exit(source, node):
        yield Bug("guard", file, start, end, ";")
    elif node.type == "binary_expression" and source.of(node.children[1]) == "&&":
        yield Bug("guard", file, start, parts[-1].start_byte, "")
    elif node.type == "call_expression" and listed and source.of(listed) == "()":
        yield Bug("uncalled", file, listed.start_byte, end, "")
    elif node.type == "await_expression":
        yield Bug("await", file, start, parts[0].start_byte, "")


def _parts(node: Node) -> list[Node]:
    return [part for part in node.named_children if part.type != "comment"]


def _property_read(node: Node) -> Node | None:
    is_assigned = node.parent is None or node.parent.type == "assignment_expression"
    return (
        node.child_by_field_name("property") if node.type == "member_expression" and not is_assigned else None
    )


def _is_early_exit(source: Source, node: Node) -> bool:
    """As in `if (!user) return;`."""
    body = node.child_by_field_name("consequence")
    if node.type != "if_statement" or body is None or node.child_by_field_name("alternative"):
        return False
    return source.of(body).lstrip("{ \t\r\n").startswith(("return", "continue"))
