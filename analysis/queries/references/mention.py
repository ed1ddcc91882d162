"""One place where a name is written, with the things that it stands for there."""

from __future__ import annotations

from typing import Final

from analysis.graph.values import Obj, Value
from analysis.queries.file_values import FileValues
from analysis.syntax import tree

VARIABLE: Final = "variable"
PROPERTY: Final = "property"  # also an export, which is a property of its module's namespace
STRING: Final = "string"
NOTE: Final = "note"  # in a doc comment or an annotation: it follows the code, and never stands in its way

GLOBAL: Final = "global"  # the link between the mentions of one global


class Mention:
    """Mentions that have a link in common mean the same thing."""

    def __init__(self, file_values: FileValues, role: str, start: int, name: str) -> None:
        self.file_values = file_values
        self.path = file_values.module.path
        self.role = role
        self.name = name
        self.start = start
        self.end = start + len(name)
        self.is_definition = False
        self.links: list[object] = []
        self.binding: tree.Binding | None = None
        self.holders: list[Value] = []  # of a property: the values that it is looked up on
        self.owners: list[Obj] = []  # those of them, and of their prototypes, that have it
        self.is_guessed = False  # its holders only suit its uses, and were not seen to arrive
        self.is_tag = False  # the whole name of a JSX element
        self.is_inside_with = False
        # `{ a }` and `import { a }` write two names as one. Renamed alone, either must spell out the other.
        self.prefix = ""
        self.suffix = ""
        self.lead = 0  # characters before it that go with it, as the brace of Svelte's `{name}` does
        self.partner: Mention | None = None  # the same name on the other side of an import or an export


def place_link(path: str, start: int) -> object:
    return (path, start)


def declares(definition: tree.Class, name: str) -> bool:
    return any(isinstance(each.key, tree.Literal) and each.key.value == name for each in definition.members)
