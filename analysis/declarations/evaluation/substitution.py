"""Replaces type variables in an evaluated type, which lets the operators that waited for them run."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations.evaluation.references import AliasUse
from analysis.declarations.evaluation.types import (
    Anonymous,
    Bindings,
    Conditional,
    Element,
    Indexed,
    Instance,
    Intersection,
    Intrinsic,
    KeyOf,
    Lazy,
    Mapped,
    Template,
    Tuple,
    Type,
    Union,
    Variable,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Substitution:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._done: dict[Type, Type] = {}

    def replacement(self, variable: Variable) -> Type:
        raise NotImplementedError

    def apply(self, type: Type) -> Type:
        if not type.has_variables:
            return type
        if isinstance(type, Variable):
            return self.replacement(type)
        found = self._done.get(type)
        if found is None:
            self.engine.budget.enter()
            found = self._done[type] = self._rebuild(type)
            self.engine.budget.leave()
        return found

    def each(self, types: list[Type]) -> list[Type]:
        return [self.apply(type) for type in types]

    def bindings(self, bindings: Bindings) -> Bindings:
        return {name: self.apply(type) for name, type in bindings.items()}

    def elements(self, elements: list[Element]) -> list[Element]:
        return [Element(self.apply(each.type), each.kind, each.label) for each in elements]

    def _rebuild(self, type: Type) -> Type:
        engine = self.engine
        if isinstance(type, Instance):
            return engine.make.instance(type.interface, self.each(type.arguments))
        if isinstance(type, Anonymous):
            return engine.make.anonymous(type.shape, self.bindings(type.bindings))
        if isinstance(type, Union):
            return engine.make.union(self.each(type.members))
        if isinstance(type, Intersection):
            return self._named_as(type, engine.intersections.of(self.each(type.parts)))
        if isinstance(type, Tuple):
            return engine.tuples.of(self.elements(type.elements), type.is_readonly)
        if isinstance(type, Mapped):
            return self._named_as(type, engine.mapped.evaluate(type.node, self.bindings(type.bindings)))
        if isinstance(type, Conditional):
            return engine.conditionals.evaluate(type.node, self.bindings(type.bindings))
        if isinstance(type, Indexed):
            return engine.keys.indexed(self.apply(type.target), self.apply(type.key))
        if isinstance(type, KeyOf):
            return engine.keys.key_of(self.apply(type.target))
        if isinstance(type, Template):
            return engine.templates.of(type.texts, self.each(type.holes))
        if isinstance(type, Intrinsic):
            return engine.templates.intrinsic(type.name, self.apply(type.operand))
        assert isinstance(type, Lazy)
        return engine.make.lazy(type.node, self.bindings(type.bindings))

    def _named_as(self, original: Type, result: Type) -> Type:
        uses = self.engine.references.uses
        use = uses.get(original)
        if (
            use is not None
            and result not in uses
            and (isinstance(result, Intersection) or isinstance(result, Mapped))
        ):
            arguments = self.each(use.arguments)
            if result not in arguments:
                uses[result] = AliasUse(use.alias, arguments)
        return result


class Replacement(Substitution):
    """Leaves the variables that it has no type for."""

    def __init__(self, engine: Engine, types: dict[Type, Type]) -> None:
        super().__init__(engine)
        self._types = types

    def replacement(self, variable: Variable) -> Type:
        return self._types.get(variable, variable)


def variables_in(type: Type) -> list[Type]:
    """Those that inference can reach, so none under `NoInfer`."""
    found: list[Type] = []
    pending, seen = [type], {type}
    for each in pending:
        if isinstance(each, Variable):
            found.append(each)
        for part in _parts(each):
            if part.has_variables and part not in seen:
                seen.add(part)
                pending.append(part)
    return found


def _parts(type: Type) -> list[Type]:
    if isinstance(type, Instance):
        return type.arguments
    if isinstance(type, Union):
        return type.members
    if isinstance(type, Intersection):
        return type.parts
    if isinstance(type, Tuple):
        return [element.type for element in type.elements]
    if isinstance(type, (Anonymous, Mapped, Conditional, Lazy)):
        return list(type.bindings.values())
    if isinstance(type, Indexed):
        return [type.target, type.key]
    if isinstance(type, KeyOf):
        return [type.target]
    if isinstance(type, Intrinsic):
        return [] if type.name == "NoInfer" else [type.operand]
    return type.holes if isinstance(type, Template) else []
