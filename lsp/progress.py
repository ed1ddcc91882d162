"""One display of background work in the editor."""

import time
import uuid

from lsprotocol import types

from analysis import Progress
from lsp.connection import Connection

_REPORT_INTERVAL_S = 0.1


class ProgressDisplay:
    """Nothing may be sent under a token before the editor has accepted it."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self.token = str(uuid.uuid4())
        self._has_begun = False
        self._has_ended = False
        self._reported_at = 0.0
        self._percentage = 0
        params = types.WorkDoneProgressCreateParams(self.token)
        connection.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, params, lambda _: self._begin())

    def report(self, progress: Progress) -> None:
        if self._has_begun and progress.total and time.monotonic() - self._reported_at > _REPORT_INTERVAL_S:
            self._reported_at = time.monotonic()
            # The total can grow, but a bar must not shrink.
            self._percentage = max(self._percentage, min(100, 100 * progress.done // progress.total))
            message = f"{progress.done}/{progress.total}"
            self._send(types.WorkDoneProgressReport(message=message, percentage=self._percentage))

    def end(self) -> None:
        self._has_ended = True
        if self._has_begun:
            self._send(types.WorkDoneProgressEnd())

    def _begin(self) -> None:
        self._has_begun = True
        self._send(types.WorkDoneProgressBegin(title="Weir: analysing", percentage=0))
        if self._has_ended:
            self.end()

    def _send(self, value: object) -> None:
        self._connection.notify(types.PROGRESS, {"token": self.token, "value": value})
