"""Writes functions' types into the source as JSDoc. It only ever inserts, so all that people wrote stays."""

from __future__ import annotations

from dataclasses import replace
from typing import Final

from analysis.base.answers import Edit, Span
from analysis.base.layout import indentation, line_start, newline_of
from analysis.base.patterns import lazy_pattern
from analysis.declarations.parsing.tags import Tag, split, without_stars
from analysis.emit.exports import WHOLE
from analysis.emit.library_names import LibraryNames
from analysis.emit.naming import Namer
from analysis.emit.scope import is_plain_name, quoted, specifier_of
from analysis.emit.signatures import Signatures
from analysis.emit.source_signatures import SourceSignatures
from analysis.graph.values import Closure, Obj
from analysis.inference.solver import Solver
from analysis.ir.templates import Module, Template
from analysis.syntax import tree as syntax
from analysis.syntax.walk import descendants, path_to
from analysis.types import tree
from analysis.types.printing import text_of

# With one of these, a comment has the function's type from elsewhere, or is about something else.
_SETTLED: Final = lazy_pattern(
    r"@(?:type|typedef|callback|overload|inheritdoc|inheritDoc|override|template)\b"
)
_WRAPPERS: Final = (
    syntax.FunctionDeclaration, syntax.Declarator, syntax.Declaration, syntax.Assignment,
    syntax.ExpressionStatement, syntax.Export, syntax.Property,
)  # fmt: skip


class Annotator(Namer):
    """For the files of one solution."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._signatures = Signatures(solver, for_source=True)
        self._library = LibraryNames(solver)
        self._module: Module | None = None
        self._scopes: list[syntax.Scope] = []  # around the function at hand

    def file(self, program: syntax.Program, module: Module) -> list[Edit]:
        """For each function with a statement or a property of its own, if more than `any` is known."""
        functions = [node for node in descendants(program.module)[1:] if isinstance(node, syntax.Function)]
        return [edit for each in functions for edit in self.function(program, module, each, False)]

    def function(
        self, program: syntax.Program, module: Module, node: syntax.Function, is_asked_for: bool
    ) -> list[Edit]:
        start = comment_place(program, node)
        extent, doc = (node.start, node.end), node.doc
        template = next((each for each in module.templates[1:] if (each.start, each.end) == extent), None)
        if (
            start < 0
            or template is None
            or program.is_flow
            or (doc is not None and _SETTLED.search(doc.text))
        ):
            return []
        self._module, self._scopes = (
            module,
            [each for each in program.scopes if each.start <= start <= each.end],
        )
        signature = self.valid_method(SourceSignatures(self._signatures).of(template, node))
        signature = replace(signature, result=tree.VOID) if signature.result == tree.ANY else signature
        if doc is None:
            tags = _tags(template, signature)
            if not tags or not (is_asked_for or _says_something(signature)):
                return []
            return [_insertion(module, start, _new_comment(module.text, start, [text for _, text in tags]))]
        return _completed(module, template, signature, doc, is_asked_for)

    def name(self, type: tree.Named) -> tree.Type:
        definition = self._signatures.catalog.definitions.get(type)
        if definition is not None:
            name = "" if definition.constructor is None else self._class_name(definition.constructor)
            return tree.Named(name) if name else tree.ANY
        found = self._library.find(type)
        if found is None:
            return tree.ANY
        is_hidden = any(found.name.partition(".")[0] in scope.bindings for scope in self._scopes)
        lead = (
            f"import({quoted(found.specifier)})." if found.specifier else "globalThis." if is_hidden else ""
        )
        return tree.Named(lead + found.name, found.arguments(type.arguments))

    def constructor(self, type: tree.Named) -> tree.Type:
        instance = self.name(type)
        return tree.TypeOf(instance.name) if isinstance(instance, tree.Named) else tree.ANY

    def module(self, path: str) -> tree.Type:
        return tree.ANY

    def _class_name(self, constructor: Closure) -> str:
        """The name by which the file declares or imports it, or else an import of its own."""
        module, template = self._module, constructor.template
        assert module is not None
        for scope in self._scopes[::-1]:
            binding = scope.bindings.get(constructor.name)
            if binding is not None:
                if template.module is module and binding.declaration.start == template.name_start:
                    return constructor.name
                variable, top = module.variables.get(constructor.name), module.templates[0]
                is_imported = (
                    variable is not None and scope.parent is None and variable.register in top.lazy_imports
                )
                if (
                    variable is not None
                    and is_imported
                    and constructor in self._solver.values_of(top, variable.register)
                ):
                    return constructor.name
                break
        exported = _export_name(self._solver, constructor)
        if not exported or template.module is module:
            return ""
        imported = f"import({quoted(specifier_of(template.module.path, module.path))})"
        return imported if exported == WHOLE else f"{imported}.{exported}"


def _export_name(solver: Solver, constructor: Closure) -> str:
    module = constructor.template.module
    loaded = solver.modules.loaded[module]
    wholes = [] if loaded.exports is None else loaded.exports.values
    if constructor in wholes:
        return WHOLE
    held = {name: loaded.instance.values(variable.register) for name, variable in module.exports.items()}
    for whole in wholes:
        held |= {name: field.values for name, field in whole.fields.items()} if isinstance(whole, Obj) else {}
    return next(
        (name for name, values in held.items() if values == [constructor] and is_plain_name(name)), ""
    )


def comment_place(program: syntax.Program, function: syntax.Function) -> int:
    """Where a comment on the function goes. -1 for one that is only a part of an expression, as a callback
    is.
    """
    path = path_to(program, function.parameters_end - 1)
    is_in_markup = any(isinstance(node, syntax.Function) and node.is_implied for node in path)
    if function.kind == "initializer" or function not in path or is_in_markup:
        return -1
    around = path[: path.index(function)]
    if len(around) > 1 and isinstance(around[-2], syntax.Function) and around[-2].kind == "initializer":
        around = around[:-2]  # `handle = () => {}` in a class
    start = -1
    while isinstance(around[-1], _WRAPPERS):
        wrapper = around.pop()
        if isinstance(wrapper, syntax.Declaration) and len(wrapper.declarators) > 1:
            break
        target = wrapper.target if isinstance(wrapper, (syntax.Assignment, syntax.Declarator)) else None
        if isinstance(target, syntax.Name) and target.binding is not None and target.binding.reassigned:
            return -1  # `format = (text) => text`: the variable may hold other functions too
        is_direct = start < 0
        if (
            is_direct
            and isinstance(wrapper, syntax.ExpressionStatement)
            and not isinstance(around[-1], syntax.Export)
        ):
            return -1
        start = wrapper.start
        if isinstance(wrapper, syntax.Property):
            break
    # A comment with a line end between `return` or `yield` and its operand would end the statement.
    is_placed = start >= 0 and isinstance(
        around[-1], (syntax.Statement, syntax.Case, syntax.Function, syntax.Class, syntax.ObjectLiteral)
    )
    return start if is_placed and not isinstance(around[-1], (syntax.Return, syntax.Throw)) else -1


def _tags(template: Template, signature: tree.Function) -> list[tuple[str, str]]:
    """Each with the name of its parameter, or else of the tag."""
    tags = [
        (
            "template",
            f"@template {'' if each.constraint is None else _braced(each.constraint) + ' '}{each.name}",
        )
        for each in signature.type_parameters
    ]
    for each in signature.parameters:
        tags.append(
            (
                each.name,
                f"@param {_parameter_type(each)} " + (f"[{each.name}]" if each.is_optional else each.name),
            )
        )
    if signature.result != tree.VOID:
        tags.append(("returns", f"@returns {_braced(signature.result)}"))
    return tags


def _parameter_type(parameter: tree.Parameter) -> str:
    if parameter.is_rest and isinstance(parameter.type, tree.ArrayOf):
        element = parameter.type.element
        return (
            _braced(element, "...")
            if not isinstance(element, (tree.Union, tree.Function, tree.Intersection))
            else _braced(element, "...(", ")")
        )
    return _braced(parameter.type)


def _braced(type: tree.Type, before: str = "", after: str = "") -> str:
    return "{" + before + text_of(type).replace("*/", "*\\/") + after + "}"


def _says_something(signature: tree.Function) -> bool:
    types = [signature.result, *[each.type for each in signature.parameters]]
    return any(type not in (tree.ANY, tree.VOID, tree.ArrayOf(tree.ANY)) for type in types)


def _insertion(module: Module, offset: int, text: str) -> Edit:
    return Edit(Span(module.path, offset, offset), text)


def _new_comment(text: str, start: int, tags: list[str]) -> str:
    if text[line_start(text, start) : start].strip():  # `{ a() {}, b() {} }`
        return f"/** {' '.join(tags)} */ "
    line = newline_of(text) + indentation(text, start)
    return "/**" + "".join([f"{line} * {tag}" for tag in tags]) + f"{line} */{line}"


def _completed(
    module: Module, template: Template, signature: tree.Function, doc: syntax.Comment, is_asked_for: bool
) -> list[Edit]:
    """Gives a type to each tag that lacks one, and adds the tags that are missing."""
    written: dict[str, Tag] = {}
    for tag in split(without_stars(doc.text))[1]:
        subject = tag.take_subject() if tag.name == "param" else None
        if subject is not None or tag.name == "returns":
            written.setdefault("returns" if subject is None else subject.name.partition(".")[0], tag)
    parameters = {each.name: each for each in signature.parameters}
    # Tags for other names may be for a pattern, or for what `arguments` holds. Then only their author knows.
    if any(name not in parameters for name in written if name != "returns"):
        return []
    if signature.type_parameters and any(tag.type for tag in written.values()):
        return []
    edits: list[Edit] = []
    missing: list[str] = []
    for name, text in _tags(template, signature):
        existing = written.get(name)
        if existing is None:
            missing.append(text)
        elif not existing.type:
            type = _braced(signature.result) if name == "returns" else _parameter_type(parameters[name])
            is_bare = (
                name != "returns"
                and parameters[name].is_optional
                and not existing.text.lstrip().startswith("[")
            )
            edits.append(
                _insertion(module, doc.start + existing.start, " " + (type[:-1] + "=}" if is_bare else type))
            )
    untyped = [
        each for each in signature.parameters if each.name not in written or not written[each.name].type
    ]
    is_result_new = "returns" not in written or not written["returns"].type
    new = replace(
        signature, parameters=tuple(untyped), result=signature.result if is_result_new else tree.VOID
    )
    if not (is_asked_for or _says_something(new)):
        return []
    return edits + _appended(module, doc, missing) if missing else edits


def _appended(module: Module, doc: syntax.Comment, tags: list[str]) -> list[Edit]:
    text = module.text
    line = newline_of(text) + indentation(text, doc.start)
    prose = doc.text[: -len("*/")].rstrip()
    end = doc.start + max(len(prose), len("/**"))
    body = "".join([f"{line} * {tag}" for tag in tags])
    edits = [_insertion(module, end, body if line_start(text, doc.end) > end else body + line)]
    if line_start(text, end) <= doc.start and len(prose) > len("/**"):  # `/** Doubles. */`
        edits.insert(0, _insertion(module, doc.start + len("/**"), f"{line} *"))
    return edits
