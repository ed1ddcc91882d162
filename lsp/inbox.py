"""Messages that wait for the analysis thread. While they wait, newer ones can overtake or cancel them."""

import json
import threading
from collections import deque
from dataclasses import dataclass, field
from typing import Any

from lsprotocol import types

from lsp.uris import to_path


@dataclass(eq=False)
class Message:
    content: dict[str, Any] = field(default_factory=dict)
    refusal: types.ResponseError | None = None
    """The error to answer with, in place of handling it."""
    body: bytes = b""
    number: int = 0
    """Its place in the input, by which the supervisor knows it."""

    @property
    def method(self) -> str | None:
        return self.content.get("method")

    @property
    def is_request(self) -> bool:
        return "id" in self.content and "method" in self.content

    @property
    def path(self) -> str:
        """Of the document that it names, if any."""
        uri = self.parameter("textDocument", "uri")
        return to_path(uri) if isinstance(uri, str) else ""

    def parameter(self, *keys: str) -> object:
        value = self.content.get("params")
        for key in keys:
            value = value.get(key) if isinstance(value, dict) else None
        return value


class Inbox:
    def __init__(self) -> None:
        self._waiting: deque[Message] = deque()
        self._arrival = threading.Condition()
        self._taken = Message()
        self._count = 0
        self._finished: list[int] = []

    def put(self, body: bytes) -> None:
        message = _parse(body)
        with self._arrival:
            message.body, message.number = body, self._count
            self._count += 1
            if message.method == types.CANCEL_REQUEST and not message.is_request:
                self._finished.append(message.number)
                self._cancel(message.parameter("id"))
            else:
                self._waiting.append(message)
                if message.method == types.TEXT_DOCUMENT_DID_CHANGE:
                    self._postpone_diagnostics(message.parameter("textDocument", "uri"))
                self._arrival.notify()

    def peek(self, timeout: float | None) -> Message | None:
        with self._arrival:
            self._arrival.wait_for(lambda: self._waiting, timeout)
            return self._waiting[0] if self._waiting else None

    def take(self, message: Message) -> bool:
        """Unless another has overtaken it."""
        with self._arrival:
            is_first = self._waiting[0] is message
            if is_first:
                self._taken = self._waiting.popleft()
            return is_first

    def finish(self) -> list[int]:
        """The numbers of the message that was taken, and of the cancellations since the one before."""
        with self._arrival:
            finished, self._finished = [*self._finished, self._taken.number], []
            return finished

    def is_cancelled(self) -> bool:
        """Has the editor cancelled the request that is being answered?"""
        return self._taken.refusal is not None

    def _cancel(self, request_id: object) -> None:
        for message in [self._taken, *self._waiting]:
            if message.is_request and message.content["id"] == request_id:
                message.refusal = types.ResponseError(types.LSPErrorCodes.RequestCancelled, "Cancelled.")

    def _postpone_diagnostics(self, uri: object) -> None:
        """They name no position, so they can follow the edit, and the stale text is never analysed."""
        for message in [each for each in self._waiting if each.method == types.TEXT_DOCUMENT_DIAGNOSTIC]:
            if message.parameter("textDocument", "uri") == uri:
                self._waiting.remove(message)
                self._waiting.append(message)


def _parse(body: bytes) -> Message:
    try:
        content = json.loads(body)
    except (ValueError, RecursionError):
        return _malformed(None, types.ErrorCodes.ParseError, "The message is not valid JSON.")
    if not isinstance(content, dict):
        return _malformed(None, types.ErrorCodes.InvalidRequest, "The message is not an object.")
    has_id = type(content.get("id")) in (int, str)
    if "method" in content:
        is_valid = isinstance(content["method"], str) and (has_id or "id" not in content)
    else:
        is_valid = "result" in content or "error" in content
    if is_valid and content.get("jsonrpc") == "2.0":
        return Message(content)
    request_id = content["id"] if has_id else None
    return _malformed(request_id, types.ErrorCodes.InvalidRequest, "The message is not JSON-RPC 2.0.")


def _malformed(request_id: object, code: int, reason: str) -> Message:
    return Message({"id": request_id}, types.ResponseError(code, reason))
