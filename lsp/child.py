"""The server's process, as its supervisor starts and stops it."""

from __future__ import annotations

import gc
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import IO, NoReturn

_IS_CHILD = "WEIR_SUPERVISED"
_SIGKILL = 9  # importing `signal` would bring in `enum`


class Child:
    def __init__(self, pid: int, pipes: tuple[IO[bytes], IO[bytes]], wait: Callable[[], object]) -> None:
        self._pid = pid
        self._input, self.output = pipes
        self._wait = wait

    @staticmethod
    def first(*editors_pipes: IO[bytes]) -> Child:
        """A fork need not start Python again. It is safe while this process has one thread and no library."""
        if sys.platform != "win32":
            (their_input, our_input), (our_output, their_output) = os.pipe(), os.pipe()
            pid = os.fork()
            for descriptor in (their_input, their_output) if pid else (our_input, our_output):
                os.close(descriptor)
            if pid == 0:
                for pipe in editors_pipes:
                    pipe.close()
                _serve(os.fdopen(their_input, "rb"), os.fdopen(their_output, "wb"))
            pipes = os.fdopen(our_input, "wb"), os.fdopen(our_output, "rb")
            return Child(pid, pipes, lambda: os.waitpid(pid, 0))
        return Child.another()

    @staticmethod
    def another() -> Child:
        """Runs the command that started this process."""
        import subprocess

        process = subprocess.Popen(
            [sys.executable, *(sys.argv if hasattr(sys, "frozen") else sys.orig_argv)[1:]],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=sys.stderr,
            env={**os.environ, _IS_CHILD: "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        assert process.stdin
        assert process.stdout
        return Child(process.pid, (process.stdin, process.stdout), process.wait)

    def write(self, data: bytes) -> None:
        try:
            self._input.write(data)
            self._input.flush()
        except OSError:
            pass  # its death shows in its output

    def kill(self) -> None:
        try:
            if self._pid:
                os.kill(self._pid, _SIGKILL)
        except OSError:
            pass  # it is dead already

    def stop(self) -> None:
        self.kill()
        self._pid = 0  # the system may give it to another process
        self._wait()
        self.output.close()


def run_if_child(incoming: IO[bytes], outgoing: IO[bytes]) -> None:
    if os.environ.pop(_IS_CHILD, None):
        _serve(incoming, outgoing)


def _serve(incoming: IO[bytes], outgoing: IO[bytes]) -> NoReturn:
    gc.disable()  # imports make no garbage, and from then on the workspace decides when to collect
    from lsp.lazy_imports import import_protocol

    import_protocol()
    from lsp.server import serve

    gc.freeze()
    serve(incoming, outgoing)
