"""Primitive, array and object literals."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.graph import budgets
from analysis.ir.constraints import Entry, MakeArray, MakeObject
from analysis.ir.footprints import DEFINES
from analysis.lowering.members import written_key
from analysis.syntax import tree
from analysis.syntax.tree import Expression, Literal, Property, Spread

if TYPE_CHECKING:
    from analysis.lowering.functions import FunctionLowering


class Literals:
    def __init__(self, lowering: FunctionLowering) -> None:
        self._lowering = lowering
        self._builder = lowering.builder

    def primitive(self, node: Literal) -> int:
        text: str | None = None
        if node.kind == "string" and len(node.value) <= budgets.LITERAL_LENGTH:
            text = node.value
            for word in text.split():
                self._builder.template.note(DEFINES, word)
        elif node.kind == "boolean" or (node.kind == "number" and _is_position(node.value)):
            text = node.value
        return self._builder.constant(node.kind, node, text)

    def array(self, nodes: list[Expression | None], whole: tree.Node) -> int:
        expressions = self._lowering.expressions
        items: list[int] = []
        others: list[int] = []
        is_tuple = len(nodes) <= budgets.TUPLE_LENGTH
        numbers = 0
        for node in nodes:
            if isinstance(node, Spread):
                is_tuple = False
                others.append(self._lowering.patterns.elements(expressions.value(node.operand), node.operand))
            elif is_tuple:
                items.append(expressions.value(node) if node else self._builder.constant("undefined", whole))
            elif isinstance(node, Literal) and node.kind == "number":
                if numbers == 0:  # in a table of numbers, one speaks for all
                    others.append(self.primitive(node))
                numbers += 1
            elif node is not None:
                others.append(expressions.value(node))
        return self._builder.emit(MakeArray(self._builder.register(), items, others), whole)

    def object(self, node: tree.ObjectLiteral) -> int:
        entries = self.entries(node.properties)
        return self._builder.emit(MakeObject(self._builder.register(), entries), node)

    def entries(self, properties: list[Property]) -> list[Entry]:
        return [self.entry(item) for item in properties if item.value is not None]

    def entry(self, item: Property) -> Entry:
        assert item.value is not None
        entry = self.key_of(item)
        value = item.value
        entry.source = self._lowering.expressions.named(value, entry.name, entry.place.start)
        if entry.kind == "value":
            entry.source = self._lowering.expressions.annotated(
                entry.source, item.annotation or item.doc, value
            )
        return entry

    def key_of(self, item: Property) -> Entry:
        """An entry with all but its value."""
        key = item.key
        if key is None:
            return Entry("spread", "", -1, self._builder.place(item.start, item.start))
        name = key.value if isinstance(key, Literal) else written_key(key)
        kind = item.kind if item.kind in ("get", "set") else "value"
        entry = Entry(kind, name, -1, self._builder.place(key.start, key.end))
        entry.is_shorthand = item.is_shorthand
        entry.doc = "" if item.doc is None else item.doc.text
        self._builder.template.note(DEFINES, name)
        if not isinstance(key, Literal):
            computed = self._lowering.expressions.value(key)
            if not name:
                entry.kind, entry.key = "computed", computed
        return entry


def _is_position(number: str) -> bool:
    """Numbers matter only as positions in tuples and in `arguments`."""
    return len(number) == 1 and number.isdigit()
