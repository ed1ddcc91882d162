"""Modules, namespaces and the globals: each is a space, made of the blocks that declare it."""

from __future__ import annotations

from analysis.declarations.basics import unknown_entity
from analysis.declarations.binding.entities import Merger, Part
from analysis.declarations.binding.names import export_of, member_of, namespace_entity, whole_module
from analysis.declarations.binding.sources import Source
from analysis.declarations.limits import HOPS
from analysis.declarations.model import Entity, Namespace, Place
from analysis.declarations.parsing.outline import Declaration, Link, Outline
from analysis.declarations.scopes import Scope


class Space(Scope):
    """Reads a name when it is first asked for. Misses are not kept: each half-typed name would be one."""

    def __init__(self) -> None:
        super().__init__(None)
        self.blocks: list[Block] = []
        self.added: Space | None = None  # the exports that other files' `declare module` blocks give it
        self._entities: dict[str, Entity] = {}
        self._exports: dict[str, Entity] = {}
        # A set of icons has an `export *` for each of thousands.
        self._starred: list[Namespace | None] | None = None
        self._star_exporters: dict[str, Namespace] = {}

    def add(self, outline: Outline, source: Source, outer: Namespace) -> Block:
        block = Block(outline, source, self, outer)
        self.blocks.append(block)
        self._starred = None
        return block

    def parts(self, name: str) -> list[Part]:
        return [
            Part(declaration, block.source, block)
            for block in self.blocks
            if name in block.declarations
            for declaration in block.declarations[name]
        ]

    def declared_names(self) -> list[str]:
        return list(dict.fromkeys([name for block in self.blocks for name in block.declarations]))

    def own(self, name: str) -> Entity | None:
        return self._entities.get(name) or self._read(name, self.parts(name))

    def lookup(self, name: str) -> Entity | None:
        return self.blocks[0].lookup(name)

    def imported(self, specifier: str) -> Namespace | None:
        return self.blocks[0].imported(specifier)

    def holds_values(self) -> bool:
        if self.added is not None and self.added.holds_values():
            return True
        return any(_re_exports(block.outline) or _declares_values(block.outline) for block in self.blocks)

    def exported(self, name: str) -> Entity | None:
        entity = self._exports.get(name) or self._direct_export(name)
        if entity is None and name not in ("default", "export="):
            entity = self._starred_export(name)
        if entity is not None:
            self._exports[name] = entity
        return entity

    def exported_names(self) -> list[str]:
        names = self._direct_names()
        for module in self.starred():
            if module is not None:
                more = module._direct_names() if isinstance(module, Space) else module.exported_names()
                names += [name for name in more if name not in ("default", "export=")]
        return list(dict.fromkeys(names))

    def _read(self, name: str, parts: list[Part]) -> Entity | None:
        if not parts:
            return None
        parts = parts + parts[0].source.additions.to(name, parts[0])
        # Known before it is filled, because a class looks up its base, which may lead back here.
        entity = self._entities[name] = Entity(name, parts[0].place(name))
        inner = namespace_of(parts)
        if inner.blocks:
            entity.namespace = inner
            if self.added is not None and self._is_whole_module(name):
                inner.added = self.added
        Merger(entity).merge(parts)
        return entity

    def _is_whole_module(self, name: str) -> bool:
        """After `export = dayjs`, what is added to the module is added to that namespace."""
        links = [block.outline["exports"].get("export=") for block in self.blocks]
        return any(link is not None and link["names"] == [name] for link in links)

    def _direct_export(self, name: str) -> Entity | None:
        for block in self.blocks:
            link = block.outline["exports"].get(name)
            if link is not None:
                return block.follow(name, link)
            if block.outline["exports_all"] and name in block.declarations:
                return self.own(name)
        return None if self.added is None else self.added.exported(name)

    def _direct_names(self) -> list[str]:
        names: list[str] = []
        for block in self.blocks:
            names += block.outline["exports"]
            if block.outline["exports_all"]:
                names += block.declarations
        return names if self.added is None else names + self.added.declared_names()

    def _starred_export(self, name: str) -> Entity | None:
        modules = self.starred()
        for module in [self._star_exporters[name]] if name in self._star_exporters else modules:
            if module is not None:
                entity = module._direct_export(name) if isinstance(module, Space) else module.exported(name)
                if entity is not None:
                    return entity
        for module in modules:
            if module is None:
                return unknown_entity(name, Place(self.blocks[0].source.path, 0, 0))
            whole = module.exported("export=")
            entity = None if whole is None else member_of(whole, name)
            if entity is not None:
                return entity
        return None

    def starred(self) -> list[Namespace | None]:
        """All that `export *` reaches from here, with None for a module that can't be found."""
        if self._starred is None:
            self._starred = self._follow_stars()
            spaces = [each for each in self._starred[::-1] if isinstance(each, Space)]
            self._star_exporters = {name: each for each in spaces for name in each._direct_names()}
        return self._starred

    def _follow_stars(self) -> list[Namespace | None]:
        reached: list[Namespace | None] = [self]
        seen: set[Namespace | None] = {self}
        for module in reached:
            for block in module.blocks if isinstance(module, Space) else []:
                for specifier in block.outline["stars"]:
                    target = block.imported(specifier)
                    if target not in seen:
                        seen.add(target)
                        reached.append(target)
        return reached[1:]


class Globals(Space):
    """With a `base`, it shares the base's entity for each name that its own blocks leave alone."""

    def __init__(self, base: Globals | None) -> None:
        super().__init__()
        self.base = base
        self._entities["globalThis"] = namespace_entity("globalThis", self, Place("", 0, 0))

    def parts(self, name: str) -> list[Part]:
        return ([] if self.base is None else self.base.parts(name)) + super().parts(name)

    def declared_names(self) -> list[str]:
        inherited = ["globalThis"] if self.base is None else self.base.declared_names()
        return list(dict.fromkeys(inherited + super().declared_names()))

    def own(self, name: str) -> Entity | None:
        if self.base is not None and name not in self._entities and not super().parts(name):
            return self.base.own(name)
        return super().own(name)

    def lookup(self, name: str) -> Entity | None:
        return self.own(name)

    def imported(self, specifier: str) -> Namespace | None:
        return super().imported(specifier) if self.base is None else self.base.imported(specifier)

    def holds_values(self) -> bool:
        return True

    def exported(self, name: str) -> Entity | None:
        return self.own(name)

    def exported_names(self) -> list[str]:
        return self.declared_names()


class Block(Scope):
    """A file, or one pair of braces, as the scope of what is written in it."""

    def __init__(self, outline: Outline, source: Source, space: Space, outer: Namespace) -> None:
        super().__init__(outer)
        self.outline = outline
        self.declarations = outline["declarations"]
        self.source = source
        self.space = space
        self._imports: dict[str, Entity] = {}

    def own(self, name: str) -> Entity | None:
        link = self.outline["imports"].get(name)
        if link is not None:
            if name not in self._imports:
                imported = self.follow(name, link)
                declared = self.space.own(name) if name in self.declarations else None
                self._imports[name] = imported if declared is None else _combine(declared, imported)
            return self._imports[name]
        # In `declare global`, the enclosing module's names come before other files' globals.
        if isinstance(self.space, Globals) and name not in self.declarations:
            return None
        added = self.space.added  # mongoose's index uses the types that its other files add to it
        return self.space.own(name) or (None if added is None else added.exported(name))

    def imported(self, specifier: str) -> Namespace | None:
        return self.source.imported(specifier)

    def follow(self, name: str, link: Link) -> Entity:
        entity = None
        if HOPS.enter():
            try:
                entity = self._target(name, link["module"], link["names"])
            finally:
                HOPS.leave()
        return entity or unknown_entity(name, Place(self.source.path, 0, 0))

    def _target(self, name: str, specifier: str, names: list[str]) -> Entity | None:
        if not specifier:
            entity = self.lookup(names[0]) if names else None
            for inner in names[1:]:
                entity = None if entity is None else member_of(entity, inner)
            return entity
        module = self.imported(specifier)
        if module is None:
            return None
        if not names:
            return whole_module(module, name)
        entity = None if names == ["*"] else export_of(module, names[0])
        if entity is None and names[0] in ("*", "default"):
            path = module.blocks[0].source.path if isinstance(module, Space) else self.source.path
            return namespace_entity(name, module, Place(path, 0, 0))
        return entity


def namespace_of(parts: list[Part]) -> Space:
    """It has no blocks if none of the parts is a namespace."""
    inner = Space()
    for part in parts:
        body = part.declaration["body"]
        if body is not None:
            inner.add(body, part.source, part.scope)
    return inner


def declares_value(declaration: Declaration) -> bool:
    body = declaration["body"]
    return declaration["kind"] not in ("interface", "type") if body is None else _declares_values(body)


def _re_exports(outline: Outline) -> bool:
    return bool(outline["stars"]) or any(name not in outline["declarations"] for name in outline["exports"])


def _declares_values(outline: Outline) -> bool:
    return any(declares_value(one) for group in outline["declarations"].values() for one in group)


def _combine(declared: Entity, imported: Entity) -> Entity:
    """A file may import a type and declare a value of the same name, or the reverse."""
    both = Entity(declared.name, declared.place)
    both.type = declared.type or imported.type
    both.value = declared.value or imported.value
    both.namespace = declared.namespace or imported.namespace
    both.doc = declared.doc or imported.doc
    return both
