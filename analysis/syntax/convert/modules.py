"""Imports and exports."""

from __future__ import annotations

from typing import Final

from analysis.syntax import tree
from analysis.syntax.convert import expressions, statements
from analysis.syntax.convert.source import Source, document
from analysis.syntax.early import phrases
from analysis.syntax.parts import Part

_MISPLACED: Final = "`import` and `export` can only be used at the top level of a file."


def import_or_export(source: Source, part: Part) -> tree.Statement | None:
    if part.kind == "import_statement":
        return _import(source, part)
    return _export(source, part) if part.kind == "export_statement" else None


def misplaced(source: Source, part: Part) -> tree.Statement:
    """One that is not at the top level still declares its names, but links to nothing."""
    if not source.has_misplaced:  # one lost `}` would misplace them all
        source.has_misplaced = True
        source.fault(part.parts[0], _MISPLACED)
    node = import_or_export(source, part)
    if isinstance(node, tree.Export):
        return node.declaration
    names = [specifier.local for specifier in node.specifiers] if isinstance(node, tree.Import) else []
    unknown = [tree.Declarator(n.start, n.end, n, tree.Opaque(n.end, n.end, [])) for n in names]
    return tree.Declaration(part.start, part.end, "var", unknown)


def _import(source: Source, part: Part) -> tree.Import:
    source.module_syntax(part.parts[0], "import")
    specifiers: list[tree.Specifier] = []
    clause, origin = part.find("import_clause"), part.find("string")
    assert origin is not None
    for item in clause.parts if clause else []:
        if item.kind == "identifier":
            outer = tree.Literal(item.start, item.end, "string", "default")
            specifiers.append(tree.Specifier(item.start, item.end, outer, source.name(item)))
        elif item.kind == "namespace_import":
            specifiers.append(_specifier(source, item, item.parts[0], item.parts[-1]))
        elif item.kind == "named_imports":
            for named in _entries(source, item):
                specifiers.append(_specifier(source, named, named.parts[0], named.parts[-1]))
    return tree.Import(part.start, part.end, source.string(origin), specifiers)


def _export(source: Source, part: Part) -> tree.Statement:
    source.module_syntax(part.find("export") or part, "export")
    parts = [item for item in part.parts if item.kind != "decorator" and item.kind != ";"]
    subject = parts[1]
    if subject.kind == "export_clause":
        specifiers = [
            _specifier(source, item, item.parts[-1], item.parts[0]) for item in _entries(source, subject)
        ]
    elif subject.kind == "namespace_export" and not source.spelling(subject.parts[0]):
        specifiers = [_default_as(source, subject.parts[-1])]
    elif subject.kind == "namespace_export":
        specifiers = [_specifier(source, subject, subject.parts[-1], subject.parts[0])]
    elif subject.kind == "*":
        specifiers = [_specifier(source, subject, subject, subject)]
    else:
        return _exported(source, part, parts[-1], subject.kind == "default")
    origin = part.find("string")
    return tree.ExportList(part.start, part.end, source.string(origin) if origin else None, specifiers)


def _default_as(source: Source, part: Part) -> tree.Specifier:
    """`export Menu from "./Menu"`, which a repair has disguised."""
    outer = source.key(part)
    message = f"Without Babel, this must be written `export {{ default as {outer.value} }} from`."
    source.log.if_not_compiled(part.start, part.end, message)
    return tree.Specifier(part.start, part.end, outer, tree.Name(part.start, part.start, "default"))


def _exported(source: Source, part: Part, subject: Part, is_default: bool) -> tree.Export:
    doc = source.docs.get(part.start)
    if subject.kind.endswith("_declaration"):
        if is_default and subject.find("variable_declarator"):
            source.fault(subject.parts[0], "`export default` takes a value, a function or a class.")
        if doc is not None:
            source.docs.setdefault(subject.start, doc)
        declaration = statements.statement(source, subject)
        if isinstance(declaration, tree.ClassDeclaration) and part.find("decorator"):
            declaration.definition.is_decorated = True
    else:
        value = expressions.expression(source, subject)
        document(value, doc)
        declaration = tree.ExpressionStatement(subject.start, subject.end, value)
    return tree.Export(part.start, part.end, declaration, is_default)


def _entries(source: Source, names: Part) -> list[Part]:
    phrases.commas(source.log, names)
    return [item for item in names.parts[1:-1] if item.kind != ","]


def _specifier(source: Source, whole: Part, outer: Part, local: Part) -> tree.Specifier:
    inner = source.key(local)
    name = tree.Name(inner.start, inner.end, inner.value)
    return tree.Specifier(whole.start, whole.end, source.key(outer), name)
