"""Turns a hover's type into one that TypeScript accepts in a JSDoc comment."""

from __future__ import annotations

import re
from typing import Final

from analysis.queries.file_values import FileValues

_TOKEN: Final = re.compile(r'"(?:[^"\\]|\\.)*"|=>|\.\.\.|(?:typeof )?[#\w$.]+(?:\??:)?|\s+|.')
_KEYWORDS: Final = (
    "string", "number", "bigint", "boolean", "symbol", "null", "undefined", "void", "never", "object",
    "any", "true", "false", "new",
)  # fmt: skip
_MORE: Final = "[key: string]: any"
_CLOSERS: Final = {"(": ")", "[": "]", "{": "}", "<": ">"}


def accepted(file_values: FileValues, shown: str, is_open: bool = False) -> str:
    """With `any` for all that is cut short or has no name here. An open object takes other keys too."""
    groups: list[list[str]] = [[""]]  # the tokens inside each open bracket, after the bracket
    tokens: list[str] = _TOKEN.findall(shown)
    for token in tokens:
        if token in _CLOSERS:
            groups.append([token])
        elif len(groups) > 1 and token == _CLOSERS[groups[-1][0]]:
            closed = groups.pop()
            if is_open and token == "}" and _lists_members(closed):
                closed[-1:] = [";", " ", _MORE, " "]
            if not (closed[0] == "<" and groups[-1][-1] == "any"):
                groups[-1].append(_closed(closed, token))
        else:
            groups[-1].append(_word(file_values, token, groups[-1]))
    return _closed(groups[0], "").replace("*/", "*\\/")


def _word(file_values: FileValues, token: str, before: list[str]) -> str:
    if token == "…":
        return _MORE if before[0] == "{" and before[-2:-1] in (["{"], [";"]) else "any"
    if token.endswith(":") or not (token[0].isalpha() or token[0] in "_$") or token in _KEYWORDS:
        return token
    name = token.removeprefix("typeof ")
    if name.startswith("Symbol.") or _is_class(file_values, name):
        return token
    entity = file_values.solver.loader.library.globals.exported(name)
    return token if entity is not None and entity.type is not None and name == token else "any"


def _is_class(file_values: FileValues, name: str) -> bool:
    """TypeScript 7 takes no constructor function for a type."""
    variable = file_values.module.variables.get(name)
    values = (
        [] if variable is None else file_values.values(file_values.module.templates[0], variable.register)
    )
    closures = file_values.solver.closures
    return any(v in values for template, made in closures.items() if template.kind == "class" for v in made)


def _lists_members(tokens: list[str]) -> bool:
    """Of an object that has neither been cut short nor has an index signature."""
    has_index = any(token.startswith("[key:") for token in tokens)
    return not has_index and any(token.endswith(":") for token in tokens)


def _closed(tokens: list[str], closer: str) -> str:
    if closer == "}":
        if tokens == ["{"]:  # TypeScript would allow no member on it
            return f"{{ {_MORE} }}"
        if not any(token.endswith(":") or token.startswith("[key:") for token in tokens):
            return "any"  # a module's namespace, which a hover shows by its names alone
        if _MORE in tokens:  # that covers any other index signature
            tokens = [*tokens[: tokens.index(_MORE) + 1], " "]
    words = [token for token in tokens if not token.isspace()]
    has_bare_arrow = any(word == "|" and words[at + 2 : at + 3] == ["=>"] for at, word in enumerate(words))
    return "any" if has_bare_arrow else tokens[0] + _absorbed(tokens[1:]) + closer


def _absorbed(tokens: list[str]) -> str:
    """A union with `any` in it is just `any`."""
    pieces: list[list[str]] = [[]]  # each type, and what stands between two
    for token in tokens:
        if token in (";", ",", "=>") or token.endswith(":"):
            pieces += [[token], []]
        else:
            pieces[-1].append(token)
    absorbed = ""
    for piece in pieces:
        text = "".join(piece)
        absorbed += text.replace(text.strip(), "any") if "any" in piece else text
    return absorbed
