"""Sees through symbolic links, so that a file has one path however it is reached."""

import os

from analysis.project.disk.paths import below, is_within, joined


class Links:
    def __init__(self) -> None:
        self._real_folders: dict[str, str] = {}
        self._is_link: dict[str, bool] = {}

    def is_link(self, path: str) -> bool:
        if path not in self._is_link:
            self._is_link[path] = os.path.islink(path)
        return self._is_link[path]

    def real_folder(self, folder: str) -> str:
        if folder not in self._real_folders:
            self._real_folders[folder] = os.path.realpath(folder)
        return self._real_folders[folder]

    def real_file(self, path: str) -> str:
        folder, name = os.path.split(path)
        return os.path.realpath(path) if self.is_link(path) else os.path.join(self.real_folder(folder), name)

    def respelt(self, real: str, folders: list[str]) -> str:
        """The path by way of the first of these folders that holds it."""
        for folder in folders:
            if is_within(real, self.real_folder(folder)):
                return joined(folder, below(real, self.real_folder(folder)))
        return real
