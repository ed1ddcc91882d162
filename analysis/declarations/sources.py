"""Files of declarations."""

from __future__ import annotations

import codecs
from collections.abc import Callable
from pathlib import Path

from analysis.declarations.dialects import TYPESCRIPT
from analysis.declarations.model import Namespace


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


def read_text(path: str) -> str:
    """Without a byte-order mark, and with line ends as they are. Raises OSError."""
    data = Path(path).read_bytes()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig", "replace")
