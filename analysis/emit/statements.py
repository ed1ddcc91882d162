"""Prints the statements of a declaration file. `lead` is what comes first, such as `export declare`."""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from analysis.emit.members import Body
from analysis.types import printing, tree
from analysis.types.lines import Line, Listing, broken

INDENT: Final = "  "
_WIDTH: Final = 120


def constant(name: str, type: tree.Type, doc: str, lead: str) -> list[str]:
    return _statement([f"{lead}const {name}: ", *printing.line_of(type)], doc)


def alias(name: str, type: tree.Type, lead: str) -> list[str]:
    return _statement([f"{lead}type {name} = ", *printing.line_of(type)], "")


def function(name: str, signature: tree.Function, doc: str, lead: str) -> list[str]:
    return _statement([f"{lead}function {name}", *printing.signature(signature)], doc)


def interface(name: str, body: Body, doc: str, lead: str) -> list[str]:
    return [
        *_comment(doc, ""),
        f"{lead}interface {name}{_extends(body)} {{",
        *_members(body.members, ""),
        "}",
    ]


def class_of(name: str, body: Body, has_class_for_base: bool, doc: str, lead: str) -> list[str]:
    """It merges with a function for calls without `new`, and with an interface for a base that is one."""
    lines = [*_comment(doc, ""), f"{lead}class {name}{_extends(body) if has_class_for_base else ''} {{"]
    constructor = body.constructor
    if constructor is not None:
        lines += _statement(
            ["constructor", *printing.parameters(list(constructor.parameters))], constructor.doc, INDENT
        )
    lines += [*_members(body.statics, "static "), *_members(body.members, ""), "}"]
    if body.base is not None and not has_class_for_base:
        lines.append(f"{lead}interface {name}{_extends(body)} {{}}")
    if body.is_callable and constructor is not None:
        lines += function(name, replace(constructor, result=tree.Named(name)), "", lead)
    return lines


def export_list(entries: list[str], margin: str) -> list[str]:
    """An empty one keeps all else in the file from being exported."""
    listing: Line = [Listing("{}", [[each] for each in entries], ",")] if entries else ["{}"]
    return _statement(["export ", *listing], "", margin)


def _extends(body: Body) -> str:
    return "" if body.base is None else " extends " + printing.text_of(body.base)


def _members(members: list[tree.Member], lead: str) -> list[str]:
    return [line for each in members for line in _statement([lead, *printing.member(each)], each.doc, INDENT)]


def _statement(line: Line, doc: str, margin: str = "") -> list[str]:
    return _comment(doc, margin) + broken([*line, ";"], _WIDTH, margin, INDENT)


def _comment(doc: str, margin: str) -> list[str]:
    if not (doc.startswith("/**") and doc.endswith("*/")):
        return []
    first, *rest = doc.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    starred = [" " + line.strip() if line.lstrip().startswith("*") else line.rstrip() for line in rest]
    return [(margin + line).rstrip() for line in [first, *starred]]
