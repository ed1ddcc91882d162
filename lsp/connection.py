"""The JSON-RPC connection, on pygls.

pygls's LanguageServer is one layer too high: it keeps its own documents, whose lines differ from an
editor's, and builds a typed object for each item of a long answer.
"""

import logging
from collections.abc import Callable
from enum import Enum
from functools import cache
from typing import Any

import attrs
from lsprotocol import converters, types
from pygls.exceptions import JsonRpcException
from pygls.protocol import (
    JsonRPCNotification,
    JsonRPCProtocol,
    JsonRPCRequestMessage,
    JsonRPCResponseMessage,
)
from pygls.server import JsonRPCServer

from lsp.client import json_name
from lsp.inbox import Message
from lsp.link import Link

_OWN_METHODS = {"weir/why": types.TextDocumentPositionParams}  # with the type of their parameters

_log = logging.getLogger("weir")


class Refusal(JsonRpcException):
    """Answers a request with an error."""

    def __init__(self, code: int, reason: str) -> None:
        super().__init__(reason, code)


class _Protocol(JsonRPCProtocol):
    def refuse(self, request_id: Any, error: types.ResponseError) -> None:
        # A plain dict, because lsprotocol leaves out an id that is null.
        self._send_data({"jsonrpc": self.VERSION, "id": request_id, "error": error})

    def _serialize_message(self, data: Any) -> Any:
        """One level for the JSON encoder. cattrs would first compile code for each class that it may meet."""
        if isinstance(data, Enum):
            return data.value
        kind: type = type(data)
        values = [(key, getattr(data, name), is_required) for name, key, is_required in _fields(kind)]
        return {key: value for key, value, is_required in values if is_required or value is not None}


class Connection(JsonRPCServer):
    protocol: _Protocol

    def __init__(self, link: Link) -> None:
        self._converter = converters.get_converter()
        for kind in types.ALL_TYPES_MAP.values():
            if isinstance(kind, type) and issubclass(kind, Enum):
                self._converter.register_structure_hook(kind, _member_or_value)
        super().__init__(_Protocol, lambda: self._converter)
        self.protocol.set_writer(link)
        # It logs refused requests as failures. Real ones are logged where they are caught.
        logging.getLogger("pygls").setLevel(logging.CRITICAL)

    def on(self, method: str, handler: Callable[[Any], object]) -> None:
        """The handler gets lsprotocol's type for the method's parameters."""
        self.on_json(method, lambda raw: handler(self.typed(method, raw)))

    def on_json(self, method: str, handler: Callable[[Any], object]) -> None:
        self.protocol.fm.feature(method)(lambda raw: handler(raw))  # pygls looks at its signature

    def typed(self, method: str, raw: object) -> Any:
        params_type: Any = _OWN_METHODS.get(method) or types.METHOD_TO_TYPES[method][2]
        try:
            return self._converter.structure(raw or {}, params_type) if params_type else None
        except Exception:  # cattrs has no one class for its errors
            _log.warning("The editor sent %s with invalid parameters.", method)
            raise Refusal(types.ErrorCodes.InvalidParams, "The parameters are invalid.") from None

    def deliver(self, message: Message) -> None:
        content, params = message.content, message.parameter()
        incoming: Any
        if message.refusal:
            self.protocol.refuse(content["id"], message.refusal)
            return
        if message.is_request:
            incoming = JsonRPCRequestMessage(content["id"], content["method"], "2.0", params)
        elif message.method is not None:
            incoming = JsonRPCNotification(message.method, "2.0", params)
        elif type(content.get("id")) is not str:  # we asked nothing under this id
            return
        elif "error" in content:
            error = types.ResponseError(types.LSPErrorCodes.RequestFailed, str(content["error"]))
            incoming = types.ResponseErrorMessage(content["id"], error)
        else:
            incoming = JsonRPCResponseMessage(content["id"], "2.0", content["result"])
        self.protocol.handle_message(incoming)

    def notify(self, method: str, params: object) -> None:
        self.protocol.notify(method, params)

    def ask(self, method: str, params: object = None, then: Callable[[Any], None] | None = None) -> None:
        """Calls `then` with the editor's answer, unless that is an error."""
        answer = self.protocol.send_request(method, params)
        if then:
            answer.add_done_callback(lambda done: None if done.exception() else then(done.result()))

    def report_server_error(self, error: Exception, source: object) -> None:
        if not isinstance(error, JsonRpcException):
            _log.error("Internal error while sending a message", exc_info=error)


def _member_or_value(value: object, enumeration: type[Enum]) -> object:
    """LSP's enumerations grow, so a value that we don't know is kept as it came."""
    try:
        return enumeration(value)
    except ValueError:
        if isinstance(value, int | str):
            return value
        raise


@cache
def _fields(kind: type) -> list[tuple[str, str, bool]]:
    """Each field's name in Python and in JSON, and whether it is sent even if it is null."""
    fields = []
    for field in attrs.fields(kind):
        has_no_default = field.default is attrs.NOTHING and field.name != "params"
        is_required = has_no_default or types.is_special_property(kind, field.name)
        fields.append((field.name, json_name(field.name), is_required))
    return fields


class EditorLog(logging.Handler):
    """Shows Weir's log where the editor shows a server's."""

    def __init__(self, connection: Connection) -> None:
        super().__init__()
        self._connection = connection

    def emit(self, record: logging.LogRecord) -> None:
        level = types.MessageType.Error if record.levelno >= logging.ERROR else types.MessageType.Warning
        self._connection.notify(types.WINDOW_LOG_MESSAGE, types.LogMessageParams(level, self.format(record)))
