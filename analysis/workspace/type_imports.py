"""Which files the types of a file were read from.

Types are resolved lazily and then remembered, so an analysis may rest on an import that an earlier one
followed. Every import that was ever followed is therefore kept here.
"""

from __future__ import annotations

from collections.abc import Callable


class TypeImports:
    """`implied` gives the typings that a file sees without importing them."""

    def __init__(self, implied: Callable[[str], list[str]]) -> None:
        self._implied = implied
        self._targets: dict[str, dict[str, str]] = {}  # by importer, then by specifier; empty if unresolved
        self._importers: dict[str, set[str]] = {}

    def add(self, importer: str, specifier: str, target: str) -> None:
        self._targets.setdefault(importer, {})[specifier] = target
        self._importers.setdefault(target, set()).add(importer)

    def hold(self, target_of: Callable[[str, str], str]) -> bool:
        """Whether each specifier still leads its importer to the same file."""
        return all(
            target_of(specifier, importer) == target
            for importer, targets in self._targets.items()
            for specifier, target in targets.items()
        )

    def reached_from(self, paths: list[str]) -> list[tuple[str, str]]:
        """The importer and specifier of each import that these files' types lead to."""
        imports: list[tuple[str, str]] = []
        pending, seen = list(paths), set(paths)
        while pending:
            importer = pending.pop()
            targets = self._targets.get(importer, {})
            imports += [(importer, specifier) for specifier in targets]
            for target in [*targets.values(), *self._implied(importer)]:
                if target not in seen:
                    seen.add(target)
                    pending.append(target)
        return imports

    def reaching(self, path: str) -> set[str]:
        """The files whose types lead to this one."""
        found: set[str] = set()
        pending = [path]
        while pending:
            further = self._importers.get(pending.pop(), set()) - found
            found |= further
            pending.extend(further)
        return found
