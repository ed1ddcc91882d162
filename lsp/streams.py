"""LSP's framing of messages. pygls's own reader drops a malformed message without an answer."""

import os
import re
import sys
from collections.abc import Iterator
from typing import BinaryIO

# Not anchored: after a message whose length was wrong, the next header follows its remains.
_LENGTH = re.compile(rb"content-length:\s*(\d{1,9})\s*$", re.I)


def take_standard_streams() -> tuple[BinaryIO, BinaryIO]:
    """The editor's pipes. Whatever else prints, here or in a worker, goes to standard error."""
    incoming = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    outgoing = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return incoming, outgoing


def read_bodies(stream: BinaryIO) -> Iterator[bytes]:
    """Each message's body, until the stream ends."""
    length: int | None = None
    for line in stream:
        if header := _LENGTH.search(line):
            length = int(header[1])
        elif length is not None and not line.strip():
            body = stream.read(length)
            if len(body) < length:
                return
            yield body
            length = None
