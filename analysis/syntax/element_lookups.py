"""Calls that find an element by id: `document.getElementById("a")`, `document.querySelector("#a")`."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.syntax import tree

_PLAIN_ID: Final = lazy_pattern(r"[\w-]*")


def may_look_up(text: str) -> bool:
    return "getElementById" in text or "querySelector" in text


def is_plain_id(name: str) -> bool:
    """Can it stand in any string and in a selector as it is?"""
    return _PLAIN_ID.fullmatch(name) is not None


def id_in_selector(selector: str) -> str | None:
    return selector[1:] if selector.startswith("#") and is_plain_id(selector[1:]) else None


def id_looked_up(node: tree.Node) -> tree.Literal | None:
    """It spans the id alone, without quotes and `#`."""
    callee = node.callee if isinstance(node, tree.Call) else None
    if not isinstance(node, tree.Call) or not isinstance(callee, tree.Member) or len(node.arguments) != 1:
        return None
    owner, written = callee.target, node.arguments[0]
    if not (isinstance(owner, tree.Name) and owner.name == "document" and owner.binding is None):
        return None
    if not isinstance(written, tree.Literal) or written.kind != "string":
        return None
    name = written.value if callee.name == "getElementById" else None
    if callee.name == "querySelector":
        name = id_in_selector(written.value)
    start = written.start + 1 + int(callee.name == "querySelector")
    is_as_written = written.end - written.start <= len(written.value) + 2
    return (
        tree.Literal(start, start + len(name), "string", name) if name is not None and is_as_written else None
    )
