"""Keeps the editor's diagnostics current, by pushing them or by asking it to pull again."""

from lsprotocol import types

from analysis import Diagnostic
from lsp import convert
from lsp.session import Session


class Publisher:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._owed: list[str] = []  # open files to push, the most urgent last
        self._last_touched = ""
        self._settings_problems: dict[str, list[Diagnostic]] = {}

    @property
    def owes(self) -> bool:
        return bool(self._owed)

    def touched(self, path: str) -> None:
        """An editor that pulls asks for an opened or edited file by itself."""
        self._last_touched = path
        if not self._session.client.pulls_diagnostics:
            self._owed = [each for each in self._owed if each != path] + [path]

    def closed(self, uri: str) -> None:
        if not self._session.client.pulls_diagnostics:
            self._send(types.PublishDiagnosticsParams(uri=uri, diagnostics=[]))

    def push_next(self) -> None:
        """A slice of one file at a time, so that a request never waits for more."""
        path = self._owed.pop()
        if path not in self._session.open:
            return
        if self._session.prepare(path, only_diagnostics=True):
            self._push(path, self._session.diagnostics(path))
        else:
            self._owed.append(path)

    def catch_up(self) -> None:
        """Follows a change to the other files that it may affect."""
        session = self._session
        outdated = session.workspace.outdated()
        if not session.client.pulls_diagnostics:
            self._owed = [path for path in outdated if path not in self._owed] + self._owed
        elif outdated and session.client.refreshes_diagnostics:
            session.connection.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
        # An editor asks for the tokens of the file that it edits, but not for those of its importers.
        if session.client.refreshes_tokens and any(path != self._last_touched for path in outdated):
            session.connection.ask(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
        self._push_settings_problems()

    def _push_settings_problems(self) -> None:
        """These are always pushed: no editor pulls for a file that is not JavaScript."""
        problems: dict[str, list[Diagnostic]] = {}
        for path in self._session.open:
            if found := self._session.workspace.settings_problems(path):
                problems[found[0].span.path] = found
        for path in problems.keys() | self._settings_problems.keys():
            if problems.get(path) != self._settings_problems.get(path):
                self._push(path, problems.get(path, []))
        self._settings_problems = problems

    def _push(self, path: str, found: list[Diagnostic]) -> None:
        document = self._session.document_at(path)
        items = [convert.diagnostic(self._session, each) for each in found]
        self._send(
            types.PublishDiagnosticsParams(uri=document.uri, diagnostics=items, version=document.version)
        )

    def _send(self, params: types.PublishDiagnosticsParams) -> None:
        self._session.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)
