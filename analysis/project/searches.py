"""Where the resolver has looked, so that a change elsewhere on disk can be passed over.

It goes by names, not by whole paths, as a link lets one file be reached by several.
"""

import os

from analysis.project.paths import upwards


class Searches:
    def __init__(self) -> None:
        self._folders: set[str] = set()
        self._folder_names: set[str] = set()
        self._file_names: set[str] = set()
        self._surveyed: set[str] = set()  # real paths of folders in which any name may be the one meant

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
        self._surveyed.update([os.path.realpath(folder) for folder in folders[:1]])

    def may_have_entered(self, folder: str) -> bool:
        return os.path.basename(folder) in self._folder_names

    def may_have_seen(self, path: str) -> bool:
        folder, name = os.path.split(path)
        # A new folder may be what a dangling link was waiting for.
        return name in self._file_names or os.path.realpath(folder) in self._surveyed or os.path.isdir(path)
