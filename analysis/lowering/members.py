"""Reads and writes of properties, and optional chains."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.ir.constraints import Access, Constant, Delete, Get, Set
from analysis.ir.footprints import ASSIGNS, DEFINES_GLOBAL, REPLACES_EXPORTS
from analysis.ir.predicates import IS_NULLISH
from analysis.lowering.builder import Exit
from analysis.lowering.conditions import Subject
from analysis.syntax import tree
from analysis.syntax.tree import Expression, Index, Literal, Member, Name

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering

# What programs call the global object when they add to it.
_GLOBAL_OBJECTS: Final = ("window", "self", "global", "globalThis", "root", "win", "scope")


class Location:
    """A property whose object and key have been evaluated."""

    def __init__(self, node: Member | Index, target: int) -> None:
        self.node = node
        self.target = target
        self.name = ""
        self.name_start = node.start
        self.key = -1


class Members:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._module = lowering.template.module
        self._skipped: list[Exit] = []
        self._latest: Location | None = None
        self._keyed: list[tuple[Access, Expression]] = []
        self._copied_keys: set[str] = set()
        self._probed: set[str] = set()
        self._elements: dict[int, tuple[int, str]] = {}  # of each `object[key]`: the object, the key's text

    def chain(self, node: tree.OptionalChain) -> tuple[int, list[Exit]]:
        """The chain's value where it runs to its end, and the paths on which it is cut short."""
        outer, self._skipped = self._skipped, []
        register = self._lowering.expressions.value(node.chain)
        skipped, self._skipped = self._skipped, outer
        return register, skipped

    def chain_value(self, node: tree.OptionalChain) -> int:
        register, skipped = self.chain(node)
        result = self._builder.register()
        self._builder.copy(register, result, node)
        for path in skipped:
            self._builder.emit_in(path.block, Constant(result, "weak undefined"))
        self._builder.enter(self._builder.leave() + skipped)
        return result

    def unless_nullish(self, node: Expression, register: int) -> int:
        """The `?.` after `node`."""
        sides = self._lowering.conditions.test(Subject(node, register, []), IS_NULLISH)
        self._skipped.extend(sides.true)
        self._builder.enter(sides.false)
        return self._lowering.expressions.filter(register, IS_NULLISH, False, node)

    def locate(self, node: Member | Index) -> Location:
        expressions = self._lowering.expressions
        if isinstance(node.target, tree.Super):
            target = self._lowering.classes.super_holder(node.target)
        else:
            target = expressions.value(node.target)
        if node.optional:
            target = self.unless_nullish(node.target, target)
        location = Location(node, target)
        if isinstance(node, Member):
            location.name, location.name_start = node.name, node.end - len(node.name)
        else:
            name = written_key(node.key)
            if name:
                location.name, location.name_start = name, node.key.start + 1
                if not isinstance(node.key, Literal):
                    expressions.value(node.key)
            else:
                location.key = expressions.value(node.key)
        self._latest = location
        return location

    def target_of(self, node: Member) -> int:
        """The register of the object, if this is the property that was read last."""
        return self._latest.target if self._latest is not None and self._latest.node is node else -1

    def get(self, location: Location) -> int:
        node = location.node
        get = Get(self._builder.register(), location.target, location.name, location.key)
        self._emit(get, location)
        if isinstance(node, Index):
            self._elements[get.result] = (location.target, self._text_of(node.key))
            return get.result
        reference = self._lowering.variables.reference_to(node)
        slot = None if reference is None else self._builder.environment.slots.get(reference)
        if reference is not None and slot is not None:
            self._lowering.template.tested.add(get.result)
            get.refined = self._builder.after_effects(reference, slot, get.result, node)
        elif node.name in self._probed or self._lowering.variables.is_plugins(node):
            self._lowering.template.tested.add(get.result)
            get.is_probed = True
        return get.refined

    def implied(self, target: int, name: str, node: tree.Node) -> int:
        """A read that a loader or a framework makes. It is written nowhere, so it is never at fault."""
        get = Get(self._builder.register(), target, name)
        get.name_start, get.target_start, get.target_end = -1, node.start, node.start
        return self._builder.emit(get, tree.Node(node.start, node.start))

    def note_probe(self, name: str) -> None:
        """The function asks whether such a property exists, so later reads of it are no fault."""
        self._probed.add(name)

    def set(self, location: Location, source: int, doc: str = "", is_update: bool = False) -> None:
        node, name = location.node, location.name
        end = node.end if location.key >= 0 else location.name_start + len(name)
        place = self._builder.place(location.name_start, end)
        constraint = Set(location.target, name, location.key, source, place)
        constraint.doc, constraint.is_update = doc, is_update
        self._emit(constraint, location)
        if isinstance(node, Index) and location.key >= 0:
            if self._is_parameter(node.key) and self._is_parameter_value(source):
                self._lowering.template.is_reflective = True
            origin = self._elements.get(self._builder.unrefined.get(source, source))
            if origin is not None and origin[1] == self._text_of(node.key):
                constraint.copied_from = origin[0]
                self._lowering.template.is_reflective = True
                self._copied_keys.add(origin[1])
            return
        if not is_update:
            self.note_assignment(name)
        self._note_global(node.target, name)
        variables = self._lowering.variables
        variables.forget_property(name)
        reference = variables.reference_to(node)
        if reference is not None:
            variables.hold(reference, source)

    def _is_parameter(self, node: Expression) -> bool:
        return isinstance(node, Name) and node.binding is not None and node.binding.kind == "parameter"

    def _is_parameter_value(self, register: int) -> bool:
        whole = self._builder.unrefined.get(register, register)
        return any(parameter.bound == whole for parameter in self._lowering.template.parameters)

    def note_assignment(self, name: str) -> None:
        self._builder.template.note(ASSIGNS, name)

    def delete(self, node: Member | Index) -> None:
        location = self.locate(node)
        self._emit(Delete(-1, location.target, location.name, location.key), location)
        self._lowering.variables.forget_property(location.name)

    def _note_global(self, target: Expression, name: str) -> None:
        template = self._builder.template
        if isinstance(target, Name):
            if target.name in _GLOBAL_OBJECTS:
                template.note(DEFINES_GLOBAL, name)
            elif target.name == "module" and name == "exports":
                template.note(REPLACES_EXPORTS, name)
        elif isinstance(target, tree.This) and (
            template.parent is None or (template.is_callback and template.parent.parent is None)
        ):
            template.note(DEFINES_GLOBAL, name)

    def _emit(self, access: Access, location: Location) -> None:
        access.name_start, access.is_tried = location.name_start, self._builder.is_trying
        access.target_start, access.target_end = location.node.target.start, location.node.target.end
        self._builder.emit(access, location.node)
        if isinstance(location.node, Index) and location.key >= 0:
            self._keyed.append((access, location.node.key))

    def finish(self) -> None:
        if not self._copied_keys:
            return
        for access, key in self._keyed:
            access.serves_copy = self._text_of(key) in self._copied_keys

    def _text_of(self, node: Expression) -> str:
        return self._module.text[node.start : node.end]


def written_key(key: Expression) -> str:
    """The name that a computed key spells out, as `["a"]` and `[Symbol.iterator]` do."""
    if isinstance(key, Literal):
        return key.value if key.kind == "string" and not key.value.isdigit() else ""
    if isinstance(key, Member) and isinstance(key.target, Name) and key.target.name == "Symbol":
        return "@@" + key.name
    return ""
