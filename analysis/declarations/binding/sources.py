"""A file of declarations, which is read only when one of them is."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Final

from analysis.declarations.model import Namespace, Place
from analysis.declarations.parsing.dialects import TYPESCRIPT

if TYPE_CHECKING:
    from analysis.declarations.binding.entities import Part

PACKAGE: Final = "package"  # the host of the globals that a package's typings declare


class Additions:
    """Gives a declaration the parts that other files' `declare module` blocks add to it."""

    def to(self, name: str, first: Part) -> list[Part]:
        return []


NO_ADDITIONS: Final[Additions] = Additions()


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
        self.host = host  # where its globals exist: es (everywhere), browser, node or PACKAGE
        self.additions = NO_ADDITIONS
        self.origin = Place(path, 0, 0)  # its `part` gives the place of a stretch of the text
        self.dialect = dialect
        self._read = read
        self._load = load

    def text(self) -> str:
        return self._read(self.path)

    def imported(self, specifier: str) -> Namespace | None:
        return self._load(specifier, self.path)
