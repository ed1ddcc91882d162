"""Takes in changes on disk. Most of them, as to a log or a swap file, matter to nothing."""

from __future__ import annotations

import os

from analysis.project.disk.files import (
    CHECKED_EXTENSIONS,
    TYPINGS_EXTENSIONS,
    is_typescript,
)
from analysis.project.settings.weir_json import SETTINGS_FILE
from analysis.workspace.outside import READ_FOR_GLOBALS
from analysis.workspace.project import Project


def take_in(project: Project, paths: list[str]) -> list[str] | None:
    """The files whose text or imports have changed, or None if the project must be reloaded.

    Each path is a file or a folder that was created, written or deleted.
    """
    if any(_is_far_reaching(project, path) for path in paths):
        return None
    packages = {project.packages.of(path) for path in paths if _may_change_listing(project, path)}
    moved = [path for package in packages for path in package.list_again()]
    if any(path.endswith(TYPINGS_EXTENSIONS) for path in moved):
        return None
    importers = project.resolver.resolve_again(paths)
    may_redirect = len(importers) > 0 or any(is_typescript(path) for path in paths)
    if may_redirect and not project.type_imports.hold(project.target_of_type_import):
        return None
    has_new_pages = any(_may_change_pages(path) for path in paths) and (
        project.outside.forget() | project.loadings.forget()
    )
    if moved or importers or has_new_pages:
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


def _may_change_listing(project: Project, path: str) -> bool:
    if not os.path.isfile(path):
        return True
    return path.endswith(CHECKED_EXTENSIONS) and not project.packages.of(path).has(path)


def _may_change_pages(path: str) -> bool:
    """What is no file may be a folder of them, or have been one."""
    return path.endswith(READ_FOR_GLOBALS) or not os.path.isfile(path)
