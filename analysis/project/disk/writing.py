"""Writes a user's files. Each is replaced whole or left as it was."""

import os
import stat
from collections.abc import Sequence
from contextlib import suppress
from typing import Final

from analysis.base.answers import CannotRun, Edit
from analysis.base.patterns import lazy_pattern
from analysis.project.disk.reading import Unreadable, decode, encoding_of, read_bytes

_BARE_LINE_FEED: Final = lazy_pattern(r"(?<!\r)\n")


def apply_edits(text: str, edits: Sequence[Edit]) -> str:
    """The edits may not overlap. Insertions at one offset keep their order."""
    pieces: list[str] = []
    done = 0
    for edit in sorted(edits, key=lambda each: (each.span.start, each.span.end)):
        if edit.span.start < done:
            raise ValueError("The edits overlap.")
        pieces += [text[done : edit.span.start], edit.text]
        done = edit.span.end
    return "".join(pieces) + text[done:]


def edit_source(path: str, text: str, edits: Sequence[Edit]) -> None:
    """Applies edits that were made for `text`. The file keeps its encoding, its mark and its line ends.

    Raises CannotRun if the file no longer has that text, or can't take the new one.
    """
    try:
        data = read_bytes(path)
    except Unreadable as error:
        raise _refusal(path, str(error)[:1].lower() + str(error)[1:-1]) from None
    if decode(data) != text:
        raise _refusal(path, "it has changed since Weir read it")
    if "\r" in text and not _BARE_LINE_FEED.search(text):
        line_end = "\r\n" if "\r\n" in text else "\r"
        edits = [Edit(each.span, _BARE_LINE_FEED.sub(line_end, each.text)) for each in edits]
    mark, encoding = encoding_of(data)
    # The five bytes that cp1252 lacks are common in Shift JIS, and must come back as they were.
    errors = "surrogateescape" if encoding == "cp1252" else "strict"
    try:
        edited = apply_edits(data[len(mark) :].decode(encoding, errors), edits).encode(encoding, errors)
    except UnicodeError:
        raise _refusal(path, f"some of its text would be lost in its encoding, {encoding}") from None
    write_file(path, mark + edited)


def write_file(path: str, data: bytes) -> None:
    """Creates or replaces a file, and any folders above it. A link stays a link. Raises CannotRun."""
    try:
        real = os.path.realpath(path)
        old = os.stat(real) if os.path.lexists(real) else None
        if old is not None and not stat.S_ISREG(old.st_mode):
            raise _refusal(path, "it is not a regular file")
        # A rename would replace a read-only file without complaint.
        if old is not None and not (old.st_mode & 0o222 and os.access(real, os.W_OK)):
            raise _refusal(path, "it is read-only")
        os.makedirs(os.path.dirname(real), exist_ok=True)
        _replace(real, data, old)
    except OSError as error:
        raise _refusal(path, (error.strerror or str(error)).lower()) from None


def _replace(path: str, data: bytes, old: os.stat_result | None) -> None:
    temporary = os.path.join(os.path.dirname(path), f".weir-{os.urandom(6).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if old is not None:
                if hasattr(os, "chown"):
                    with suppress(OSError):  # only root may give a file away, as in a container
                        os.chown(temporary, old.st_uid, old.st_gid)
                os.chmod(temporary, stat.S_IMODE(old.st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, path)
    finally:
        with suppress(OSError):
            os.remove(temporary)


def _refusal(path: str, reason: str) -> CannotRun:
    return CannotRun(f"'{path}' cannot be written: {reason}.")
