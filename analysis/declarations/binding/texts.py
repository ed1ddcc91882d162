"""The text of each declaration file, read once. A TypeScript source gives the declarations in it."""

from __future__ import annotations

import logging
from collections.abc import Callable

from analysis.declarations.model import Place
from analysis.project.disk.files import is_typescript
from analysis.project.disk.reading import Unreadable
from analysis.syntax.typescript.output import Output
from analysis.syntax.typescript.statements import declarations_of


class Texts:
    """`read` may raise Unreadable."""

    def __init__(self, read: Callable[[str], str]) -> None:
        self._read = read
        self._texts: dict[str, str] = {}
        self._origins: dict[str, Place] = {}

    def text(self, path: str) -> str:
        if path not in self._texts:
            try:
                text = self._read(path)
            except Unreadable as error:
                logging.getLogger("weir").info("Declarations are missing from %s. %s", path, error)
                text = ""
            if is_typescript(path):
                output = declarations_of(text, path.endswith(".tsx"))
                text, self._origins[path] = output.text(), _InSource(path, output)
            self._texts[path] = text
        return self._texts[path]

    def origin(self, path: str) -> Place:
        self.text(path)
        return self._origins.get(path) or Place(path, 0, 0)


class _InSource(Place):
    """Takes offsets in the declarations of a TypeScript source back to that source."""

    def __init__(self, path: str, output: Output) -> None:
        super().__init__(path, 0, 0)
        self._output = output

    def part(self, start: int, end: int) -> Place:
        origin = self._output.origin(start)
        return Place(self.path, origin, origin + end - start)
