"""The last guard: a process that stops making progress ends itself, and its parent starts another.

The watchdog stops a loop that takes steps. One that takes none can't be stopped from within, as compiled
code lets no other thread or signal handler run. faulthandler's timer is a thread that needs no interpreter.
"""

from __future__ import annotations

import faulthandler
import time
from contextlib import suppress
from typing import Final

from analysis.base.build_info import is_compiled

# Several times what the watchdog's budget for a request takes, so that the budget runs out first.
_SECONDS: Final = 20.0
_SECONDS_PER_CHARACTER: Final = 20e-6
_SLOWNESS_OF_PURE_PYTHON: Final = 4
_LEAST_EXTENSION_S: Final = 1.0  # each one starts a thread
_STANDARD_ERROR: Final = 2


class Deadline:
    def __init__(self) -> None:
        self._is_enabled = False
        self._due = 0.0

    def enable(self) -> None:
        """Only for a process that can be replaced. A hang or a crash prints the place where it happened."""
        self._is_enabled = True
        faulthandler.enable(_STANDARD_ERROR)

    def extend(self, characters: int = 0) -> None:
        """There is progress: a new piece of work begins, on so much text."""
        if not self._is_enabled:
            return
        seconds = _SECONDS + _SECONDS_PER_CHARACTER * characters
        if not is_compiled():
            seconds *= _SLOWNESS_OF_PURE_PYTHON
        due = time.monotonic() + seconds
        if due > self._due + _LEAST_EXTENSION_S:
            self._due = due
            with suppress(RuntimeError):  # the system allows no further thread; better unguarded than idle
                faulthandler.dump_traceback_later(seconds, exit=True, file=_STANDARD_ERROR)

    def clear(self) -> None:
        """Before waiting for work."""
        if self._due:
            self._due = 0.0
            faulthandler.cancel_dump_traceback_later()


DEADLINE: Final[Deadline] = Deadline()
