"""Files' results in the cache, each with its facts. The command and the editor share them."""

from __future__ import annotations

import json
import os

from analysis.incremental.fingerprints import digest
from analysis.project.cache import Cache
from analysis.workspace import records
from analysis.workspace.checking import INTERNAL_ERROR, Checked
from analysis.workspace.facts import Facts
from analysis.workspace.project import Project
from analysis.workspace.sources import Source


class StoredResults:
    """Good for as long as the project's settings and manifests stay as they are."""

    def __init__(self, project: Project, cache: Cache) -> None:
        self._project = project
        self._cache = cache
        self._folder_keys: dict[str, str] = {}

    def recall(self, source: Source) -> Checked | None:
        """If the cache has a result for this text, and its facts still hold."""
        entry = self._cache.get(self._key(source))
        if not isinstance(entry, dict):
            return None
        answers = {tuple(question): answer for question, answer in entry["facts"]}
        renewed = Facts(self._project, source.path).renewed(answers)
        if renewed is None:
            return None
        checked = Checked(source.digest(), records.decode(entry["diagnostics"], with_all_fixes=True), renewed)
        if renewed != answers:  # or each run would parse an edited import again, to get its fingerprint
            self.store(source, checked)
        return checked

    def store(self, source: Source, checked: Checked) -> None:
        if all(each.code != INTERNAL_ERROR for each in checked.diagnostics):
            entry = {"diagnostics": records.encode(checked.diagnostics), "facts": list(checked.facts.items())}
            self._cache.put(self._key(source), entry)

    def _key(self, source: Source) -> str:
        """All that a result depends on beside its facts."""
        project, path = self._project, source.path
        is_left_out = project.settings.for_file(path).excludes(path) or project.packages.of(path).ignores(
            path
        )
        return f"{path}\n{source.digest()}\n{is_left_out}\n{self._folder_key(path)}"

    def _folder_key(self, path: str) -> str:
        """What is the same for all the files in a folder."""
        project, folder = self._project, os.path.dirname(path)
        if folder not in self._folder_keys:
            package = project.packages.of(path)
            supplied = [[sorted(lint.globals), sorted(lint.envs)] for lint in package.lint_settings(folder)]
            manifests = [each.manifest for each in package.with_outer()]
            settings, ambient = project.settings.for_file(path).fingerprint, project.ambient_digest(path)
            parts = [package.root, package.check_js, supplied, manifests, settings, ambient]
            self._folder_keys[folder] = digest(json.dumps(parts))
        return self._folder_keys[folder]
