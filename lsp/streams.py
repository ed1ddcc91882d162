"""LSP's framing of messages. pygls's own reader drops a malformed message without an answer."""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False  # the supervisor does without `typing`, which is large
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import IO

_MOST_DIGITS = 9


def take_standard_streams() -> tuple[IO[bytes], IO[bytes]]:
    """The editor's pipes. Whatever else prints, here or in a worker, goes to standard error."""
    incoming = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return incoming, outgoing


def framed(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def read_bodies(stream: IO[bytes]) -> Iterator[bytes]:
    """Each message's body, until the stream ends."""
    length: int | None = None
    for line in stream:
        # Anywhere in the line: after a message whose length was wrong, the next header follows its remains.
        _, header, value = line.lower().strip().rpartition(b"content-length:")
        if header and value.lstrip().isdigit() and len(value.lstrip()) <= _MOST_DIGITS:
            length = int(value)
        elif length is not None and not line.strip():
            body = stream.read(length)
            if len(body) < length:
                return
            yield body
            length = None
