"""Classes, and the members of classes, object literals and object patterns."""

from __future__ import annotations

from analysis.syntax import tree
from analysis.syntax.convert import expressions, functions
from analysis.syntax.convert.source import Source, document
from analysis.syntax.early import members as early
from analysis.syntax.early import phrases
from analysis.syntax.parts import Part


def properties(source: Source, owner: Part) -> list[tree.Property]:
    result = [_property(source, part) for part in owner.parts[1:-1] if part.kind != ","]
    phrases.commas(source.log, owner)
    if owner.kind == "object":
        early.prototypes(source.log, result)
    else:
        phrases.rest(source.log, owner)
    return result


def class_(source: Source, part: Part) -> tree.Class:
    name, heritage = part.find("identifier"), part.find("class_heritage")
    body = [member for member in part.parts[-1].parts[1:-1] if member.kind != ";"]
    result = tree.Class(
        part.start,
        part.end,
        source.name(name) if name else None,
        expressions.expression(source, heritage.parts[1]) if heritage else None,
        [_class_member(source, member) for member in body],
    )
    if heritage:
        early.base(source.log, heritage.parts[1])
    early.class_body(source.log, body, result.members)
    result.doc = source.docs.get(part.start)
    result.is_decorated = any(owner.find("decorator") is not None for owner in [part, *body])
    return result


def _property(source: Source, part: Part) -> tree.Property:
    kind, start, end, parts = part.kind, part.start, part.end, part.parts
    if kind == "pair" or kind == "pair_pattern":
        key = _key(source, parts[0])
        result = tree.Property(start, end, "value", key, expressions.expression(source, parts[2]))
    elif kind == "method_definition":
        result = _method(source, part)
    elif kind == "spread_element" or kind == "rest_pattern":
        result = tree.Property(start, end, "spread", None, expressions.expression(source, parts[1]))
    else:
        has_default = kind == "object_assignment_pattern"
        value = expressions.expression(source, part) if has_default else source.reference(part)
        result = tree.Property(start, end, "value", source.key(parts[0] if has_default else part), value)
        result.is_shorthand = True
    result.doc = source.docs.get(start)
    document(result.value, result.doc)
    return result


def _class_member(source: Source, part: Part) -> tree.Property:
    is_static = part.find("static") is not None or part.find("static get") is not None
    doc = source.docs.get(part.start)
    if part.kind == "method_definition":
        result = _method(source, part)
        if not is_static and _is_constructor(result, part) and isinstance(result.value, tree.Function):
            result.kind = result.value.kind = "constructor"
    elif part.kind == "class_static_block":
        result = tree.Property(
            part.start, part.end, "block", None, functions.initializer(source, part.parts[-1])
        )
    else:
        result = _field(source, part, doc)
    result.is_static, result.is_decorated = is_static, part.find("decorator") is not None
    result.doc = doc
    return result


def _is_constructor(member: tree.Property, part: Part) -> bool:
    key = member.key
    is_written = part.parts[-3].kind != "computed_property_name"
    return is_written and isinstance(key, tree.Literal) and key.value == "constructor"


def _field(source: Source, part: Part, doc: tree.Comment | None) -> tree.Property:
    has_value = part.find("=") is not None
    name = part.parts[-3 if has_value else -1]
    result = tree.Property(part.start, part.end, "value", _key(source, name), None)
    result.annotation = source.types.of_target.get(name.start)
    if has_value:
        result.value = initializer = functions.initializer(source, part.parts[-1])
        returned = initializer.body[0]
        assert isinstance(returned, tree.Return)
        document(returned.value, doc)
    return result


def _method(source: Source, part: Part) -> tree.Property:
    kind = "get" if part.find("get") or part.find("static get") else "set" if part.find("set") else "method"
    key = _key(source, part.parts[-3])
    function = functions.function(source, part)
    early.accessor(source.log, kind, part.parts[-3], function.parameters)
    return tree.Property(part.start, part.end, kind, key, function)


def _key(source: Source, part: Part) -> tree.Expression:
    if part.kind == "computed_property_name":
        return expressions.expression(source, part.parts[1])
    return source.key(part)
