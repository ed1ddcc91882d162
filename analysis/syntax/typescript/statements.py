"""Writes the declarations of a TypeScript source, without the code that implements them."""

from __future__ import annotations

from typing import Final

from tree_sitter import Node, Parser

from analysis.base.patterns import lazy_pattern
from analysis.syntax import grammar
from analysis.syntax.typescript.output import Output, has_token, parts
from analysis.syntax.typescript.values import Values, is_dotted_name

_NON_ASCII: Final = lazy_pattern(r"[^\x00-\x7f]")
_MOST_CHARACTERS: Final = 1_000_000
_MOST_DEPTH: Final = 12  # of namespaces
_COPIED: Final = frozenset(
    [
        "import_statement",
        "import_alias",
        "interface_declaration",
        "type_alias_declaration",
        "enum_declaration",
        "ambient_declaration",
        "function_signature",
        "index_signature",
    ]
)
_FUNCTIONS: Final = frozenset(
    ["function_declaration", "generator_function_declaration", "function_expression", "generator_function"]
)
_CLASSES: Final = frozenset(["class_declaration", "abstract_class_declaration", "class"])
_SIGNATURES: Final = frozenset(["function_signature", "method_signature", "abstract_method_signature"])
_MODIFIERS: Final = frozenset(["accessibility_modifier", "static", "readonly", "get", "set"])
_BOUND_NAMES: Final = ("identifier", "shorthand_property_identifier_pattern")
_DEFAULT: Final = "_default"
_UNKNOWN_BASE: Final = "_unknown"
# Every name is exported, as unknown, from a module that can't be found.
_ANY_EXPORT: Final = 'export * from "?";\n'


def declarations_of(source: str, has_jsx: bool) -> Output:
    output = Output(source)
    if len(source) > _MOST_CHARACTERS:
        output.write(_ANY_EXPORT)
        return output
    language = (grammar.tsx() if has_jsx else grammar.typescript()).language
    spaced = _NON_ASCII.sub(lambda match: " " if match[0].isspace() else "_", source)
    root = Parser(language).parse(spaced.encode()).root_node
    _Writer(output).block(root, 0)
    if root.has_error:  # a half-typed line may hide the exports after it
        output.write(_ANY_EXPORT)
    return output


class _Writer:
    def __init__(self, output: Output) -> None:
        self._out = output
        self._values = Values(output)

    def block(self, block: Node, depth: int) -> None:
        statements = parts(block)
        overloaded = self._overloaded(
            [each.child_by_field_name("declaration") or each for each in statements]
        )
        for statement in statements:
            declaration = statement.child_by_field_name("declaration") or statement
            if declaration.type in _FUNCTIONS and self._key(declaration) in overloaded:
                continue
            self._out.copy_doc(statement)
            if statement.type == "export_statement":
                self._export(statement, depth)
            else:
                self._declaration(statement, depth)
            self._out.write(";\n")
        if depth > 0 or any(each.type in ("import_statement", "export_statement") for each in statements):
            self._out.write("export {};\n")  # or all that it declares would count as exported

    def _overloaded(self, declarations: list[Node]) -> set[str]:
        """Callers can't use the signature of the function that implements some overloads."""
        return {self._key(each) for each in declarations if each.type in _SIGNATURES}

    def _key(self, declaration: Node) -> str:
        name = self._out.text_of(declaration.child_by_field_name("name"))
        return f"static {name}" if has_token(declaration, "static") else name

    def _export(self, statement: Node, depth: int) -> None:
        out = self._out
        declaration = statement.child_by_field_name("declaration")
        value = parts(statement)[-1] if has_token(statement, "=") else statement.child_by_field_name("value")
        if value is not None and (value.type in _FUNCTIONS or value.type in _CLASSES):
            declaration = None if has_token(statement, "=") else value
        if declaration is not None:
            out.write("export default " if has_token(statement, "default") else "export ")
            self._declaration(declaration, depth)
        elif value is None or is_dotted_name(out.text_of(value)):
            out.copy(statement)
        else:
            out.write("const ")
            out.write_at(statement, _DEFAULT)
            out.write(": ")
            self._values.type_of(value, False)
            out.write(f";\nexport {'=' if has_token(statement, '=') else 'default'} {_DEFAULT}")

    def _declaration(self, node: Node, depth: int) -> None:
        out, kind = self._out, node.type
        if kind in _COPIED:
            out.copy(node)
        elif kind in _FUNCTIONS:
            out.write_at(node, "function ")
            out.copy(node.child_by_field_name("name"))
            self._values.signature(node)
        elif kind in _CLASSES:
            self._class(node)
        elif kind in ("lexical_declaration", "variable_declaration"):
            self._variables(parts(node))
        elif kind == "expression_statement" and parts(node) and parts(node)[0].type == "internal_module":
            self._declaration(parts(node)[0], depth)
        elif kind in ("internal_module", "module"):
            body = node.child_by_field_name("body")
            out.write("namespace ")
            out.copy(node.child_by_field_name("name"))
            out.write(" {\n")
            if body is not None and depth < _MOST_DEPTH:
                self.block(body, depth + 1)
            out.write("}")

    def _variables(self, declarators: list[Node]) -> None:
        out, separator = self._out, "const "
        for declarator in declarators:
            pattern = declarator.child_by_field_name("name")
            for name in [] if pattern is None else _bound_names(pattern):
                out.write(separator)
                out.copy(name)
                separator = ", "
                if name == pattern:
                    self._values.annotation(declarator)

    def _class(self, node: Node) -> None:
        out = self._out
        out.write_at(node, "class ")
        out.copy(node.child_by_field_name("name"))
        out.copy(node.child_by_field_name("type_parameters"))
        clauses = [clause for each in parts(node) if each.type == "class_heritage" for clause in parts(each)]
        for clause in clauses:
            if clause.type == "extends_clause":
                is_named = is_dotted_name(out.text_of(clause.child_by_field_name("value")))
                out.write(" ")
                out.write_at(clause, out.text_of(clause) if is_named else f"extends {_UNKNOWN_BASE}")
        out.write(" {\n")
        members = parts(node.child_by_field_name("body"))
        overloaded = self._overloaded(members)
        for member in members:
            if member.type != "method_definition" or self._key(member) not in overloaded:
                self._member(member, member.child_by_field_name("name"))
            for parameter in parts(member.child_by_field_name("parameters")):
                if any(child.type in _MODIFIERS for child in parameter.children):  # `constructor(public id)`
                    self._member(parameter, parameter.child_by_field_name("pattern"))
        out.write("}")

    def _member(self, member: Node, name: Node | None) -> None:
        out = self._out
        if member.type in _COPIED:
            out.copy(member)
        elif name is not None:
            out.copy_doc(member)
            for child in member.children:
                if child.type in _MODIFIERS:
                    out.write(out.text_of(child) + " ")
            out.copy(name)
            out.write("?" if has_token(member, "?") else "")
            if member.child_by_field_name("parameters") is None:
                self._values.annotation(member)
            else:
                self._values.signature(member)
        out.write(";\n")


def _bound_names(pattern: Node) -> list[Node]:
    """Those of `{ a, b: [c = 1] }` are a and c."""
    found = [pattern]
    for node in found:
        target = node.child_by_field_name("value" if node.type == "pair_pattern" else "left")
        found += parts(node) if target is None else [target]
    return [node for node in found if node.type in _BOUND_NAMES]
