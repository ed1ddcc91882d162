"""The state of the files and folders that were looked at, to find the changes that no editor reports."""

from __future__ import annotations

import os
from typing import Final

from analysis.project.disk.files import CHECKED_EXTENSIONS, TYPED_EXTENSIONS, entries_of

Stamp = tuple[int, int, int]

_READ: Final = CHECKED_EXTENSIONS + TYPED_EXTENSIONS + (".json",)
_ABSENT: Final[Stamp] = (0, 0, -1)
_PRESENT: Final[Stamp] = (0, 0, 0)  # for a folder, or a file whose content does not matter


class Snapshot:
    def __init__(self) -> None:
        self.is_kept = False  # a single check has no use for it
        self._files: dict[str, Stamp] = {}
        self._folders: dict[str, dict[str, Stamp]] = {}

    def add_files(self, paths: list[str]) -> None:
        """They need not exist."""
        for path in paths if self.is_kept else []:
            if path not in self._files:
                self._files[path] = _stamp(path)

    def add_folder(self, folder: str) -> None:
        """With the files directly in it. It need not exist."""
        if self.is_kept and folder not in self._folders:
            self._folders[folder] = _stamps_in(folder)

    def update(self) -> list[str]:
        """The paths that were created, written or deleted since they were added or last updated."""
        files = {path: _stamp(path) for path in self._files}
        folders = {folder: _stamps_in(folder) for folder in self._folders}
        changed = _differing(self._files, files)
        for folder, stamps in folders.items():
            changed += _differing(self._folders[folder], stamps)
        self._files, self._folders = files, folders
        return sorted(set(changed))

    def clear(self) -> None:
        self._files.clear()
        self._folders.clear()


def _stamp(path: str) -> Stamp:
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return _ABSENT
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size


def _stamps_in(folder: str) -> dict[str, Stamp]:
    paths = [entry.path for entry in entries_of(folder) if entry.name != ".git"]
    stamps = {path: _stamp(path) if path.endswith(_READ) else _PRESENT for path in paths}
    if stamps:
        stamps[folder] = _PRESENT
    return stamps


def _differing(before: dict[str, Stamp], after: dict[str, Stamp]) -> list[str]:
    if before == after:
        return []
    return [path for path in before | after if before.get(path) != after.get(path)]
