"""The types that a JavaScript file names: in JSDoc, or with Flow's statements."""

from __future__ import annotations

from collections.abc import Callable

from analysis.declarations.binding.sources import Source
from analysis.declarations.binding.spaces import Block, Space
from analysis.declarations.model import Entity, Namespace
from analysis.declarations.parsing import jsdoc
from analysis.declarations.parsing.dialects import FLOW
from analysis.declarations.parsing.outline import read_outline
from analysis.declarations.parsing.tags import split, without_stars
from analysis.declarations.scopes import Scope
from analysis.syntax.tree import Program


class FileTypes(Scope):
    """Reads nothing until it is asked. `load` gives the module that a specifier in the file means."""

    def __init__(
        self, path: str, program: Program, outer: Namespace, load: Callable[[str], Namespace | None]
    ) -> None:
        super().__init__(outer)
        self._path = path
        self._load = load
        # Not the program itself: other files keep these types, and must not keep its tree.
        self._comments = [
            comment
            for comment in program.comments
            if comment.text.startswith("/**")
            and ("@typedef" in comment.text or "@callback" in comment.text or "@import" in comment.text)
        ]
        self._statements = [(statement.start, statement.text) for statement in program.type_declarations]
        self._definitions: dict[str, Entity] = {}
        self._block: Block | None = None  # of its statements and imports, which most files lack
        self._is_read = False

    def own(self, name: str) -> Entity | None:
        block = self._read()
        if name in self._definitions:
            return self._definitions[name]
        return None if block is None else block.own(name)

    def holds_values(self) -> bool:
        return False

    def exported(self, name: str) -> Entity | None:
        """Every `@typedef` and `@callback` is exported, as in TypeScript."""
        block = self._read()
        if block is None or name in self._definitions:
            return self._definitions.get(name)
        return block.space.exported(name) or block.space.own(name)

    def exported_names(self) -> list[str]:
        block = self._read()
        stated = [] if block is None else block.space.exported_names() + block.space.declared_names()
        return list(dict.fromkeys([*self._definitions, *stated]))

    def imported(self, specifier: str) -> Namespace | None:
        return self._load(specifier)

    def can_follow(self, later: FileTypes) -> bool:
        """Does it declare the same? What statements and imports declare must not have moved either."""
        return self._statements == later._statements and self._written() == later._written()

    def follow(self, later: FileTypes) -> None:
        for comment, moved in zip(self._comments, later._comments, strict=True):
            comment.start, comment.end = moved.start, moved.end

    def _written(self) -> list[tuple[str, int]]:
        return [(each.text, each.start if "@import" in each.text else -1) for each in self._comments]

    def forget(self) -> None:
        """Drops all that was resolved, for when a file that it came from has changed."""
        self.resolved_types.clear()
        self.resolved_values.clear()
        self._definitions.clear()
        self._block, self._is_read = None, False

    def _read(self) -> Block | None:
        if not self._is_read:
            statements = list(self._statements)
            for comment in self._comments:
                for entity in jsdoc.definitions(comment, self, self._path):
                    self._definitions.setdefault(entity.name, entity)
                for tag in split(without_stars(comment.text))[1]:
                    if tag.name == "import":
                        statements.append((comment.start + tag.start - len("import"), "import" + tag.text))
            if statements:
                text = _in_place(statements)
                source = Source(self._path, lambda _: text, lambda name, _: self._load(name), dialect=FLOW)
                self._block = Space().add(read_outline(text), source, self)
            self._is_read = True
        return self._block


def _in_place(statements: list[tuple[int, str]]) -> str:
    """A text with nothing but the statements, each at its offset in the file."""
    pieces: list[str] = []
    end = 0
    for start, text in sorted(statements):
        pieces += ["\n" * (start - end), text]
        end = start + len(text)
    return "".join(pieces)
