"""The server's end of the pipe to its supervisor."""

import marshal
import os
from typing import IO, NoReturn

from lsp.supervisor import DONE, EXIT, HANDOVER, SEND

Change = tuple[str, bool, list[bytes]]
"""A key, whether the messages add to those kept under it or replace them, and the messages."""


class Link:
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe = pipe

    def write(self, data: bytes) -> None:
        """For the editor."""
        self._tell(SEND, data)

    def close(self) -> None:
        self._pipe.close()

    def done(self, numbers: list[int], changes: list[Change]) -> None:
        """One record, so that a successor gets an edit either as kept or as unfinished, and never twice."""
        self._tell(DONE, (numbers, changes))

    def hand_over(self, state: object) -> None:
        self._tell(HANDOVER, state)

    def exit(self, status: int) -> NoReturn:
        """For good: no successor starts."""
        try:
            self._tell(EXIT, status)
        finally:
            os._exit(status)  # at once: freeing a large heap takes seconds

    def _tell(self, kind: str, value: object) -> None:
        self._pipe.write(marshal.dumps((kind, value)))  # type: ignore[arg-type]
        self._pipe.flush()
