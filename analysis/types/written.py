"""Turns a type that somebody wrote, in typings or JSDoc, into a tree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from analysis.declarations import model, printing
from analysis.types import tree
from analysis.types.lines import flat
from analysis.types.printing import member, text_of

# What a type parameter, or `this`, stands for. None leaves its name.
Substitute = Callable[[str], tree.Type | None]


class Written:
    """Unless it `is_whole`, the tree is cut to a few lines of a hover."""

    def __init__(self, substitute: Substitute | None = None, is_whole: bool = False) -> None:
        self._substitute = substitute
        self._is_whole = is_whole
        self._depth = 0

    def type(self, type: model.Type) -> tree.Type:
        if self._depth >= printing.MAX_DEPTH and not (self._is_whole or isinstance(type, model.Keyword)):
            return tree.Elided("...")
        self._depth += 1
        converted = self._converted(type)
        self._depth -= 1
        return converted

    def signature(self, signature: model.Signature, is_constructor: bool = False) -> tree.Function:
        """A substituted type parameter is not listed."""
        generics = [
            tree.TypeParameter(each.name, None if each.constraint is None else self.type(each.constraint))
            for each in signature.type_parameters
            if self._substituted(each.name) is None
        ]
        parameters = [
            tree.Parameter(each.name, self.type(each.type), each.optional, each.rest)
            for each in signature.parameters
        ]
        guard: tree.Guard | None = None
        if signature.guard is not None or signature.asserts:
            guarded = None if signature.guard is None else self.type(signature.guard)
            guard = tree.Guard(signature.parameters[0].name, guarded, signature.asserts)
        result = self.type(signature.result)
        return tree.Function(tuple(parameters), result, tuple(generics), guard, is_constructor, signature.doc)

    def _substituted(self, name: str) -> tree.Type | None:
        return None if self._substitute is None else self._substitute(name)

    def _substituted_text(self, name: str) -> str | None:
        type = self._substituted(name)
        return None if type is None else text_of(type)

    def _converted(self, type: model.Type) -> tree.Type:
        if isinstance(type, model.Keyword) and not isinstance(type, model.Infer):
            return (self._substituted("this") if type.name == "this" else None) or tree.Keyword(type.name)
        if isinstance(type, model.LiteralType):
            return tree.Literal(type.kind, type.value)
        if isinstance(type, model.Reference):
            return self.reference(type)
        if isinstance(type, model.TypeOf):
            return tree.TypeOf(printing.qualified(type.module, type.names))
        if isinstance(type, model.Union):
            parts = list(dict.fromkeys([self.type(part) for part in type.parts]))
            return tree.union(self._fitting(parts, " | "))
        if isinstance(type, model.Intersection):
            return tree.Intersection(tuple(self._fitting([self.type(part) for part in type.parts], " & ")))
        if isinstance(type, model.Tuple):
            items = self._fitting([self.type(item) for item in type.items], ", ")
            return tree.TupleOf(tuple(items), None if type.rest is None else self.type(type.rest))
        if isinstance(type, model.Shape):
            return self._shape(type)
        is_prefixed = isinstance(type, (model.KeyOf, model.Infer))
        binding = printing.PREFIX if is_prefixed else printing.ATOM
        text = printing.show(type, self._substituted_text)
        return tree.Verbatim(text, printing.ARROW if isinstance(type, model.Conditional) else binding)

    def reference(self, reference: model.Reference) -> tree.Type:
        name = printing.qualified(reference.module, reference.names)
        if not reference.arguments:
            return self._substituted(name) or tree.Named(name)
        if name == "Array":
            return tree.ArrayOf(self.type(reference.arguments[0]))
        return tree.Named(name, tuple([self.type(argument) for argument in reference.arguments]))

    def _shape(self, shape: model.Shape) -> tree.Type:
        functions = [self.signature(each) for each in shape.calls]
        functions += [self.signature(each, True) for each in shape.constructs]
        members = [self._member(each) for each in shape.members.values()]
        for key, index in (("string", shape.string_index), ("number", shape.number_index)):
            members += [] if index is None else [tree.Member(key, self.type(index), kind="index")]
        if len(functions) == 1 and not members:
            return functions[0]
        members = [tree.Member("", each, kind="call") for each in functions] + members
        kept = self._kept([flat(member(each)) for each in members], "; ")
        if kept < len(members):
            members[kept:] = [replace(tree.MORE_MEMBERS, type=_more(len(members) - kept))]
        return tree.Record(tuple(members))

    def _member(self, declared: model.Member) -> tree.Member:
        if declared.is_method and isinstance(declared.type, model.Shape):
            return tree.Member(
                declared.name, self.signature(declared.type.calls[0]), declared.optional, "method"
            )
        return tree.Member(declared.name, self.type(declared.type), declared.optional)

    def _fitting(self, parts: list[tree.Type], separator: str) -> list[tree.Type]:
        kept = self._kept([text_of(part) for part in parts], separator)
        return parts if kept == len(parts) else [*parts[:kept], _more(len(parts) - kept)]

    def _kept(self, entries: list[str], separator: str) -> int:
        """How many of a list's entries there is room for."""
        width = 0
        for position, entry in enumerate(entries):
            width += len(entry) + len(separator)
            if position > 0 and width > printing.MAX_WIDTH and not self._is_whole:
                return position
        return len(entries)


def _more(count: int) -> tree.Type:
    return tree.Elided(f"... {count} more")
