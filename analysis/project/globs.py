"""Patterns in the notation of .gitignore."""

import re
import warnings
from typing import Final

from analysis.project.paths import below

# Git reads such a run as two stars. As a regular expression, each more would multiply the time of a match.
_STARS: Final = re.compile(r"(?<!\\)\*{3,}")


class Globs:
    """Patterns that are relative to one folder."""

    def __init__(self, folder: str, patterns: list[str]) -> None:
        from pathspec import GitIgnoreSpec  # slow to import, and many runs have no patterns

        self.folder = folder
        self.invalid: list[str] = []
        self._spec = GitIgnoreSpec([])
        for pattern in patterns:
            try:
                # Python warns of `[[` in the regular expression that a pattern becomes.
                with warnings.catch_warnings(action="ignore", category=FutureWarning):
                    self._spec += GitIgnoreSpec.from_lines([_STARS.sub("**", pattern)])
            except (ValueError, re.error):
                self.invalid.append(pattern)

    def verdict(self, path: str, is_folder: bool = False) -> bool | None:
        """True if a pattern matches, False if a `!` pattern takes that back, None if none applies."""
        return self._spec.check_file(below(path, self.folder) + ("/" if is_folder else "")).include
