"""Makes tuples, and reads them and arrays by position. A list of parameters is a tuple too."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations.evaluation.types import (
    ANY,
    NEVER,
    NUMBER,
    OPTIONAL,
    REQUIRED,
    REST,
    UNRESOLVED,
    VARIADIC,
    Element,
    Instance,
    Intersection,
    Tuple,
    Type,
    members_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine


class Tuples:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine

    def of(self, elements: list[Element], is_readonly: bool = False) -> Type:
        """Spreads what is VARIADIC. `[...(A | B)]` gives a union, and `[...T[]]` an array."""
        engine = self._engine
        rows: list[list[Element]] = [[]]
        for element in elements:
            if element.kind != VARIADIC:
                for row in rows:
                    row.append(element)
                continue
            spreads = members_of(engine.expand(element.type))
            if UNRESOLVED in spreads:
                return UNRESOLVED
            rows = [row + self._spread(spread, element.label) for row in rows for spread in spreads]
            engine.budget.spend(sum([1 + len(row) // 4 for row in rows]))
        return engine.make.union([self._simplest(self.exactly(row, is_readonly)) for row in rows])

    def exactly(self, elements: list[Element], is_readonly: bool = False) -> Tuple:
        """A tuple even where an array would do. Nothing is spread."""
        ordered = self._ordered(elements)
        parts: list[object] = ["tuple", is_readonly]
        for element in ordered:
            parts += [element.type, element.kind, element.label]
        make, key = self._engine.make, tuple(parts)
        made = make.known(key) or make.keep(key, Tuple(ordered, is_readonly))
        assert isinstance(made, Tuple)
        return made

    def view(self, type: Type) -> Tuple | None:
        """A tuple as it is, and an array as `[...T[]]`."""
        if isinstance(type, Tuple):
            return type
        if isinstance(type, Instance) and type.is_array:
            return self.exactly([Element(type.arguments[0], REST)], type.builtin == "ReadonlyArray")
        return None

    def item(self, element: Element) -> Type:
        """What reading the element gives."""
        engine = self._engine
        if element.kind == VARIADIC:
            return engine.keys.indexed(element.type, NUMBER)
        return engine.make.optional(element.type) if element.kind == OPTIONAL else engine.force(element.type)

    def items(self, elements: list[Element]) -> Type:
        return self._engine.make.union([self.item(element) for element in elements])

    def at(self, tuple: Tuple, position: int, length: int = -1) -> Type | None:
        """With the `length` of the whole, the elements after a rest are told apart: `[...A[], B]`."""
        elements = tuple.elements
        if position < tuple.fixed:
            return self.item(elements[position])
        if not tuple.has_rest:
            return None
        if length < 0:
            return self.items(elements[tuple.fixed :])
        trailing = trailing_count(tuple)
        if length - position <= trailing:
            return self.item(elements[len(elements) - (length - position)])
        middle = elements[tuple.fixed : len(elements) - trailing]
        if len(middle) == 1 and middle[0].kind == VARIADIC:
            return self._engine.keys.indexed(middle[0].type, self._engine.make.number(position - tuple.fixed))
        return self.items(middle)

    def slice(self, tuple: Tuple, start: int, dropped: int = 0) -> Type:
        """From `start` on, without the last `dropped` elements."""
        end = len(tuple.elements) - dropped
        return self.of(tuple.elements[min(start, tuple.fixed) : end])

    def merged(self, type: Type) -> Tuple:
        """One list of parameters for a union of them: `[] | [T]` is `[T?]`."""
        views = [self.view(member) for member in members_of(type)]
        rows = [view for view in views if view is not None]
        if not rows or len(rows) < len(views):
            return self.exactly([Element(NEVER if type is NEVER else UNRESOLVED, REST, "args")])
        if len(rows) == 1:
            return rows[0]
        make = self._engine.make
        required = min([min(row.required, row.fixed) for row in rows])
        elements: list[Element] = []
        for position in range(max([row.fixed for row in rows])):
            found = [self.at(row, position) or NEVER for row in rows]
            label = next(row.elements[position].label for row in rows if position < row.fixed)
            elements.append(Element(make.union(found), REQUIRED if position < required else OPTIONAL, label))
        rests = [element for row in rows for element in row.elements[row.fixed :]]
        if rests:
            elements.append(Element(self.items(rests), REST, rests[0].label))
        return self.exactly(elements)

    def _spread(self, type: Type, label: str) -> list[Element]:
        if isinstance(type, Tuple):
            return type.elements
        if type.is_generic:
            return [Element(type, VARIADIC, label)]
        if isinstance(type, Instance) and type.is_array:
            return [Element(type.arguments[0], REST, label)]
        for part in type.parts if isinstance(type, Intersection) else []:
            if isinstance(part, Tuple):
                return part.elements
        index = self._engine.members.index_for(type, NUMBER)
        return [Element(ANY if type is ANY else UNRESOLVED if index is None else index.type, REST, label)]

    def _simplest(self, tuple: Tuple) -> Type:
        if len(tuple.elements) == 1 and tuple.elements[0].kind == REST:
            return self._engine.make.array(tuple.elements[0].type, tuple.is_readonly)
        return tuple

    def _ordered(self, elements: list[Element]) -> list[Element]:
        """No optional element before a required one or after a rest, and one rest at most."""
        last_required, first_rest, last_loose, first_optional = -1, -1, -1, -1
        for position, element in enumerate(elements):
            if element.kind == REQUIRED:
                last_required = position
            elif element.kind != VARIADIC:
                last_loose = position
                if element.kind == REST and first_rest < 0:
                    first_rest = position
                if element.kind == OPTIONAL and first_optional < 0:
                    first_optional = position
        if 0 <= first_optional < last_required:
            elements = [
                Element(self.item(each), REQUIRED, each.label)
                if each.kind == OPTIONAL and at < last_required
                else each
                for at, each in enumerate(elements)
            ]
        if 0 <= first_rest < last_loose:
            rest = Element(
                self.items(elements[first_rest : last_loose + 1]), REST, elements[first_rest].label
            )
            elements = elements[:first_rest] + [rest] + elements[last_loose + 1 :]
        return elements


def trailing_count(tuple: Tuple) -> int:
    """How many elements stand after the last `...`, or all if there is none."""
    count = 0
    while count < len(tuple.elements) and tuple.elements[-1 - count].kind < REST:
        count += 1
    return count
