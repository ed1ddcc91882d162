"""The typings that Weir ships for popular packages which have none, and the projects that they fit.

They come in sets, each laid out like a node_modules, so that `@types/passport` has the `express` of the
project's major version beside it. typings/packages.json lists each set's packages with the major versions
that it fits. A package with no versions goes with the first of its set.
"""

import os
from functools import cache
from typing import Final

import analysis
from analysis.base.patterns import lazy_pattern
from analysis.project.disk.jsonc import as_string, read_object
from analysis.project.disk.paths import below, is_within, joined
from analysis.project.packages import Package
from analysis.project.resolution.lookup import Lookup

FOLDER: Final[str] = os.path.realpath(os.path.join(analysis.__path__[0], "_typings", "packages"))
_VERSION: Final = lazy_pattern(r"(?:^|\|\|)\s*(?:[~^=v]|>=)*\s*(\d{1,9})\b")


def set_around(real_path: str) -> str:
    """The folder of the set that a file is in, or nothing."""
    return joined(FOLDER, below(real_path, FOLDER).partition("/")[0]) if is_within(real_path, FOLDER) else ""


def has_code(name: str) -> bool:
    return any(members.get(name) for members in _sets().values())


class BundledTypings:
    """As seen from one folder of a package."""

    def __init__(self, package: Package, folder: str, lookup: Lookup) -> None:
        self._package = package
        self._folder = folder
        self._lookup = lookup

    def of(self, name: str) -> str:
        """The folder of the typings that fit the package of this name, or nothing."""
        fitting = [key for key, members in _sets().items() if name in members and self._fits(name, members)]
        whole = [key for key in fitting if self._fits(next(iter(_sets()[key])), _sets()[key])]
        return joined(FOLDER, f"{(whole or fitting)[-1]}/@types/{name}") if fitting else ""

    def of_script(self, name: str) -> str:
        """Likewise for one that a page loads, whose version may be written nowhere: the oldest typings."""
        fitting = [key for key, members in _sets().items() if name in members]
        return self.of(name) or joined(FOLDER, f"{fitting[0]}/@types/{name}")

    def _fits(self, name: str, members: dict[str, list[int]]) -> bool:
        name = name if members[name] else next(iter(members))
        return self._major(name) in members[name]

    def _major(self, name: str) -> int:
        """Of the installed version, or else the highest that package.json names. -1 if there is none."""
        manifest = self._lookup.manifest_of_installed(name, self._folder)
        if manifest is None:
            written = next(
                (each.range_of(name) for each in self._package.with_outer() if each.range_of(name)), ""
            )
        else:  # under the alias `react`, it may be Preact
            written = as_string(manifest.get("version")) if manifest.get("name") == name else ""
        return max([int(major) for major in _VERSION.findall(written)], default=-1)


@cache
def _sets() -> dict[str, dict[str, list[int]]]:
    return read_object(FOLDER + ".json")
