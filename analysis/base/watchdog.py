"""The budget that all of the analysis draws on, and by which a request is cancelled.

The solver's own budgets make its results vaguer. This one is for what those miss: it stops the request.
Steps are taken where every walk over a solution, a template or a tree must pass.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import Final

from analysis.base.deadline import DEADLINE

# Several seconds of compiled code. Checking a file of 2,000 lines takes about 40,000.
STEPS_PER_REQUEST: Final = 3_000_000
STEPS_PER_CHARACTER: Final = 20
_STEPS_PER_LOOK: Final = 50_000  # tens of milliseconds, so that a quick request is never interrupted
_UNLIMITED: Final = 1 << 60


class Interrupted(BaseException):
    """No internal error, so `except Exception` lets it pass."""


class Cancelled(Interrupted):
    pass


class OverBudget(Interrupted):
    pass


def _never() -> bool:
    return False


class Watchdog:
    def __init__(self) -> None:
        self.is_cancelled: Callable[[], bool] = _never
        self.limit = STEPS_PER_REQUEST
        self._until_look = _STEPS_PER_LOOK
        self._left = _UNLIMITED

    def begin(self, characters: int) -> None:
        """A request about so much text starts with a full budget."""
        DEADLINE.extend(characters)
        self._left = self.limit + STEPS_PER_CHARACTER * characters
        self._until_look = _STEPS_PER_LOOK

    def renew(self) -> None:
        """For the next of many parts, each of which is a request's worth: the files of a package."""
        DEADLINE.extend()
        self._left = max(self._left, self.limit)

    def end(self) -> None:
        self._left, self.is_cancelled = _UNLIMITED, _never

    def step(self, count: int = 1) -> None:
        self._until_look -= count
        if self._until_look <= 0:
            self._look()

    def _look(self) -> None:
        self._left -= _STEPS_PER_LOOK - self._until_look
        self._until_look = _STEPS_PER_LOOK
        if self._left <= 0:
            raise OverBudget
        time.sleep(0)  # compiled code would never let the thread run that reads the cancellation
        if self.is_cancelled():
            raise Cancelled


WATCHDOG: Final[Watchdog] = Watchdog()
