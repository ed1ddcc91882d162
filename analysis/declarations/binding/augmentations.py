"""Merges `declare module "fastify" { interface FastifyRequest { … } }` into the module that it names.

The module may only pass the name on from another file, so an addition goes to the declaration behind the
export. That is found from outlines alone, when a declaration of the same name is first read. So an entity
is whole when it is made, and the order in which files are opened can't change it.
"""

from __future__ import annotations

from collections.abc import Callable

from analysis.declarations.binding.entities import Part
from analysis.declarations.binding.names import export_of
from analysis.declarations.binding.sources import Additions, Source
from analysis.declarations.binding.spaces import Block, Space, namespace_of
from analysis.declarations.limits import MAX_HOPS
from analysis.declarations.model import Entity, Namespace
from analysis.declarations.parsing.outline import Link, Outline


class Added(Space):
    """All the blocks that add to one module. They see its exports, and it gains their new names."""

    def __init__(self, load: Callable[[], Namespace | None]) -> None:
        super().__init__()
        self._load = load
        self._behind: dict[str, list[Part]] = {}

    def behind(self, name: str) -> list[Part]:
        """The declarations that the module exports under this name."""
        if name not in self._behind:
            self._behind[name] = _Search().exported(self._load(), name)
        return self._behind[name]

    def own(self, name: str) -> Entity | None:
        module = self._load()
        return export_of(module, name) if module is not None and self.behind(name) else super().own(name)

    def exported(self, name: str) -> Entity | None:
        return super().own(name) if self.parts(name) and not self.behind(name) else None


class Augmentations(Additions):
    def __init__(self) -> None:
        self._by_module: dict[str, Added] = {}
        self._by_name: dict[str, list[Added]] = {}

    def add(
        self,
        module: str,
        load: Callable[[], Namespace | None],
        body: Outline,
        source: Source,
        file: Namespace,
    ) -> None:
        """`module` is a path, or the name of a declared module. `file` is the scope around the block."""
        added = self._by_module.setdefault(module, Added(load))
        added.add(body, source, file)
        for name in body["declarations"]:
            if added not in self._by_name.setdefault(name, []):
                self._by_name[name].append(added)

    def of(self, module: str) -> Added | None:
        return self._by_module.get(module)

    def to(self, name: str, first: Part) -> list[Part]:
        parts: list[Part] = []
        for added in self._by_name.get(name, []):
            if any(part.declaration is first.declaration for part in added.behind(name)):
                parts += added.parts(name)
        return parts


class _Search:
    """Follows exports and imports as `Space` and `Block` do, but reads no entity."""

    def __init__(self) -> None:
        self._hops = 0

    def exported(self, module: Namespace | None, name: str) -> list[Part]:
        if not isinstance(module, Space):
            return []
        found = self._direct(module, name)
        if found or name == "export=":
            return found
        others = [other for other in module.starred() if isinstance(other, Space)]
        for other in others:
            found = found or self._direct(other, name)
        for other in [module, *others]:
            whole = [] if found else self._direct(other, "export=")
            found = self.exported(namespace_of(whole), name) if whole else found
        return found

    def _direct(self, module: Space, name: str) -> list[Part]:
        for block in module.blocks:
            link = block.outline["exports"].get(name)
            if link is not None:
                return self._follow(block, link)
            if block.outline["exports_all"] and name in block.declarations:
                return module.parts(name)
        return []

    def _follow(self, block: Block, link: Link) -> list[Part]:
        self._hops += 1
        names = link["names"]
        if self._hops > MAX_HOPS or not (names or link["module"]):
            return []
        if link["module"]:
            return self.exported(block.imported(link["module"]), names[0] if names else "export=")
        found = self._in_scope(block, names[0])
        for name in names[1:]:
            found = self.exported(namespace_of(found), name)
        return found

    def _in_scope(self, scope: Namespace | None, name: str) -> list[Part]:
        while isinstance(scope, Block):
            link = scope.outline["imports"].get(name)
            found = scope.space.parts(name) if link is None else self._follow(scope, link)
            if found:
                return found
            scope = scope.outer
        return scope.parts(name) if isinstance(scope, Space) else []
