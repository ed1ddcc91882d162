"""JSON-RPC with a child process over its standard streams."""

import contextlib
import itertools
import json
import queue
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import processes
from .downloads import CACHE
from .processes import NoAnswer, ServerError

TIMEOUT_S = 180
LOG = CACHE / "server.log"


class Connection:
    def __init__(
        self, command: list[str], cwd: Path, env: dict[str, str], on_notice: Callable[[str, Any], None]
    ) -> None:
        with LOG.open("w") as log:
            self._process = subprocess.Popen(
                command, cwd=cwd, env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log
            )
        self._on_notice = on_notice
        self._ids = itertools.count(1)
        self._replies: queue.Queue[Any] = queue.Queue()
        self._writing = threading.Lock()
        self.failed_requests = 0
        self.last_error: dict[str, Any] | None = None  # of the latest request
        threading.Thread(target=self._read, daemon=True).start()

    def notify(self, method: str, params: Any) -> None:
        self._send({"method": method, "params": params})

    def request(self, method: str, params: Any, timeout_s: float = TIMEOUT_S) -> Any:
        """Returns the result, or None where the server answered with an error."""
        self._send({"id": next(self._ids), "method": method, "params": params})
        try:
            reply = self._replies.get(timeout=timeout_s)
        except queue.Empty:
            self.close()
            raise NoAnswer(f"No answer to {method} in {timeout_s} s. See {LOG}.") from None
        if reply is None:
            raise ServerError(f"The server exited during {method}. See {LOG}.")
        self.failed_requests += "error" in reply
        self.last_error = reply.get("error")
        return reply.get("result")

    def resident_mb(self) -> float:
        return processes.resident_mb(self._process.pid)

    def close(self) -> None:
        processes.kill(self._process.pid)
        self._process.wait()

    def _send(self, message: dict[str, Any]) -> None:
        assert self._process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        try:
            with self._writing:
                self._process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
                self._process.stdin.flush()
        except BrokenPipeError:
            raise ServerError(f"The server closed its input. See {LOG}.") from None

    def _read(self) -> None:
        assert self._process.stdout
        length = 0
        for header in self._process.stdout:
            if header.lower().startswith(b"content-length:"):
                length = int(header.split(b":")[1])
            elif not header.strip():
                body = self._process.stdout.read(length)
                if len(body) == length:
                    self._receive(json.loads(body))
        self._replies.put(None)

    def _receive(self, message: dict[str, Any]) -> None:
        if "method" not in message:
            self._replies.put(message)
            return
        self._on_notice(message["method"], message.get("params"))
        if "id" in message:
            asks_settings = message["method"] == "workspace/configuration"
            result: Any = [{} for _ in message["params"]["items"]] if asks_settings else None
            with contextlib.suppress(ServerError):
                self._send({"id": message["id"], "result": result})
