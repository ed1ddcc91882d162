"""The globals and the named modules that a set of declaration files add up to."""

from __future__ import annotations

from analysis.declarations.binding.sources import Source
from analysis.declarations.binding.spaces import Block, Globals, Space
from analysis.declarations.model import Namespace
from analysis.declarations.parsing.outline import Outline, namespace_around


class Augmentation:
    """A `declare module` by which one of a package's files adds to another, as lodash's do to its index."""

    def __init__(self, specifier: str, outline: Outline, source: Source, file: Namespace) -> None:
        self.source = source
        self.specifier = specifier
        self.outline = outline
        self.file = file

    def apply(self, module: Space) -> None:
        outline = self.outline
        for block in module.blocks:
            link = block.outline["exports"].get("export=")
            if link is not None and len(link["names"]) == 1 and link["names"][0] in block.declarations:
                outline = namespace_around(link["names"][0], 0, 0, self.outline)
                outline["exports_all"] = False
        module.add(outline, self.source, self.file)


class Realm:
    """With a `base`, it sees the base's names, and the base never sees its own."""

    def __init__(self, base: Realm | None) -> None:
        self.base = base
        self.globals: Globals = Globals(None if base is None else base.globals)
        self.modules: dict[str, Space] = {}
        self.files: dict[str, Space] = {}  # those that are modules, by path
        self.augmentations: list[Augmentation] = []  # of modules that are files

    def add(self, outline: Outline, source: Source) -> Block:
        space: Space = self.globals
        if outline["is_module"]:
            space = self.files[source.path] = Space()
        file = space.add(outline, source, self.globals)
        self.add_blocks(outline, source, file)
        return file

    def add_blocks(self, outline: Outline, source: Source, file: Namespace) -> None:
        """Adds the `declare global` and `declare module` blocks of a file, which is their scope."""
        self._add_globals(outline, source, file)
        for name, bodies in outline["modules"].items():
            for body in bodies:
                if not outline["is_module"] or "*" in name:
                    module = self.modules.setdefault(name, Space()).add(body, source, file)
                    self._add_globals(body, source, module)
                elif name in self.modules:
                    Augmentation(name, body, source, file).apply(self.modules[name])
                else:
                    self.augmentations.append(Augmentation(name, body, source, file))

    def module(self, name: str) -> Space | None:
        found = self.modules.get(name)
        return self.base.module(name) if found is None and self.base is not None else found

    def _add_globals(self, outline: Outline, source: Source, scope: Namespace) -> None:
        for body in outline["globals"]:
            self.globals.add(body, source, scope)
