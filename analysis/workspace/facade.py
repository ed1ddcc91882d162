"""All that an editor can ask. It is not thread-safe, and needs a thread with a deep stack."""

from __future__ import annotations

import re
from typing import Final

from analysis.answers import Completions, Diagnostic, Hover, Progress, Span
from analysis.queries import completion, definition, hover
from analysis.workspace.checking import Solved
from analysis.workspace.memory import Collector
from analysis.workspace.session import Session

_DANGLING: Final = re.compile(r"\s+[\w$#]|\s*/[/*]")


class Workspace:
    def __init__(self) -> None:
        self.session = Session()
        self._project = self.session.project
        self._collector = Collector()

    def add_folder(self, path: str) -> None:
        self._project.packages.folders.append(path)
        self.session.reload()

    def remove_folder(self, path: str) -> None:
        self._project.packages.folders = [each for each in self._project.packages.folders if each != path]
        self.session.reload()

    def set_text(self, path: str, text: str) -> None:
        """Opens or edits a file. One that was never saved has its URI as its path."""
        self.session.set_text(path, text)
        self._collector.collect_if_due()

    def close(self, path: str) -> None:
        self.session.close(path)

    def files_changed(self, paths: list[str]) -> None:
        self.session.files_changed(paths)

    def text(self, path: str) -> str:
        return self._project.sources.get(path).text

    def diagnostics(self, path: str) -> list[Diagnostic]:
        return self.session.diagnostics(path)

    def settings_problems(self, path: str) -> list[Diagnostic]:
        return self._project.settings.for_file(path).problems

    def outdated(self) -> list[str]:
        """The open files whose diagnostics may differ from those that were last asked for."""
        return self.session.outdated()

    def hover(self, path: str, offset: int) -> Hover | None:
        return hover.hover(self.session.insight(path), offset)

    def definitions(self, path: str, offset: int) -> list[Span]:
        return definition.definitions(self.session.insight(path), offset)

    def completions(self, path: str, offset: int) -> Completions:
        solved = self._solved_for_typing(path, offset)
        return completion.completions(
            self.session.insight(path, solved), offset, solved.surroundings.global_names
        )

    def describe_completion(self, path: str, offset: int, label: str) -> Hover | None:
        return completion.describe(
            self.session.insight(path, self._solved_for_typing(path, offset)), offset, label
        )

    def _solved_for_typing(self, path: str, offset: int) -> Solved:
        """A dot at the end of a line parses as a part of the next line, unless the parser knows better."""
        source = self._project.sources.get(path)
        text = source.text
        if text[offset - 1 : offset] == "." and _DANGLING.match(text, offset):
            return Solved(self._project, source.at_cursor(offset))
        return self.session.solved(path)

    def has_work(self) -> bool:
        return self.session.has_work()

    def work(self) -> Progress:
        return self.session.work()

    def tidy(self) -> None:
        self._collector.collect()
