"""The server's life and its loop. One thread only reads messages; all else runs on a second."""

import logging
import os
import time
from collections.abc import Callable
from functools import partial
from typing import Any, BinaryIO, NoReturn

from lsprotocol import types

from analysis import VERSION, Cancelled, CannotRun, OverBudget, Unreadable, run_deep, start_deep_thread
from lsp import handlers
from lsp.client import Client
from lsp.connection import Connection, EditorLog, Refusal
from lsp.handlers import settings, sync
from lsp.inbox import Inbox, Message
from lsp.lifetime import exit_with
from lsp.scheduler import Scheduler
from lsp.session import Session
from lsp.streams import read_bodies, take_standard_streams

_GRACE_S = 2.0  # for the messages that came just before the end of input
_YIELD_S = 0.0001  # between chores, so that the reading thread gets the interpreter
# What editors ask after every edit, and cancel at the next. Completion has short cuts of its own.
_SOLVING = (
    types.TEXT_DOCUMENT_DIAGNOSTIC,
    types.TEXT_DOCUMENT_INLAY_HINT,
    types.TEXT_DOCUMENT_CODE_ACTION,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT,
    types.TEXT_DOCUMENT_SIGNATURE_HELP,
    types.TEXT_DOCUMENT_HOVER,
)
_OVER_BUDGET = "Weir gave up on a request that took too long; that is a bug in Weir."

_log = logging.getLogger("weir")


def serve() -> NoReturn:
    incoming, outgoing = take_standard_streams()
    inbox = Inbox()
    connection = Connection(outgoing)
    _log.addHandler(EditorLog(connection))
    thread = start_deep_thread(Server(connection, inbox).run)
    try:
        run_deep(lambda: _read(incoming, inbox))  # the JSON parser recurses
        thread.join(_GRACE_S)
    finally:
        os._exit(1)


def _read(incoming: BinaryIO, inbox: Inbox) -> None:
    for body in read_bodies(incoming):
        inbox.put(body)
    inbox.put(b'{"jsonrpc": "2.0", "method": "exit"}')


class Server:
    def __init__(self, connection: Connection, inbox: Inbox) -> None:
        self._connection = connection
        self._inbox = inbox
        self._running: tuple[Session, Scheduler] | None = None
        self._is_shut_down = False
        connection.on(types.INITIALIZE, partial(_guarded, types.INITIALIZE, self._initialize))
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
        message = self._inbox.peek(max(due - time.monotonic(), _YIELD_S) if chore else None)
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
            os._exit(0 if self._is_shut_down else 1)  # at once: freeing a large heap takes seconds
        objection = self._objection(message.method) if message.method else None
        if objection and not message.is_request:
            return
        message.refusal = message.refusal or objection
        self._connection.deliver(message)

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

    def _initialize(self, params: types.InitializeParams) -> types.InitializeResult:
        session = Session(self._connection, Client(params.capabilities))
        scheduler = Scheduler(session)
        settings.apply(session, params.initialization_options)
        sync.add_first_folders(session, params)
        exit_with(params.process_id or 0)

        def answer(handler: Callable[[Session, Any], object], params: object) -> object:
            try:
                return session.workspace.answer(partial(handler, session, params), self._inbox.is_cancelled)
            except Cancelled:
                raise Refusal(types.LSPErrorCodes.RequestCancelled, "Cancelled.") from None
            except OverBudget:
                told = types.ShowMessageParams(types.MessageType.Warning, _OVER_BUDGET)
                self._connection.notify(types.WINDOW_SHOW_MESSAGE, told)
                raise Refusal(types.LSPErrorCodes.RequestFailed, _OVER_BUDGET) from None
            finally:
                scheduler.announce()

        for method, handler in handlers.REQUESTS.items():
            self._connection.on(method, partial(_guarded, method, partial(answer, handler)))
        for method, listener in handlers.NOTIFICATIONS.items():
            self._connection.on(method, partial(_guarded, method, partial(listener, session, scheduler)))
        self._running = session, scheduler
        return types.InitializeResult(
            handlers.capabilities(session.client), types.ServerInfo("weir", VERSION)
        )

    def _shut_down(self, _: None) -> None:
        self._is_shut_down = True
        self._running = None


def _is_prepared(session: Session, message: Message) -> bool:
    """Solves a slice for a request that still waits, where a newer message can cancel or overtake it."""
    uri = message.parameter("textDocument", "uri")
    if message.refusal or message.method not in _SOLVING or not isinstance(uri, str):
        return True
    path = next((path for path, document in session.open.items() if document.uri == uri), None)
    return not path or session.workspace.prepare(path, message.method == types.TEXT_DOCUMENT_DIAGNOSTIC)


def _guarded(method: str, handler: Callable[[Any], object], params: object) -> object:
    """An internal error costs one request."""
    try:
        return handler(params)
    except Unreadable:
        return None  # there is nothing to say about a document that is neither open nor on disk
    except CannotRun as error:
        raise Refusal(types.LSPErrorCodes.RequestFailed, str(error)) from None
    except MemoryError:
        raise Refusal(types.LSPErrorCodes.RequestFailed, "Weir ran out of memory.") from None
    except Exception as error:
        _log.exception("Internal error in %s", method)
        raise Refusal(types.ErrorCodes.InternalError, f"Internal error in Weir: {error!r}") from None
