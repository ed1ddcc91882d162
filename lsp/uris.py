"""Converts between URIs and the analysis's paths. What is not a file keeps its URI as its path."""

import os
from pathlib import Path
from urllib.parse import unquote

from pygls.uris import RE_DRIVE_LETTER_PATH


def to_path(uri: str, is_windows: bool = os.name == "nt") -> str:
    """Every spelling of one file, such as `/C:/` and VS Code's `/c%3A/`, gives the same path."""
    scheme, _, rest = uri.partition(":")
    if scheme.lower() != "file":
        return uri
    # Not urlparse: some editors leave `#` and `?` in a file's name as they are.
    path = unquote(rest, errors="surrogateescape").removeprefix("//localhost/")
    if not path.startswith("//") or path.startswith("///"):
        path = "/" + path.lstrip("/")
    path = path.rstrip("/") or "/"
    if not is_windows:
        return path
    if RE_DRIVE_LETTER_PATH.match(path):
        path = f"{path[1].lower()}:{path[3:] or '/'}"
    return path.replace("/", "\\")


def to_uri(path: str) -> str:
    return Path(path).as_uri() if os.path.isabs(path) else path
