"""Keeps a server from what killed those before it.

Before each task the server tells its supervisor what it is about to do. If it then hangs or crashes, its
successor gets that task as a failure. A request that failed is not tried again as it stands, and a kind of
task that failed twice on a file is left out until the file is closed.
"""

import os
from typing import Any, NamedTuple

from analysis import DEADLINE
from lsp.link import Link

# Kinds of task, beside LSP's methods. Without the first two, nothing can be asked about a file.
READING = "reading"
SOLVING = "solving"
BACKGROUND = "background work"
RESTING = "resting"

_TRIES = 2
_HOPELESS = 4  # failures of a task that can't be left out


class Task(NamedTuple):
    kind: str
    path: str = ""
    occasion: str = ""
    """The text's version and the request's parameters. Empty if the task is worth trying again."""


class Guard:
    def __init__(self, link: Link, handover: dict[str, Any] | None = None) -> None:
        self._link = link
        self._failures = [Task(*each) for each in handover["tasks"]] if handover else []
        self._task = Task(RESTING)
        self.progress_token: str | None = handover["progress"] if handover else None
        self._hand_over()

    def allows(self, task: Task) -> bool:
        earlier = self._like(task)
        return len(earlier) < _TRIES and not (task.occasion and task in earlier)

    def begin(self, task: Task) -> bool:
        """Whether the task is allowed."""
        DEADLINE.extend()
        if task != self._task:
            self._task = task
            self._hand_over()
        return self.allows(task)

    def rest(self) -> None:
        self.begin(Task(RESTING))
        DEADLINE.clear()

    def forgive(self, path: str) -> None:
        self._failures = [each for each in self._failures if each.path != path]
        self._hand_over()

    def note_progress(self, token: str | None) -> None:
        """A successor must end the display, or the editor would show it for ever."""
        self.progress_token = token
        self._hand_over()

    def is_hopeless(self) -> bool:
        return len(self._like(self._failures[-1])) >= _HOPELESS

    def apology(self) -> str:
        """For the latest failure."""
        task = self._failures[-1]
        # VS Code makes a link of `[text](command:...)`, which a file's name could hold.
        name = os.path.basename(task.path).replace("](", "] (")
        what = f"{task.kind}, {name}" if name else task.kind
        if self.is_hopeless():
            return f"Weir keeps hanging or crashing ({what}) and has stopped; that is a bug in Weir."
        text = f"Weir hung or crashed ({what}) and has restarted; that is a bug in Weir."
        if len(self._like(task)) < _TRIES or task.kind == RESTING:
            return text
        return f"{text} It does without that until you {'reopen the file' if name else 'restart it'}."

    def _like(self, task: Task) -> list[Task]:
        return [each for each in self._failures if (each.kind, each.path) == (task.kind, task.path)]

    def _hand_over(self) -> None:
        tasks = [tuple(each) for each in [*self._failures, self._task]]
        self._link.hand_over({"tasks": tasks, "progress": self.progress_token})
