"""The process that the editor starts. It relays messages to the server, and replaces a server that dies.

It reads none of them and imports next to nothing, as its memory and its start add to the server's. The
server says what to keep for a successor, through `lsp/link.py`.
"""

from __future__ import annotations

import _thread
import marshal
import os
import sys
import time

from lsp.child import Child, run_if_child
from lsp.streams import framed, read_bodies, take_standard_streams

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO, Any, NoReturn

# What the server can say. Each record is one of these, with one value.
SEND = "send"  # a framed message for the editor
DONE = "done"  # the numbers of the messages that it has dealt with, and how they change what is kept
HANDOVER = "handover"  # what its successor is to be told, should it die now
EXIT = "exit"  # the status

_GRACE_S = 10.0  # for the messages that came before the end of input; the server may still be starting


def supervise() -> NoReturn:
    incoming, outgoing = take_standard_streams()
    run_if_child(incoming, outgoing)
    Supervisor(Child.first(incoming, outgoing), incoming, outgoing).run()


class Supervisor:
    def __init__(self, child: Child, incoming: IO[bytes], outgoing: IO[bytes]) -> None:
        self._child = child
        self._incoming = incoming
        self._outgoing = outgoing
        self._writing = _thread.allocate_lock()  # to the child, or replacing it
        self._count = 0  # of the messages that this child was given
        self._unfinished: dict[int, bytes] = {}
        self._kept: dict[str, list[bytes]] = {}  # messages that bring a new server to this one's state
        self._handover: object = None

    def run(self) -> NoReturn:
        try:
            self._brief(None, [])
            _thread.start_new_thread(self._relay_input, ())
            while True:
                self._relay_output()
                self._replace()
        except (OSError, RuntimeError) as error:
            if not isinstance(error, BrokenPipeError):  # the editor is gone
                print(f"weir: The server cannot run: {error}", file=sys.stderr)
        finally:
            self._exit(1)

    def _relay_input(self) -> None:
        try:
            for body in read_bodies(self._incoming):
                with self._writing:
                    self._give(body)
            with self._writing:
                self._give(b'{"jsonrpc": "2.0", "method": "exit"}')
            time.sleep(_GRACE_S)
        finally:
            self._exit(1)

    def _give(self, body: bytes) -> None:
        self._unfinished[self._count] = body
        self._count += 1
        self._child.write(framed(body))

    def _relay_output(self) -> None:
        """Until the child dies."""
        while True:
            try:
                kind, value = marshal.load(self._child.output)
            except (EOFError, ValueError):
                return
            self._obey(kind, value)

    def _obey(self, kind: str, value: Any) -> None:
        if kind == SEND:
            self._outgoing.write(value)
            self._outgoing.flush()
        elif kind == HANDOVER:
            self._handover = value
        elif kind == EXIT:
            self._exit(value)
        elif kind == DONE:
            numbers, changes = value
            for number in numbers:
                self._unfinished.pop(number, None)
            for key, is_added, bodies in changes:
                if not bodies:
                    self._kept.pop(key, None)
                elif is_added:
                    self._kept[key] += bodies
                else:
                    self._kept[key] = bodies

    def _replace(self) -> None:
        if self._handover is None:  # it never started, has said why, and another would fare no better
            self._exit(1)
        self._child.stop()
        with self._writing:
            bodies = [body for kept in self._kept.values() for body in kept] + [*self._unfinished.values()]
            handover, self._handover = self._handover, None
            self._count, self._unfinished, self._kept = 0, {}, {}
            self._child = Child.another()
            self._brief(handover, bodies)

    def _brief(self, handover: Any, bodies: list[bytes]) -> None:
        self._child.write(marshal.dumps(handover))
        for body in bodies:
            self._give(body)

    def _exit(self, status: int) -> NoReturn:
        self._child.kill()
        os._exit(status)
