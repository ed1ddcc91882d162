"""Questions about the spelling of paths. An unsaved file's path is a URI, which has no folder."""

import os
from functools import lru_cache


@lru_cache(maxsize=1024)  # nearly every question about a file starts here
def folder_of(path: str) -> str:
    return os.path.dirname(path) if os.path.isabs(path) else ""


def upwards(folder: str) -> list[str]:
    """The folder and all that hold it, innermost first."""
    folders: list[str] = []
    while folder and (not folders or folder != folders[-1]):
        folders.append(folder)
        folder = os.path.dirname(folder)
    return folders


def is_within(path: str, folder: str) -> bool:
    return path == folder or path.startswith(_opening(folder))


def below(path: str, folder: str) -> str:
    """The part of a path that lies within the folder, with forward slashes."""
    return path[len(_opening(folder)) :].replace(os.sep, "/")


def joined(folder: str, relative: str) -> str:
    return os.path.normpath(os.path.join(folder, relative))


def in_node_modules(path: str) -> bool:
    return "node_modules" in path.split(os.sep)


def _opening(folder: str) -> str:
    """What the paths within the folder start with."""
    return folder if not folder or folder.endswith(os.sep) else folder + os.sep
