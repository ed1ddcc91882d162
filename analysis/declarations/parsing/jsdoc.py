"""Reads the types that a JSDoc comment states."""

from __future__ import annotations

from typing import Final

from analysis.declarations.basics import ANY, OBJECT, array_of, function_of
from analysis.declarations.limits import MAX_NESTING
from analysis.declarations.model import (
    Alias,
    Entity,
    Member,
    Namespace,
    Parameter,
    Place,
    Reference,
    Shape,
    Signature,
    Type,
    TypeParameter,
)
from analysis.declarations.parsing.tags import Subject, Tag, split, without_stars
from analysis.declarations.parsing.type_parser import parse_parameter, parse_type
from analysis.syntax.tree import Comment

# The tags that belong to one of these, when they follow it, say nothing of the code below.
_SECTIONS: Final = {
    "typedef": ("property", "type", "template"),
    "callback": ("param", "returns", "this", "throws", "template"),
    "overload": ("param", "returns", "this", "throws", "template"),
}


class Doc:
    def __init__(self) -> None:
        self.parameters: dict[str, Parameter] = {}  # in written order; `any` where no type is given
        self.result: Type | None = None
        self.type: Type | None = None
        self.this: Type | None = None
        self.type_parameters: list[TypeParameter] = []
        self.throws: list[Type] = []


def read(comment: Comment, scope: Namespace, path: str) -> Doc:
    """What the comment says of the code that it stands before."""
    if "@" not in comment.text:
        return Doc()
    reader = _Reader(comment, scope, path)
    return reader.doc(reader.sections[0])


def definitions(comment: Comment, scope: Namespace, path: str) -> list[Entity]:
    """The types that the comment names with `@typedef` and `@callback`."""
    reader = _Reader(comment, scope, path)
    shared = reader.doc(reader.sections[0]).type_parameters
    found = [reader.definition(tags, shared) for tags in reader.sections[1:] if tags[0].name != "overload"]
    return [entity for entity in found if entity is not None]


class _Reader:
    def __init__(self, comment: Comment, scope: Namespace, path: str) -> None:
        self.comment = comment
        self.scope = scope
        self.path = path
        self.sections: list[list[Tag]] = [[]]  # the first has the tags that belong to no other
        for tag in split(without_stars(comment.text))[1]:
            last = self.sections[-1]
            if tag.name in _SECTIONS:
                self.sections.append([tag])
            elif len(self.sections) > 1 and tag.name in _SECTIONS[last[0].name]:
                last.append(tag)
            else:
                self.sections[0].append(tag)

    def doc(self, tags: list[Tag]) -> Doc:
        doc = Doc()
        for tag in tags:
            if tag.name == "param":
                self._add_parameter(doc, tag)
            elif tag.name == "template":
                doc.type_parameters += self._type_parameters(tag)
            elif tag.name in ("type", "this") and not tag.type:
                tag.type = tag.description().partition("\n")[0]  # these need no braces
            if not tag.type:
                continue
            if tag.name == "returns":
                doc.result = doc.result or self._result(tag)
            elif tag.name in ("type", "constant", "var"):
                doc.type = doc.type or self._type(tag)
            elif tag.name == "this":
                doc.this = self._type(tag)
            elif tag.name == "throws":
                doc.throws.append(self._type(tag))
        return doc

    def definition(self, tags: list[Tag], shared: list[TypeParameter]) -> Entity | None:
        head = tags[0]
        subject = head.take_subject()
        if subject is None:
            return None
        doc = self.doc(tags[1:])
        if head.name == "callback":
            signature = Signature([], list(doc.parameters.values()), doc.result or ANY)
            signature.this = doc.this
            meaning: Type = function_of([signature])
        else:
            meaning = self._type(head) if head.type else doc.type or ANY
            for tag in tags[1:]:
                name = tag.take_subject() if tag.name == "property" else None
                if name is not None:
                    meaning = self._with_member(meaning, name.name.split("."), tag, name)
        entity = Entity(subject.name, self._place(subject.start, len(subject.name)))
        entity.type = Alias(subject.name, shared + doc.type_parameters, meaning, entity.place)
        entity.doc = self.comment.text
        return entity

    def _place(self, start: int, length: int) -> Place:
        return Place(self.path, start, start + length, self.comment)

    def _type(self, tag: Tag) -> Type:
        return parse_type(tag.type, self.scope, self._place(tag.type_start, len(tag.type)))

    def _result(self, tag: Tag) -> Type:
        """Read as the result of a function type, which may be a predicate."""
        arrow = "() => "
        function = parse_type(arrow + tag.type, self.scope, self._place(tag.type_start - len(arrow), 0))
        return function.calls[0].result if isinstance(function, Shape) else ANY

    def _parameter(self, tag: Tag, subject: Subject) -> Parameter:
        parameter = parse_parameter(tag.type, self.scope, self._place(tag.type_start, len(tag.type)))
        parameter.name = subject.name
        parameter.optional = parameter.optional or subject.optional
        parameter.doc = tag.description()
        if subject.rest and not parameter.rest:
            parameter.rest = True
            if _element(parameter.type) is None:
                parameter.type = array_of(parameter.type, self.scope)
        return parameter

    def _add_parameter(self, doc: Doc, tag: Tag) -> None:
        subject = tag.take_subject()
        if subject is None:
            return
        first, *inner = subject.name.split(".")
        name = first.removesuffix("[]")
        if not inner:
            subject.name = name
            doc.parameters[name] = self._parameter(tag, subject)
        else:
            parent = doc.parameters.setdefault(name, Parameter(name, ANY))
            parent.type = self._with_member(parent.type, inner, tag, subject)

    def _with_member(self, owner: Type, path: list[str], tag: Tag, subject: Subject) -> Type:
        """Puts a property into a plain `Object` or an array of them. A named type is left alone."""
        element = _element(owner)
        holder = element or owner
        shape = Shape() if holder is ANY or holder is OBJECT else holder
        if not isinstance(shape, Shape) or len(path) > MAX_NESTING:
            return owner
        name = path[0].removesuffix("[]")
        place = self._place(subject.start + len(subject.name) - len(".".join(path)), len(name))
        member = shape.members.setdefault(name, Member(name, ANY, place))
        if len(path) > 1:
            member.type = self._with_member(member.type, path[1:], tag, subject)
        else:
            stated = self._parameter(tag, subject)
            member.type, member.optional, member.doc = stated.type, stated.optional, stated.doc
        return shape if element is None else array_of(shape, self.scope)

    def _type_parameters(self, tag: Tag) -> list[TypeParameter]:
        found: list[TypeParameter] = []
        while not found or tag.take_comma():
            subject = tag.take_subject()
            if subject is not None and subject.name in ("const", "in", "out"):
                subject = tag.take_subject()
            if subject is None:
                break
            constraint = self._type(tag) if tag.type and not found else None
            place = self._place(subject.start, 0)
            default = parse_type(subject.default, self.scope, place) if subject.default else None
            found.append(TypeParameter(subject.name, constraint, default))
        return found


def _element(type: Type) -> Type | None:
    """Of an array type."""
    if isinstance(type, Reference) and type.names == ["Array"]:
        return type.arguments[0] if type.arguments else ANY
    return None
