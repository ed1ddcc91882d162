"""Where the resolver has looked, so that a change elsewhere on disk can be passed over.

It goes by names, not by whole paths, as a link lets one file be reached by several.
"""

import os
from typing import Final

from analysis.project.files import entries_of
from analysis.project.paths import joined, upwards

_INSTALLED: Final = f"{os.sep}node_modules{os.sep}"


class Searches:
    def __init__(self) -> None:
        self._folders: set[str] = set()
        self._folder_names: set[str] = set()
        self._file_names: set[str] = set()
        self._surveys: dict[str, set[str]] = {}  # what was in each folder that advice came from

    def add(self, path: str) -> None:
        folder, _, name = path.rpartition(os.sep)
        self._file_names.add(name)
        if folder not in self._folders:
            self._folders.add(folder)
            self._folder_names.update(folder.split(os.sep))

    def add_failure(self, path: str) -> None:
        """The advice on a path that is not there comes from the nearest folder that is."""
        self.add(path)
        folders = [folder for folder in upwards(os.path.dirname(path)) if os.path.isdir(folder)]
        for real in [os.path.realpath(folder) for folder in folders[:1]]:
            if real not in self._surveys:
                self._surveys[real] = {entry.name for entry in entries_of(real)}

    def forget_failures(self) -> None:
        self._surveys.clear()

    def may_have_entered(self, folder: str) -> bool:
        return os.path.basename(folder) in self._folder_names

    def may_have_seen(self, path: str) -> bool:
        """The folders above the path may be new as well, though nobody has said so."""
        folder, name = os.path.split(path)
        package = path.rpartition(_INSTALLED)[2].partition(os.sep)[0] if _INSTALLED in path else None
        return (
            name in self._file_names
            or package in self._folder_names
            or os.path.isdir(path)  # a dangling link may have been waiting for it
            or any(self._outdates_survey(each) for each in upwards(joined(os.path.realpath(folder), name)))
        )

    def _outdates_survey(self, path: str) -> bool:
        folder, name = os.path.split(path)
        names = self._surveys.get(folder)
        return names is not None and name != "" and not (name in names and os.path.lexists(path))
