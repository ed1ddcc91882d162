"""Where an AMD loader such as RequireJS looks for a module's id."""

from __future__ import annotations

import os
from typing import Final

from analysis.project.disk.paths import joined, upwards
from analysis.project.settings.aliases import Alias
from analysis.project.settings.configuration import Configuration, last_name
from analysis.syntax import tree

_FILES: Final = ("require.config.js", "require-config.js", "config.js", "main.js", "app.js", "common.js")


def configuration_files(folder: str) -> list[str]:
    return [os.path.join(folder, name) for name in _FILES]


def configured_in(path: str) -> list[Alias]:
    """The `paths` of `require.config({ baseUrl, paths })`, and the base as an alias without a name."""
    configuration = Configuration(path, os.path.dirname(path), ".config(")
    aliases: list[Alias] = []
    for node in configuration.nodes:
        if isinstance(node, tree.Call) and node.arguments and _is_config(node.callee):
            options = configuration.entries(node.arguments[0])
            base = _base(os.path.dirname(path), configuration.string(options.get("baseUrl")))
            aliases.append(Alias("", base))
            for name, targets in (
                configuration.entries(options["paths"]) if "paths" in options else {}
            ).items():
                places = [configuration.string(each) for each in configuration.items(targets)]
                aliases += [Alias(name, joined(base, place)) for place in places if place]
    return aliases


def _is_config(callee: tree.Expression) -> bool:
    is_config = isinstance(callee, tree.Member) and callee.name == "config"
    return (
        is_config and isinstance(callee, tree.Member) and last_name(callee.target) in ("require", "requirejs")
    )


def _base(folder: str, written: str) -> str:
    """A `baseUrl` starts at the page, which is in the script's folder or in one above it."""
    bases = [joined(start, written.lstrip("/")) for start in upwards(folder)]
    return next((base for base in bases if os.path.isdir(base)), folder)
