"""What the resolver has found on disk, so that a change that it would not see can be passed over.

It goes by the names of files and folders, as a link lets one be reached by several paths.
"""

import os
from typing import Final

from analysis.project.disk.files import entries_of
from analysis.project.disk.paths import joined, upwards
from analysis.project.disk.snapshot import Snapshot

_INSTALLED: Final = f"{os.sep}node_modules{os.sep}"


class Searches:
    def __init__(self, snapshot: Snapshot) -> None:
        self._snapshot = snapshot
        self._folders: set[str] = set()
        self._folder_names: set[str] = set()
        self._was_file: dict[str, dict[str, bool]] = {}  # by name, then by path
        self._surveys: dict[str, set[str]] = {}  # what was in each folder that advice came from

    def is_file(self, path: str) -> bool:
        folder, _, name = path.rpartition(os.sep)
        self._enter(folder)
        found = os.path.isfile(path)
        self._was_file.setdefault(name, {}).setdefault(path, found)
        return found

    def is_folder(self, path: str) -> bool:
        self._enter(path)
        return os.path.isdir(path)

    def note_failure(self, path: str) -> None:
        """The advice on a path that is not there comes from the nearest folder that is."""
        folders = [folder for folder in upwards(os.path.dirname(path)) if os.path.isdir(folder)]
        for real in [os.path.realpath(folder) for folder in folders[:1]]:
            if real not in self._surveys:
                self._snapshot.add_folder(real)
                self._surveys[real] = {entry.name for entry in entries_of(real)}

    def forget_findings(self) -> None:
        """Before all is searched for again."""
        self._was_file.clear()
        self._surveys.clear()

    def may_have_entered(self, folder: str) -> bool:
        return os.path.basename(folder) in self._folder_names

    def may_be_outdated_by(self, changed: str) -> bool:
        """The folders above the path may be new as well, though nobody has said so."""
        if os.path.islink(changed) or os.path.isdir(changed):  # a dangling link may now lead somewhere
            return True
        folder, name = os.path.split(changed)
        package = changed.rpartition(_INSTALLED)[2].partition(os.sep)[0] if _INSTALLED in changed else None
        return (
            package in self._folder_names
            or any(os.path.isfile(path) != was for path, was in self._was_file.get(name, {}).items())
            or any(self._outdates_survey(each) for each in upwards(joined(os.path.realpath(folder), name)))
        )

    def _enter(self, folder: str) -> None:
        if folder not in self._folders:
            self._folders.add(folder)
            self._snapshot.add_folder(folder)
            self._folder_names.update(folder.split(os.sep))

    def _outdates_survey(self, path: str) -> bool:
        folder, name = os.path.split(path)
        names = self._surveys.get(folder)
        return names is not None and name != "" and not (name in names and os.path.lexists(path))
