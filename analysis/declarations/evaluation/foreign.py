"""The types by which the values of a program take part. Whoever uses the evaluator subclasses them.

An evaluator remembers their answers. When a variable gains a value, it needs a new handle.
"""

from __future__ import annotations

from analysis.declarations.evaluation.structure import Index, Property, Signature
from analysis.declarations.evaluation.types import ObjectType, Type


class Handle(Type):
    """Stands for a variable, and passes through untouched until an operator must look inside."""

    def __init__(self) -> None:
        super().__init__()
        self.is_indirect = True

    def resolve(self) -> Type:
        """What the variable holds. It may be, or have as a member, UNRESOLVED or another handle."""
        raise NotImplementedError

    def widened(self) -> Type:
        """What to infer where TypeScript widens literals: `useState("a")` holds any string."""
        return self

    def was_widened_to(self, other: Type) -> bool:
        return False


class ForeignObject(ObjectType):
    """An object or a function of the program. It is never an array."""

    def __init__(self) -> None:
        super().__init__()
        self.is_open = False  # it may have any other property
        self.is_literal = False  # written in the argument itself, so an excess property is a hint
        self.is_callable = False
        self.is_constructor = False
        self.parameter_count = 0  # before the first one that has a default or is a rest

    def property(self, name: str) -> Property | None:
        return None

    def property_names(self) -> list[str]:
        return []

    def signatures(self, construct: bool) -> list[Signature]:
        """With none, a callable one is a function that was not called yet: it fits any callable type."""
        return []

    def indexes(self) -> list[Index]:
        """Of an object that is used as a dictionary."""
        return []

    def bases(self) -> list[Type]:
        """The declared types that it inherits from, as an instance of `class extends EventEmitter` does."""
        return []

    def widened(self) -> Type:
        """As `Handle.widened`."""
        return self


class KnownHandle(Handle):
    """For a value that is known in full and has two types, as `[1, 2]` is a tuple or a `number[]`."""

    def __init__(self, exact: Type, wide: Type) -> None:
        super().__init__()
        self._exact = exact
        self._wide = wide

    def resolve(self) -> Type:
        return self._exact

    def widened(self) -> Type:
        return self._wide


class KnownObject(ForeignObject):
    """An object or a function that is known in full."""

    def __init__(self, types: dict[str, Type], bases: list[Type], calls: list[Signature]) -> None:
        super().__init__()
        self.is_callable = len(calls) > 0
        self._types = types
        self._bases = bases
        self._calls = calls
        self._wide: Type | None = None

    def property(self, name: str) -> Property | None:
        return Property(name, self._types[name]) if name in self._types else None

    def property_names(self) -> list[str]:
        return list(self._types)

    def signatures(self, construct: bool) -> list[Signature]:
        return [] if construct else self._calls

    def bases(self) -> list[Type]:
        return self._bases

    def widened(self) -> Type:
        if not self._types:
            return self
        if self._wide is None:
            types = {name: widened(type) for name, type in self._types.items()}
            self._wide = KnownObject(types, self._bases, self._calls)
        return self._wide


def widened(type: Type) -> Type:
    """Only a program's values have a wider type."""
    if isinstance(type, Handle):
        return type.widened()
    return type.widened() if isinstance(type, ForeignObject) else type
