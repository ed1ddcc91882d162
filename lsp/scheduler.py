"""Decides what the analysis thread does while no message waits."""

import logging
import time
from collections.abc import Callable

from lsprotocol import types

from lsp.guard import BACKGROUND, RESTING, Task
from lsp.progress import ProgressDisplay
from lsp.publisher import Publisher
from lsp.session import Session

DEBOUNCE_S = 0.04  # joins the edits of one keystroke or paste, and lets its completion go first
WORK_AFTER_TYPING_S = 0.4  # longer than the gap between two keystrokes
WORK_AFTER_REQUEST_S = 0.01  # requests come in bursts
REST_S = 0.02  # past the requests of one keystroke, and well before the next
TIDY_S = 1.0  # a collection would be felt in the middle of typing
LONG_PAUSE_S = 20.0  # a collection of everything takes a second in a large package
MAX_FAILED_SLICES = 3  # in a row; after that, work waits for the next change

Chore = Callable[[], None]
_log = logging.getLogger("weir")


class Scheduler:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._publisher = Publisher(session)
        self._display: ProgressDisplay | None = None
        self._heard_at = 0.0
        self._edited_at = 0.0
        self._is_typing = False  # the latest change was an edit
        self._must_catch_up = False
        self._pauses: list[float] = []  # after which to tidy, the shortest last
        self._must_rest = False
        self._failed_slices = 0

    def opened(self, path: str) -> None:
        self._publisher.touched(path)
        self.project_changed()

    def edited(self, path: str) -> None:
        self._publisher.touched(path)
        self._changed(is_typing=True)
        self._edited_at = time.monotonic()

    def closed(self, uri: str) -> None:
        self._publisher.closed(uri)
        self.project_changed()

    def project_changed(self) -> None:
        self._changed(is_typing=False)

    def heard(self) -> None:
        self._heard_at = time.monotonic()
        self._must_rest, self._pauses = True, [LONG_PAUSE_S, TIDY_S]

    def announce(self) -> None:
        """Call this before each answer: the editor must know if answers may still improve."""
        if (
            not (self._display or self._is_typing)
            and self._session.client.shows_progress
            and self._has_work()
        ):
            self._display = ProgressDisplay(self._session.connection)
            self._session.guard.note_progress(self._display.token)

    def next_chore(self) -> tuple[Chore, float] | None:
        """The most urgent chore, and the time at which it is due."""
        if self._publisher.owes:
            return self._publisher.push_next, self._edited_at + DEBOUNCE_S
        if self._must_rest:
            return self._rest, self._heard_at + REST_S
        if self._must_catch_up:
            return self._catch_up, self._edited_at + DEBOUNCE_S
        if self._has_work():
            pause = WORK_AFTER_TYPING_S if self._is_typing else WORK_AFTER_REQUEST_S
            return self._work, self._heard_at + pause
        if self._display:
            return self._end_display, 0.0
        if self._pauses:
            return self._tidy, self._heard_at + self._pauses[-1]
        return None

    def _changed(self, is_typing: bool) -> None:
        self._is_typing = is_typing
        self._must_catch_up = True
        self._failed_slices = 0

    def _has_work(self) -> bool:
        may_work = self._failed_slices < MAX_FAILED_SLICES and self._session.guard.allows(Task(BACKGROUND))
        return may_work and self._session.workspace.has_work()

    def _catch_up(self) -> None:
        self._must_catch_up = False
        if self._session.guard.begin(Task("updating other files")):
            self._publisher.catch_up()

    def _work(self) -> None:
        self.announce()
        self._session.guard.begin(Task(BACKGROUND))
        try:
            progress = self._session.workspace.work()
        except Exception:
            self._failed_slices += 1
            _log.exception("Internal error in background work")
            return
        self._failed_slices = 0
        if self._display:
            self._display.report(progress)
        if not self._has_work():
            self._must_catch_up = True
            if self._session.shows_inlay_hints and self._session.client.refreshes_inlay_hints:
                self._session.connection.ask(types.WORKSPACE_INLAY_HINT_REFRESH)

    def _end_display(self) -> None:
        if self._display:
            self._display.end()
        self._display = None
        self._session.guard.note_progress(None)

    def _rest(self) -> None:
        self._session.guard.begin(Task(RESTING))
        self._must_rest = False  # stays so after an internal error
        self._must_rest = self._session.workspace.rest()

    def _tidy(self) -> None:
        self._session.guard.begin(Task(RESTING))
        self._session.workspace.tidy(is_long_pause=self._pauses.pop() == LONG_PAUSE_S)
