"""A file of declarations, which is read only when one of them is."""

from __future__ import annotations

from collections.abc import Callable

from analysis.declarations.model import Namespace
from analysis.declarations.parsing.dialects import TYPESCRIPT


class Source:
    def __init__(
        self,
        path: str,
        read: Callable[[str], str],
        load: Callable[[str, str], Namespace | None],
        host: str = "es",
        dialect: str = TYPESCRIPT,
    ) -> None:
        self.path = path
        self.host = host  # where its globals exist: es (everywhere), browser or node
        self.dialect = dialect
        self._read = read
        self._load = load

    def text(self) -> str:
        return self._read(self.path)

    def imported(self, specifier: str) -> Namespace | None:
        return self._load(specifier, self.path)
