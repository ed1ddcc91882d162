"""The globals and environments that a folder's ESLint or JSHint configuration names."""

import os
from typing import Any, Final

from analysis.project.jsonc import as_object, as_strings, read_object

LINT_FILES: Final[tuple[str, ...]] = (".eslintrc", ".eslintrc.json", ".jshintrc")
_MANIFEST_KEYS: Final = ("eslintConfig", "jshintConfig", "standard", "semistandard", "standardx", "xo")


class LintSettings:
    def __init__(self, folder: str, manifest: dict[str, Any]) -> None:
        self.globals: set[str] = set()
        self.envs: set[str] = set()
        for name in LINT_FILES:
            self._add(read_object(os.path.join(folder, name)), name.startswith(".jshint"))
        for key in _MANIFEST_KEYS:
            self._add(as_object(manifest.get(key)), key.startswith("jshint"))

    def _add(self, config: dict[str, Any], is_jshint: bool) -> None:
        if is_jshint:  # its environments are options like any other
            self.envs.update(_switched_on(config))
        # An override counts for all files: a missed alarm costs less than a false one.
        overrides = config.get("overrides")
        for section in [config] + (overrides if isinstance(overrides, list) else []):
            for key, value in as_object(section).items():
                if key in ("globals", "global", "predef"):
                    self.globals.update(as_strings(value))
                    self.globals.update([name for name, use in as_object(value).items() if use != "off"])
                elif key in ("env", "envs"):
                    self.envs.update(as_strings(value) + _switched_on(as_object(value)))


def _switched_on(options: dict[str, Any]) -> list[str]:
    return [name for name, value in options.items() if value is True]
