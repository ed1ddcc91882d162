"""The globals and environments that a folder's ESLint or JSHint configuration names."""

import os
import re
from typing import Any, Final

from analysis.base.patterns import lazy_pattern
from analysis.project.disk.jsonc import as_object, as_strings, read_object
from analysis.project.disk.reading import Unreadable, read_source

LINT_FILES: Final[tuple[str, ...]] = (
    ".eslintrc",
    ".eslintrc.json",
    ".eslintrc.yml",
    ".eslintrc.yaml",
    ".jshintrc",
)
_YAML_SECTION: Final = lazy_pattern(r"^( *+)(env|globals): *+\r?\n((?:\1 .*+\n?)++)", re.M)
_YAML_ENTRY: Final = lazy_pattern(r"""^ ++["']?([\w$/-]++)["']?: *+["']?(\w+)""", re.M)
_MANIFEST_KEYS: Final = ("eslintConfig", "jshintConfig", "standard", "semistandard", "standardx", "xo")


class LintSettings:
    def __init__(self, folder: str, manifest: dict[str, Any]) -> None:
        self.globals: set[str] = set()
        self.envs: set[str] = set()
        for name in LINT_FILES:
            path = os.path.join(folder, name)
            self._add(read_object(path) or _read_yaml(path), name.startswith(".jshint"))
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


def _read_yaml(path: str) -> dict[str, Any]:
    """Only `env:` and `globals:`, with an entry on each line below them."""
    try:
        text = read_source(path)
    except Unreadable:
        return {}
    config: dict[str, Any] = {}
    for _, section, entries in _YAML_SECTION.findall(text):
        for name, value in _YAML_ENTRY.findall(entries):
            config.setdefault(section, {})[name] = True if value == "true" else value
    return config
