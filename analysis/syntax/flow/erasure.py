"""Blanks every type in a TSX tree, and notes each one for the node that will own it."""

from __future__ import annotations

from typing import Final

from analysis.syntax.convert.source import FlowTypes
from analysis.syntax.draft import Draft, Edit, blank, insert, overwrite
from analysis.syntax.parts import Part, phrase
from analysis.syntax.tree import Annotation

_DECLARATIONS: Final = ("type_alias_declaration", "interface_declaration", "ambient_declaration")
_UNUSED: Final = frozenset(
    {
        "type_arguments",
        "implements_clause",
        "type_predicate_annotation",
        "asserts_annotation",
        "index_signature",
        "declare",
    }
)
_OPAQUE_VALUE: Final = "=new.target;"


class Erasure:
    def __init__(self, text: str, draft: Draft, statements: list[Part]) -> None:
        self.types = FlowTypes()
        self._text = text
        self._draft = draft
        self._edits: list[Edit] = []
        self._enum_ends: list[int] = []
        if statements:
            self._visit(phrase("program", statements))

    def first_offset(self) -> int:
        return self._draft.original(min(edit.start for edit in self._edits))

    def covers(self, offset: int) -> bool:
        original = self._draft.original
        return any(original(e.start) <= offset <= original(e.start + len(e.text)) for e in self._edits)

    def javascript(self) -> Draft:
        draft = self._draft.overwritten(self._edits)
        for end in reversed(self._enum_ends):
            draft = draft.edited(insert(end, _OPAQUE_VALUE))
        return draft

    def _visit(self, owner: Part) -> None:
        for index, part in enumerate(owner.parts):
            kind = part.kind
            if kind == "type_annotation":
                self._note_annotation(owner, index)
                self._erase(part.start, part.end)
            elif kind == "type_parameters":
                self._note_parameters(owner, part)
                self._erase(part.start, part.end)
            elif kind in _UNUSED or (
                kind == "?" and owner.kind in ("optional_parameter", "public_field_definition")
            ):
                self._erase(part.start, part.end)
            elif kind == "as" and owner.kind == "as_expression":
                self._erase(part.start, owner.end)
                return
            elif _is_type_statement(part):
                self.types.declarations.append(self._annotation(part.start, part.end))
                self._edits.append(overwrite(part.start, ";".ljust(part.end - part.start)))
            elif _is_erased_entry(part):
                self._erase_entry(owner, index)
            elif kind == "enum_declaration":  # a variable whose value is unknown
                name = part.parts[-2]
                self._edits.append(overwrite(part.start, "var".ljust(name.start - part.start)))
                self._erase(name.end, part.end)
                self._enum_ends.append(part.end)
            elif part.parts:
                self._visit(part)

    def _erase(self, start: int, end: int) -> None:
        self._edits.append(blank(start, end))

    def _erase_entry(self, owner: Part, index: int) -> None:
        entry, following = owner.parts[index], owner.parts[index + 1]
        self._erase(entry.start, following.end if following.kind == "," else entry.end)

    def _annotation(self, start: int, end: int) -> Annotation:
        start, end = self._draft.original(start), self._draft.original(end)
        return Annotation(start, end, self._text[start:end])

    def _note_annotation(self, owner: Part, index: int) -> None:
        part = owner.parts[index]
        annotation = self._annotation(part.parts[-1].start, part.end)
        subject = owner.parts[index - 2 if owner.parts[index - 1].kind == "?" else index - 1]
        if owner.kind == "parenthesized_expression":
            self.types.of_cast[self._draft.original(owner.start)] = annotation
        elif subject.kind == "formal_parameters":
            self.types.of_result[self._draft.original(subject.start)] = annotation
        else:
            self.types.of_target[self._draft.original(subject.start)] = annotation

    def _note_parameters(self, owner: Part, part: Part) -> None:
        head = owner.find("formal_parameters")
        if head is not None:
            names = [entry.find("type_identifier") for entry in part.parts]
            self.types.parameters[self._draft.original(head.start)] = [
                self._annotation(name.start, name.end).text for name in names if name is not None
            ]


def _is_type_statement(part: Part) -> bool:
    if part.kind == "import_statement" or part.kind == "export_statement":
        second = part.parts[1].kind
        return second == "type" or second == "typeof" or part.parts[-1].kind in _DECLARATIONS
    return part.kind in _DECLARATIONS


def _is_erased_entry(part: Part) -> bool:
    """`type T` in an import list, or a parameter that only gives the type of `this`."""
    if part.kind == "import_specifier" or part.kind == "export_specifier":
        return len(part.parts) > 1 and part.parts[0].kind in ("type", "typeof")
    return part.kind == "required_parameter" and part.parts[0].kind == "this"
