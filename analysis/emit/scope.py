"""The names in one declaration file: those that it declares, and those that it imports."""

from __future__ import annotations

import json
import os
from typing import Final

from analysis.base.identifiers import is_reserved
from analysis.emit.exports import WHOLE, Surface

_NO_TYPE_NAMES: Final = (
    "any",
    "bigint",
    "boolean",
    "never",
    "number",
    "object",
    "string",
    "symbol",
    "unknown",
)


class FileScope:
    def __init__(self, surface: Surface) -> None:
        self.surface = surface
        self.needs_node = False
        self.locals: dict[object, str] = {}  # by what each stands for
        self._taken: set[str] = set()
        self._globals: set[str] = set()
        self._imports: dict[tuple[str, str], str] = {}

    def declare(self, wanted: str, is_export: bool = False) -> str:
        """A name that is free. Those of the exports are kept for them."""
        if not is_plain_name(wanted) or is_reserved(wanted) or wanted in _NO_TYPE_NAMES:
            wanted = "_" + "".join([each for each in wanted if is_plain_name("_" + each)])
        name, count = wanted, 1
        while (
            name in self._taken
            or name in self._globals
            or (name in self.surface.named and not (is_export and count == 1))
        ):
            count += 1
            name = f"{wanted}{count}"
        self._taken.add(name)
        return name

    def global_name(self, name: str) -> str:
        head = name.partition(".")[0]
        if head in self._taken or head in self.surface.named:
            return "globalThis." + name
        self._globals.add(head)
        return name

    def imported(self, specifier: str, name: str, wanted: str) -> str:
        if (specifier, name) not in self._imports:
            self._imports[(specifier, name)] = self.declare(wanted, wanted in self.surface.named)
        return self._imports[(specifier, name)]

    def import_lines(self) -> list[str]:
        lines = ['/// <reference types="node" />'] if self.needs_node else []
        listed: dict[str, list[str]] = {}
        for (specifier, name), local in sorted(self._imports.items()):
            if name == WHOLE and not self.surface.module.is_es_module:
                lines.append(f"import {local} = require({quoted(specifier)});")
            elif name in (WHOLE, "default"):
                lines.append(f"import {local} from {quoted(specifier)};")
            else:
                listed.setdefault(specifier, []).append(renamed(name, local))
        return lines + [
            f"import {{ {', '.join(names)} }} from {quoted(each)};" for each, names in listed.items()
        ]


def is_plain_name(name: str) -> bool:
    return name.replace("$", "_").isidentifier()


def renamed(name: str, other: str) -> str:
    """An entry of an import or export list."""
    spelt = [each if is_plain_name(each) else quoted(each) for each in (name, other)]
    return spelt[0] if name == other else " as ".join(spelt)


def quoted(text: str) -> str:
    return json.dumps(text)


def specifier_of(target: str, importer: str) -> str:
    path = os.path.relpath(target, os.path.dirname(importer)).replace(os.sep, "/")
    return path if path.startswith("../") else "./" + path
