"""Reads and writes of variables, `this` and property paths.

A variable that is never reassigned has one register. Any other has a slot in the environment and,
if other functions can see it, a cell that holds all that it is ever assigned.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from analysis.ir.constraints import Constant, Global, Import, Load, Store
from analysis.ir.footprints import DEFINES_GLOBAL, Capture
from analysis.ir.templates import Misuse
from analysis.refinement.environment import Reference, Slot
from analysis.syntax import tree
from analysis.syntax.tree import Binding, Name

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering

_HAS_DEAD_ZONE: Final = ("let", "const", "class")


class Variables:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder
        self._template = lowering.template
        self._references: dict[Binding, Reference] = {}
        self._paths: dict[str, list[Reference]] = {}  # by their last name
        self._this = Reference("this", None)
        self._globals = Reference("globalThis", None)
        self._homes: dict[Binding, int] = {}
        self._last_assigned: dict[Binding, int] = {}
        self._ready_at: dict[Binding, int] = {}
        self.owned: set[Binding] = set()
        # For each `try` being lowered: the registers that collect what its variables are assigned.
        self.collectors: list[dict[Binding, int]] = []

    def reference(self, binding: Binding) -> Reference:
        reference = self._references.get(binding)
        if reference is None:
            reference = self._references[binding] = Reference(binding.name, None)
            if binding.assigned_by_closure or (binding.reassigned and binding not in self.owned):
                reference.effect = f"{binding.name} in {self._template.module.path}"
        return reference

    def reference_to(self, node: tree.Expression) -> Reference | None:
        """What a test of the expression refines."""
        if isinstance(node, Name):
            return None if node.binding is None else self.reference(node.binding)
        if isinstance(node, tree.Member) and isinstance(node.target, Name) and node.target.binding is None:
            return self.path(self.path(self._globals, node.target.name), node.name)
        if isinstance(node, tree.Member):
            parent = self.reference_to(node.target)
            return None if parent is None else self.path(parent, node.name)
        if isinstance(node, tree.This):
            return self._this
        if isinstance(node, tree.Assignment) and node.operator == "=":
            return self.reference_to(node.target)
        if isinstance(node, tree.OptionalChain):
            return self.reference_to(node.chain)
        return None

    def path(self, parent: Reference, name: str) -> Reference:
        child = parent.children.get(name)
        if child is None:
            child = parent.children[name] = Reference(name, parent)
            self._paths.setdefault(name, []).append(child)
        return child

    def forget_property(self, name: str) -> None:
        """Any path may alias the one that is written."""
        for reference in self._paths.get(name, []):
            self._builder.environment.forget(reference)

    def home(self, binding: Binding) -> int:
        """The one register of a stable variable, or the cell of a reassigned one."""
        register = self._homes.get(binding, -1)
        if register < 0:
            register = self._homes[binding] = self._builder.register()
            if binding.reassigned:
                self._template.cells[register] = binding.assigned_by_closure
        return register

    # Reads

    def read(self, node: Name) -> int:
        binding = node.binding
        if binding is None:
            register = self._read_free(node)
        elif binding in self.owned:
            register = self._read_own(binding, node)
        else:
            register = self._read_outer(binding, node)
        self._template.mentions[node.start] = register
        return register

    def this(self, node: tree.Node) -> int:
        owner, hops = self._nearest_non_arrow()
        if owner.receiver >= 0:
            return self.load(hops + 1, owner.receiver, node)
        return self.load(hops, owner.template.this, node)

    def is_plugins(self, node: tree.Member) -> bool:
        """Vue's plugins add `this.$store` and its like, which is no slip for a `store` beside it."""
        is_marked = node.name.startswith(("$", "_")) and isinstance(node.target, tree.This)
        return is_marked and self._nearest_non_arrow()[0].receiver >= 0

    def load(self, hops: int, register: int, node: tree.Node) -> int:
        if hops == 0:
            return register
        return self._builder.emit(Load(self._builder.register(), hops, register), node)

    def _nearest_non_arrow(self) -> tuple[FunctionLowering, int]:
        owner, hops = self._lowering, 0
        while owner.template.kind == "arrow" and owner.parent is not None:
            owner, hops = owner.parent, hops + 1
        return owner, hops

    def _read_free(self, node: Name) -> int:
        if node.name == "undefined":
            return self._builder.constant("undefined", node)
        if not node.name:
            return self._builder.constant("unknown", node)
        if node.name == "arguments":
            owner, hops = self._nearest_non_arrow()
            if owner.template.arguments >= 0:
                return self.load(hops, owner.template.arguments, node)
        return self._builder.emit(Global(self._builder.register(), node.name), node)

    def _read_own(self, binding: Binding, node: Name) -> int:
        if binding.kind in _HAS_DEAD_ZONE and not self._is_ready(binding, node):
            if binding.owner is self._lowering.function:
                self._misuse("use-before-init", binding, node)
                return self._builder.constant("unknown", node)
            return self.home(binding)
        reference = self.reference(binding)
        slot = self._builder.environment.slots.get(reference)
        if slot is None:
            home = self.home(binding)
            if home in self._template.lazy_imports:
                return self._builder.emit(Load(self._builder.register(), 0, home), node)
            return home
        if reference.effect:
            return self._builder.after_effects(reference, slot, self.home(binding), node)
        return self._builder.register_of(slot)

    def _is_ready(self, binding: Binding, node: Name) -> bool:
        ready_at = self._ready_at.get(binding, -1)
        return ready_at >= 0 and (ready_at <= node.start or not self._lowering.read_only.have_begun)

    def _read_outer(self, binding: Binding, node: Name) -> int:
        reference = self.reference(binding)
        slot = self._builder.environment.slots.get(reference)
        if slot is not None and not reference.effect:
            return self._builder.register_of(slot)
        owner, hops, register = self.find_outer(binding)
        if owner is None:
            return self._builder.constant("unknown", node)
        load = Load(self._builder.register(), hops, register)
        load.ready_at = owner._ready_at.get(binding, 0)
        self._note_capture(binding, hops, register, False, load.ready_at)
        loaded = self._builder.emit(load, node)
        return loaded if slot is None else self._builder.after_effects(reference, slot, loaded, node)

    def find_outer(self, binding: Binding) -> tuple[Variables | None, int, int]:
        """The function in which an outer variable is read, how far out that is, and the register there."""
        inner, hops = self._lowering, 1
        while inner.parent is not None:
            register = inner.parent.variables._captured(binding, inner)
            if register >= 0:
                return inner.parent.variables, hops, register
            inner, hops = inner.parent, hops + 1
        return None, 0, -1

    def find_owner(self, binding: Binding) -> tuple[FunctionLowering | None, int]:
        """The function that declares the variable, and how far out that is."""
        owner: FunctionLowering | None = self._lowering
        hops = 0
        while owner is not None and binding not in owner.variables.owned:
            owner, hops = owner.parent, hops + 1
        return owner, hops

    def _note_capture(
        self, binding: Binding, hops: int, register: int, is_write: bool, ready_at: int
    ) -> None:
        footprint = self._template.footprint
        if footprint is not None:
            is_late = self._lowering.read_only.have_begun
            capture = Capture(binding.declaration.start, hops, register, is_write, is_late)
            capture.ready_at = ready_at
            footprint.captures.append(capture)

    def _captured(self, binding: Binding, closure: FunctionLowering) -> int:
        """The register that a closure made here reads, or -1 if it must look further out.

        Only a stable variable keeps its refinement: one that is past its last assignment.
        """
        is_own = binding in self.owned
        is_stable = not binding.reassigned or (
            is_own
            and not binding.assigned_by_closure
            and self._last_assigned.get(binding, 0) <= closure.template.start
        )
        reference = self._references.get(binding)
        slot = closure.captured.get(reference) if is_stable and reference is not None else None
        if slot is not None:
            return self._builder.register_of(slot)
        return self.home(binding) if is_own else -1

    # Writes

    def declare(self, node: Name, source: int, end: int) -> None:
        """Gives a variable its first value, in a declaration that runs until `end`."""
        binding = node.binding
        if binding is None:
            return
        if binding.kind in _HAS_DEAD_ZONE:
            self._ready_at[binding] = end
        if binding.reassigned or binding not in self.owned:
            self._write(binding, source, node, end)
        elif binding in self._homes:
            self._builder.copy(source, self._homes[binding], node)
        else:
            self._homes[binding] = source
        self._template.mentions[node.start] = source

    def declare_import(self, node: Name, constraint: Import) -> None:
        self._template.lazy_imports[constraint.result] = constraint
        self.declare(node, constraint.result, 0)

    def assign(self, node: Name, source: int, end: int) -> None:
        binding = node.binding
        self._template.mentions[node.start] = source
        if binding is None:
            if not self._template.is_strict:
                self._template.note(DEFINES_GLOBAL, node.name)
            self._builder.emit(Global(-1, node.name, source), node)
        elif binding.kind in ("const", "import"):
            self._misuse("const-assignment", binding, node)
        elif binding.kind == "let" and binding in self.owned and binding not in self._ready_at:
            self._misuse("use-before-init", binding, node)
        else:
            self._write(binding, source, node, end)

    def hold(self, reference: Reference, source: int) -> Slot:
        """Records that the variable or path now holds exactly `source`."""
        slot = self._builder.slot(source)
        slot.was_assigned = True
        self._builder.environment.forget_below(reference)
        self._builder.environment.slots.put(reference, slot)
        return slot

    def _write(self, binding: Binding, source: int, node: Name, end: int) -> None:
        reference = self.reference(binding)
        self.hold(reference, source)
        self._last_assigned[binding] = max(end, self._last_assigned.get(binding, 0))
        for collector in self.collectors:
            if binding in collector:
                self._builder.copy(source, collector[binding], node)
        owner, hops = self.find_owner(binding)
        if owner is not None and (binding.captured or owner.parent is None):
            store = Store(hops, owner.variables.home(binding), source, reference.effect)
            store.clears = hops > 0 and self._lowering.is_unconditional() and self._is_nothing(source)
            self._builder.emit(store, node)
            if hops > 0:
                self._note_capture(binding, hops, store.register, True, 0)

    def _is_nothing(self, register: int) -> bool:
        constraints = self._builder.block.constraints
        last = constraints[-1] if constraints else None
        return isinstance(last, Constant) and last.result == register and last.kind in ("null", "undefined")

    def _misuse(self, code: str, binding: Binding, node: Name) -> None:
        self._template.module.misuses.append(Misuse(code, node.name, node.start, binding.declaration.start))
