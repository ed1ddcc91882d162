"""The server's life and its loop. One thread only reads messages; all else runs on a second."""

import json
import logging
import marshal
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import IO, Any, NoReturn

from lsprotocol import types

from analysis import (
    DEADLINE,
    VERSION,
    Cancelled,
    CannotRun,
    OverBudget,
    Unreadable,
    run_deep,
    start_deep_thread,
)
from lsp import handlers
from lsp.client import Client
from lsp.connection import Connection, EditorLog, Refusal
from lsp.guard import READING, Guard, Task
from lsp.handlers import settings, sync
from lsp.inbox import Inbox, Message
from lsp.journal import Journal
from lsp.lifetime import exit_with
from lsp.link import Link
from lsp.scheduler import Scheduler
from lsp.session import Session
from lsp.streams import read_bodies

_YIELD_S = 0.0001  # between chores, so that the reading thread gets the interpreter
_SHORT_WAIT_S = 1.0  # the deadline runs on through these, which spares a keystroke setting a new one
# What editors ask after every edit, and cancel at the next. Completion has short cuts of its own.
_SOLVING = (
    types.TEXT_DOCUMENT_DIAGNOSTIC,
    types.TEXT_DOCUMENT_INLAY_HINT,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE,
    types.TEXT_DOCUMENT_CODE_ACTION,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
    types.TEXT_DOCUMENT_SIGNATURE_HELP,
    types.TEXT_DOCUMENT_HOVER,
)
_NEVER_LEFT_OUT = (types.INITIALIZE, types.SHUTDOWN, types.TEXT_DOCUMENT_DID_CLOSE)
_OVER_BUDGET = "Weir gave up on a request that took too long; that is a bug in Weir."
_FATAL = "Weir hung or crashed on this request; that is a bug in Weir."

_log = logging.getLogger("weir")


def serve(incoming: IO[bytes], outgoing: IO[bytes]) -> NoReturn:
    """On the pipes from and to the supervisor."""
    DEADLINE.enable()
    handover, inbox, link = marshal.load(incoming), Inbox(), Link(outgoing)
    server = Server(link, inbox, handover)
    _log.addHandler(EditorLog(server.connection))
    try:
        start_deep_thread(server.run)
        run_deep(lambda: _read(incoming, inbox))  # the JSON parser recurses
    except CannotRun as error:
        print(f"weir: {error}", file=sys.stderr)
        link.exit(1)
    finally:
        os._exit(1)


def _read(incoming: IO[bytes], inbox: Inbox) -> None:
    for body in read_bodies(incoming):
        inbox.put(body)


class Server:
    def __init__(self, link: Link, inbox: Inbox, handover: dict[str, Any] | None = None) -> None:
        self.connection = connection = Connection(link)
        self._link = link
        self._inbox = inbox
        self._guard = Guard(link, handover)
        self._journal = Journal()
        self._running: tuple[Session, Scheduler] | None = None
        self._is_shut_down = False
        self._is_successor = handover is not None
        if self._is_successor:
            self._take_over()
        connection.on_json(types.INITIALIZE, partial(_guarded, types.INITIALIZE, self._initialize))
        connection.on(types.SHUTDOWN, self._shut_down)

    def run(self) -> NoReturn:
        try:
            while True:
                self.step()
        except Exception:
            _log.exception("Internal error in the server's loop")
        finally:
            os._exit(1)  # never live on without answering

    def step(self) -> None:
        session, scheduler = self._running or (None, None)
        chore, due = (scheduler and scheduler.next_chore()) or (None, 0.0)
        wait = max(due - time.monotonic(), _YIELD_S) if chore else None
        if wait is None or wait > _SHORT_WAIT_S:
            self._guard.rest()
        message = self._inbox.peek(wait)
        DEADLINE.extend()
        if message and session and not _is_prepared(session, message):
            return
        if message and self._inbox.take(message):
            self._receive(message)
            if scheduler and message.method:
                scheduler.heard()
        elif chore and not message:
            try:
                chore()
            except Exception:
                _log.exception("Internal error between requests")
        if session:
            session.forget_closed()

    def _receive(self, message: Message) -> None:
        if message.method == types.EXIT:
            self._link.exit(0 if self._is_shut_down else 1)
        if message.method and not message.refusal:
            message.refusal = self._objection(message.method) or self._ban(message)
        if "id" in message.content or not message.refusal:
            self.connection.deliver(message)
        if message.method == types.TEXT_DOCUMENT_DID_CLOSE and message.path:
            self._guard.forgive(message.path)
        changes = []
        if not message.refusal and (self._running or self._is_shut_down):
            document = self._running[0].open.get(message.path) if self._running else None
            changes = self._journal.changes(message, document)
        self._link.done(self._inbox.finish(), changes)

    def _ban(self, message: Message) -> types.ResponseError | None:
        """Tells the guard what is next, and refuses what killed an earlier server."""
        method, path, guard = message.method or "", message.path, self._guard
        if not self._running or method in _NEVER_LEFT_OUT:
            guard.begin(Task(method))
            return None
        session = self._running[0]
        if method in (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE):
            is_allowed = guard.begin(Task(READING, path))
        elif not message.is_request:
            is_allowed = guard.begin(Task(method, path))
        elif method == types.TEXT_DOCUMENT_DIAGNOSTIC:  # its answer says if the file can't be checked
            is_allowed = True
        else:
            occasion = json.dumps(message.parameter())
            is_allowed = session.can_solve(path) and guard.begin(session.task(method, path, occasion))
        return None if is_allowed else types.ResponseError(types.LSPErrorCodes.RequestFailed, _FATAL)

    def _take_over(self) -> None:
        """From a server that hung or crashed. The supervisor repeats the messages that this one needs."""
        guard = self._guard
        if guard.progress_token:
            ending = {"token": guard.progress_token, "value": types.WorkDoneProgressEnd()}
            self.connection.notify(types.PROGRESS, ending)
            guard.note_progress(None)
        told = types.ShowMessageParams(types.MessageType.Warning, guard.apology())
        self.connection.notify(types.WINDOW_SHOW_MESSAGE, told)
        if guard.is_hopeless():
            self._link.exit(1)

    def _objection(self, method: str) -> types.ResponseError | None:
        if self._is_shut_down:
            return types.ResponseError(types.ErrorCodes.InvalidRequest, "The server is shut down.")
        if method == types.INITIALIZE and self._running:
            return types.ResponseError(types.ErrorCodes.InvalidRequest, "The server is already initialized.")
        if method != types.INITIALIZE and not self._running:
            return types.ResponseError(
                types.ErrorCodes.ServerNotInitialized, "The server is not initialized."
            )
        return None

    def _initialize(self, raw: object) -> types.InitializeResult:
        given = raw if isinstance(raw, dict) else {}
        params = self.connection.typed(types.INITIALIZE, given and {**given, "capabilities": {}})
        session = Session(self.connection, Client(given.get("capabilities")), self._guard)
        scheduler = Scheduler(session)
        settings.apply(session, params.initialization_options)
        sync.add_first_folders(session, params)
        exit_with(params.process_id or 0, self._link.exit)
        if self._is_successor:  # the editor keeps its watchers, so `initialized` is not repeated
            settings.fetch(session)

        def answer(handler: Callable[[Session, Any], object], params: object) -> object:
            try:
                return session.workspace.answer(partial(handler, session, params), self._inbox.is_cancelled)
            except Cancelled:
                raise Refusal(types.LSPErrorCodes.RequestCancelled, "Cancelled.") from None
            except OverBudget:
                told = types.ShowMessageParams(types.MessageType.Warning, _OVER_BUDGET)
                self.connection.notify(types.WINDOW_SHOW_MESSAGE, told)
                raise Refusal(types.LSPErrorCodes.RequestFailed, _OVER_BUDGET) from None
            finally:
                scheduler.announce()

        for method, handler in handlers.REQUESTS.items():
            self.connection.on(method, partial(_guarded, method, partial(answer, handler)))
        for method, listener in handlers.NOTIFICATIONS.items():
            self.connection.on(method, partial(_guarded, method, partial(listener, session, scheduler)))
        self._running = session, scheduler
        return types.InitializeResult(
            handlers.capabilities(session.client), types.ServerInfo("weir", VERSION)
        )

    def _shut_down(self, _: None) -> None:
        self._is_shut_down = True
        self._running = None


def _is_prepared(session: Session, message: Message) -> bool:
    """Solves a slice for a request that still waits, where a newer message can cancel or overtake it."""
    if message.refusal or message.method not in _SOLVING or message.path not in session.open:
        return True
    return session.prepare(message.path, message.method == types.TEXT_DOCUMENT_DIAGNOSTIC)


def _guarded(method: str, handler: Callable[[Any], object], params: object) -> object:
    """An internal error costs one request."""
    try:
        return handler(params)
    except Refusal:
        raise
    except Unreadable:
        return None  # there is nothing to say about a document that is neither open nor on disk
    except CannotRun as error:
        raise Refusal(types.LSPErrorCodes.RequestFailed, str(error)) from None
    except MemoryError:
        raise Refusal(types.LSPErrorCodes.RequestFailed, "Weir ran out of memory.") from None
    except Exception as error:
        _log.exception("Internal error in %s", method)
        raise Refusal(types.ErrorCodes.InternalError, f"Internal error in Weir: {error!r}") from None
