"""Keeps JSON values between runs. A cache that fails only makes Weir slower, so failures are silent."""

import hashlib
import json
import os
import sys
import time
from contextlib import suppress
from functools import cache
from typing import Final

from analysis.base.build_info import VERSION, is_compiled
from analysis.base.patterns import lazy_pattern
from analysis.project.disk.files import entries_of

MAX_BYTES: Final = 256 * 1024 * 1024  # room for several workspaces of a million lines
_TRIM_INTERVAL_S: Final = 3600  # listing a full cache takes longer than a check of one file
_BLOCK: Final = 4096  # the least that a file takes on disk
_DIGEST_SIZE: Final = 20
_OUR_FILE: Final = lazy_pattern(r"[0-9a-f]{40}(?:\.[0-9a-f]+\.tmp)?")


def cache_folder() -> str:
    if os.environ.get("WEIR_CACHE_DIR"):
        return os.path.abspath(os.environ["WEIR_CACHE_DIR"])
    variable, default = {
        "win32": ("LOCALAPPDATA", "~/AppData/Local"),
        "darwin": ("XDG_CACHE_HOME", "~/Library/Caches"),
    }.get(sys.platform, ("XDG_CACHE_HOME", "~/.cache"))
    base = os.environ.get(variable, "")
    return os.path.join(base if os.path.isabs(base) else os.path.expanduser(default), "weir")


def write_atomically(path: str, data: bytes) -> bool:
    """Whether it worked. A reader sees the old file or the new one, never a part."""
    temporary = f"{path}.{os.urandom(6).hex()}.tmp"
    try:
        os.makedirs(os.path.dirname(path), mode=0o700, exist_ok=True)
        with open(temporary, "xb") as file:
            file.write(data)
        os.replace(temporary, path)
    except OSError:
        with suppress(OSError):
            os.remove(temporary)
        return False
    return True


class Cache:
    """One file an entry: a checksum, then JSON. No build of Weir sees another's entries."""

    def __init__(self, folder: str | None = None) -> None:
        self._folder = os.path.join(folder or cache_folder(), "entries")
        self._build = _build()

    def get(self, key: str) -> object | None:
        name = self._name(key)
        path = os.path.join(self._folder, name)
        try:
            with open(path, "rb") as file:
                checksum, payload = file.read(_DIGEST_SIZE), file.read()
            if checksum != _digest(name.encode() + payload):
                return None
            value: object = json.loads(payload)
        except (OSError, ValueError):
            return None
        with suppress(OSError):
            os.utime(path)  # so that trimming spares it
        return value

    def put(self, key: str, value: object) -> None:
        name = self._name(key)
        payload = json.dumps(value, separators=(",", ":")).encode()
        write_atomically(os.path.join(self._folder, name), _digest(name.encode() + payload) + payload)

    def trim_if_due(self) -> None:
        marker = os.path.join(self._folder, "trimmed")
        with suppress(OSError):
            if 0 <= time.time() - os.path.getmtime(marker) < _TRIM_INTERVAL_S:
                return
        write_atomically(marker, b"")
        self.trim()

    def trim(self, max_bytes: int = MAX_BYTES) -> None:
        """Removes the entries that were used longest ago, whichever build wrote them."""
        entries: list[tuple[int, int, str]] = []
        for entry in entries_of(self._folder):
            if _OUR_FILE.fullmatch(entry.name):
                with suppress(OSError):
                    status = entry.stat()
                    entries.append((status.st_mtime_ns, max(status.st_size, _BLOCK), entry.path))
        kept = 0
        for _, size, path in sorted(entries, reverse=True):
            kept += size
            if kept > max_bytes:
                with suppress(OSError):
                    os.remove(path)

    def _name(self, key: str) -> str:
        return _digest(self._build + key.encode("utf-8", "surrogatepass")).hex()


def _digest(data: bytes) -> bytes:
    return hashlib.blake2b(data, digest_size=_DIGEST_SIZE).digest()


@cache
def _build() -> bytes:
    """Changes with any file of the analysis, so with each version and each edit of a checkout."""
    stamps = [VERSION]
    pending = list(sys.modules["analysis"].__path__)
    while pending:
        for entry in entries_of(pending.pop()):
            if entry.is_file():
                stamps.append(f"{entry.path} {entry.stat().st_size} {entry.stat().st_mtime_ns}")
            elif is_compiled():  # all is in one library, at the top
                continue
            elif entry.name not in ("__pycache__", "packages"):  # results hold hashes of packages' typings
                pending.append(entry.path)
    return _digest(ascii(sorted(stamps)).encode())
