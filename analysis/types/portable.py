"""Steps that turn a hover's type into one that TypeScript accepts."""

from __future__ import annotations

from collections.abc import Callable

from analysis.types import tree


def portable(type: tree.Type, has_name: Callable[[tree.Type], bool], is_open: bool = False) -> tree.Type:
    """With `any` for all that is cut short or has no name here. An open object takes other keys too."""
    return tree.rewritten(type, lambda each: _absorbed(_opened(_nameable(each, has_name), is_open)))


def _nameable(type: tree.Type, has_name: Callable[[tree.Type], bool]) -> tree.Type:
    if isinstance(type, (tree.Named, tree.TypeOf)):
        return type if has_name(type) else tree.ANY
    is_lost = isinstance(type, (tree.Elided, tree.ModuleObject, tree.Recursive, tree.Verbatim))
    return tree.ANY if is_lost or type in (tree.UNKNOWN, tree.Keyword("class")) else type


def _opened(type: tree.Type, is_open: bool) -> tree.Type:
    """TypeScript would allow no member on `{}`, and none of those that were left out."""
    if not isinstance(type, tree.Record):
        return type
    kinds = [member.kind for member in type.members]
    if kinds and "elided" not in kinds and ("index" in kinds or not is_open):
        return type
    kept = [member for member in type.members if member.kind not in ("elided", "index")]
    return tree.Record((*kept, tree.index_of(tree.ANY)))


def _absorbed(type: tree.Type) -> tree.Type:
    """A union with `any` in it is just `any`."""
    return tree.ANY if tree.ANY in tree.alternatives(type) else type
