"""Makes the objects that are known by their declared types, one for each type."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.declarations.binding.bundle import is_bundled, is_of_language
from analysis.declarations.binding.library import Library
from analysis.declarations.evaluation import types as t
from analysis.declarations.evaluation.evaluator import Evaluator
from analysis.declarations.model import Interface, Member, TypeParameter
from analysis.graph.values import OUTSIDE, UNKNOWN, Declared, Obj, Vague, Value, Var
from analysis.inference.declared.program_types import ProgramTypes
from analysis.inference.intrinsics.context import IntrinsicContext

_PROMISES: Final = ("Promise", "PromiseLike")
_MOST_BASES: Final = 64  # an interface may extend an instance of itself


class _Lineage:
    """What all the instances of an interface have in common."""

    def __init__(self) -> None:
        self.interfaces: list[Interface] = []
        self.is_callable = False
        self.has_unknown_base = False


class DeclaredFactory:
    def __init__(
        self,
        context: IntrinsicContext,
        evaluator: Evaluator,
        library: Library,
        view: ProgramTypes,
        var_of: Callable[[t.Type, Value], Var],
    ) -> None:
        self._context = context
        self._evaluator = evaluator
        self._library = library
        self._view = view
        self._var_of = var_of
        self._of_types: dict[t.Type, Declared] = {}
        self._containers: dict[tuple[object, ...], Declared] = {}
        self._handles: dict[Var, t.Type] = {}
        self._lineages: dict[Interface, _Lineage] = {}
        self._prototypes: dict[str, list[Value]] = {}
        self._prototype_of: dict[Interface, Declared] = {}
        self._methods: dict[Member, Declared] = {}
        self._vague: dict[str, Obj] = {}
        self._interfaces: dict[str, Interface] = {}
        self.global_object: Declared | None = None

    def handle(self, var: Var) -> t.Type:
        if var not in self._handles:
            self._handles[var] = self._view.of_var(var)
        return self._handles[var]

    def interface(self, name: str) -> Interface:
        interface = self._interfaces.get(name)
        if interface is None:
            entity = self._library.globals.exported(name)
            assert entity is not None
            assert isinstance(entity.type, Interface)
            interface = self._interfaces[name] = entity.type
        return interface

    def of_type(self, type: t.Type) -> Declared:
        made = self._of_types.get(type)
        if made is None:
            made = self._of_types[type] = self.new(type)
            self._note_result(made)
        return made

    def container(self, interface: Interface, arguments: list[Var]) -> Declared:
        """An instance of one of the language's interfaces, whose methods read and write these variables."""
        key = (interface, *arguments)
        made = self._containers.get(key)
        if made is None:
            type = self._evaluator.instance(interface, [self.handle(var) for var in arguments])
            made = self._containers[key] = self.new(type)
            made.arguments = arguments
            if arguments and interface.name in _PROMISES:
                made.fulfilled = arguments[0]
        return made

    def new(self, type: t.Type) -> Declared:
        made = self._bare(type)
        if made.kind == "function":
            made.prototypes = self.prototypes("Function")
        elif made.lineage:
            made.prototypes = [self.prototype(made.lineage[0])]
        else:
            made.prototypes = self.prototypes("Object")
        return made

    def _bare(self, type: t.Type) -> Declared:
        made, may_be_callable = Declared(type, []), True
        if isinstance(type, t.Instance):
            lineage, place = self._lineage(type), type.interface.place
            made.lineage, made.has_unknown_base = lineage.interfaces, lineage.has_unknown_base
            made.is_bundled, made.is_of_language = is_bundled(place), is_of_language(place)
            made.label, may_be_callable = type.interface.name, lineage.is_callable
        elif isinstance(type, t.Intersection):
            parts = [self._lineage(part) for part in type.parts if isinstance(part, t.Instance)]
            made.lineage = [interface for part in parts for interface in part.interfaces]
            made.has_unknown_base = t.UNRESOLVED in type.parts or any(part.has_unknown_base for part in parts)
        if may_be_callable:
            made.calls = self._evaluator.signatures(type)
            made.constructs = self._evaluator.signatures(type, True)
            made.kind = "function" if made.calls or made.constructs else "object"
        return made

    def _lineage(self, instance: t.Instance) -> _Lineage:
        lineage = self._lineages.get(instance.interface)
        if lineage is None:
            lineage = self._lineages[instance.interface] = _Lineage()
            pending: list[t.Type] = [instance]
            for type in pending:
                if isinstance(type, t.Intersection):
                    pending += type.parts
                elif not isinstance(type, t.Instance):
                    lineage.has_unknown_base = lineage.has_unknown_base or type is t.UNRESOLVED
                    lineage.is_callable = lineage.is_callable or type is not t.UNRESOLVED
                elif type.interface not in lineage.interfaces and len(pending) < _MOST_BASES:
                    shape = type.interface.shape
                    lineage.interfaces.append(type.interface)
                    lineage.is_callable = lineage.is_callable or len(shape.calls) + len(shape.constructs) > 0
                    pending += self._evaluator.bases(type) if type.interface.bases else []
        return lineage

    def _note_result(self, made: Declared) -> None:
        """`interface Reply<T> extends Promise<T>`."""
        for interface in made.lineage:
            if interface.name in _PROMISES and is_of_language(interface.place):
                made.fulfilled = self.type_arguments(made, interface)[0]
                return

    def type_arguments(self, value: Declared, owner: Interface) -> list[Var]:
        """What the type parameters of an interface in its lineage stand for."""
        if value.interface is owner and len(value.arguments) == len(owner.type_parameters):
            return value.arguments
        base = self._evaluator.base_instance(value.type, owner)
        arguments = [t.UNRESOLVED for _ in owner.type_parameters] if base is None else base.arguments
        return [self._var_of(argument, UNKNOWN) for argument in arguments]

    def method(self, member: Member, owner: Interface) -> Declared:
        """One of the language's. It serves all receivers, as each call binds its class's type parameters."""
        method = self._methods.get(member)
        if method is None:
            method = self._methods[member] = self.new(self._evaluator.evaluate(member.type))
            method.method_of, method.label = owner, f"{owner.name}.{member.name}"
            method.is_bundled, method.is_of_language = is_bundled(member.place), True
        return method

    def prototypes(self, name: str) -> list[Value]:
        found = self._prototypes.get(name)
        if found is None:
            found = self._prototypes[name] = [self.prototype(self.interface(name))]
        return found

    def prototype(self, interface: Interface) -> Declared:
        prototype = self._prototype_of.get(interface)
        if prototype is None:
            arguments = [self._unwritten(parameter) for parameter in interface.type_parameters]
            prototype = self._prototype_of[interface] = self._bare(
                self._evaluator.instance(interface, arguments)
            )
            prototype.kind = "object"
            if len(prototype.lineage) > 1:
                prototype.prototypes = [self.prototype(prototype.lineage[1])]
            elif not (prototype.is_of_language and interface.name == "Object"):
                prototype.prototypes = self.prototypes("Object")
        return prototype

    def _unwritten(self, parameter: TypeParameter) -> t.Type:
        """`class Clock extends Component` can't say what its props are, so `P = {}` must not mean none."""
        default = None if parameter.default is None else self._evaluator.evaluate(parameter.default)
        return t.UNRESOLVED if default is None or default is t.EMPTY or default is t.ANY else default

    def is_prototype(self, holder: Declared) -> bool:
        return holder.interface is not None and self._prototype_of.get(holder.interface) is holder

    def vague(self, name: str) -> Obj:
        """An object or a function of which nothing more is known."""
        if name not in self._vague:
            made = self._vague[name] = Vague(name, self.prototypes(name.capitalize()))
            self._context.rows.open(made, OUTSIDE)
            made.has_escaped = True
        return self._vague[name]

    def global_this(self) -> Declared:
        if self.global_object is None:
            prototypes = self.prototypes("Window")
            made = self.global_object = Declared(self._evaluator.builtin("Window", []), prototypes)
            made.interface, made.namespace, made.label = None, self._library.globals, "globalThis"
            self._context.rows.open(made, OUTSIDE)
            made.has_escaped = True
        return self.global_object
