"""Takes in changes on disk. Most of them, as to a log or a swap file, matter to nothing."""

from __future__ import annotations

import os

from analysis.project.files import SOURCE_EXTENSIONS, TYPINGS_EXTENSIONS
from analysis.project.packages import Package
from analysis.project.settings import SETTINGS_FILE
from analysis.workspace.project import Project


def take_in(project: Project, paths: list[str]) -> list[str] | None:
    """The files whose text or imports have changed, or None if the project must be reloaded.

    Each path is a file or a folder that was created, written or deleted.
    """
    if any(_is_far_reaching(project, path) for path in paths):
        return None
    doubtful = [path for path in paths if not _is_listed_file(project, path)]
    moved = [path for package in _packages_to_list(project, doubtful) for path in package.list_again()]
    if any(path.endswith(TYPINGS_EXTENSIONS) for path in moved):
        return None
    importers = project.resolver.resolve_again(doubtful)
    if importers and not project.type_imports.hold(project.target_of_type_import):
        return None
    if moved or importers:
        project.sources.revision += 1
    closed = [path for path in dict.fromkeys(paths + moved) if path not in project.sources.open]
    rewritten = [path for path in closed if project.sources.reread(path)]
    return list(dict.fromkeys(moved + importers + rewritten))


def _is_far_reaching(project: Project, path: str) -> bool:
    """Settings and typings are, and so is a folder from which anything was read."""
    if path.endswith(TYPINGS_EXTENSIONS) or os.path.basename(path) == SETTINGS_FILE:
        return True
    if project.packages.rest_on(path) or project.typings_digests.rest_on(path):
        return True
    return not os.path.isfile(path) and project.resolver.has_searched(path)


def _is_listed_file(project: Project, path: str) -> bool:
    """A source that was there before, and still is."""
    return (
        path.endswith(SOURCE_EXTENSIONS)
        and os.path.isfile(path)
        and project.packages.of(path).has_listed(path)
    )


def _packages_to_list(project: Project, paths: list[str]) -> set[Package]:
    possible = [path for path in paths if path.endswith(SOURCE_EXTENSIONS) or not os.path.isfile(path)]
    return {project.packages.of(path) for path in possible}
