"""TypeScript's notation: puts printed types together, and takes them apart."""

from __future__ import annotations

import json
import re
from typing import Final

CUT: Final = "…"
IDENTIFIER: Final = re.compile(r"[#\w$]+")
OPENERS: Final = ("(", "[", "{", "<")
CLOSERS: Final = (")", "]", "}", ">")
# Strings and arrows come first, so that the brackets in them don't count.
PUNCTUATION: Final = re.compile(r'"(?:[^"\\]|\\.)*"|=>|~>|<=|[()\[\]{}<>|,;]')


def union(parts: list[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    return " | ".join([f"({part})" if is_function(part) else part for part in parts])


def array_of(element: str) -> str:
    is_loose = is_function(element) or len(split(element, "|")) > 1 or element.startswith("typeof ")
    return f"({element})[]" if is_loose else f"{element}[]"


def object_of(members: list[str]) -> str:
    return "{ " + "; ".join(members) + " }" if members else "{}"


def member_of(name: str, is_optional: bool, type: str) -> str:
    return f"{property_name(name)}{'?' if is_optional else ''}: {type}"


def property_name(name: str) -> str:
    if name.startswith("@@"):
        return f"[Symbol.{name[2:]}]"
    return name if IDENTIFIER.fullmatch(name) else json.dumps(name)


def cut(items: list[str], most: int) -> list[str]:
    return items if len(items) <= most else [*items[:most], CUT]


def is_function(type: str) -> bool:
    return "=>" in type and len(split(type, "=>")) > 1


def alternatives(type: str) -> list[str]:
    return [type] if is_function(type) else split(type, "|")


def without_undefined(type: str) -> str:
    """Without `undefined`, which the question mark of an optional parameter stands for."""
    parts = [part for part in alternatives(type) if part != "undefined"]
    is_lone_function = len(parts) == 1 and parts[0][0] == "(" and parts[0][-1] == ")" and parts[0] != type
    return parts[0][1:-1] if is_lone_function else " | ".join(parts) or type


def split(text: str, separator: str) -> list[str]:
    """At the separators that are inside no bracket."""
    pieces: list[str] = []
    start = depth = 0
    for token in PUNCTUATION.finditer(text):
        if token[0] in OPENERS:
            depth += 1
        elif token[0] in CLOSERS:
            depth -= 1
        elif token[0] == separator and depth == 0:
            pieces.append(text[start : token.start()].strip())
            start = token.end()
    return [*pieces, text[start:].strip()]
