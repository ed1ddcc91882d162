"""What a name in a Vue template means: a variable of `<script setup>`, or a member of the instance."""

from __future__ import annotations

from typing import Final

from analysis.markup.code import Shorthand
from analysis.syntax import tree
from analysis.syntax.binder import bind
from analysis.syntax.convert.source import FlowTypes, Source
from analysis.syntax.disposal import dispose_tree
from analysis.syntax.embedded.declarations import declared_in
from analysis.syntax.embedded.layout import Layout
from analysis.syntax.embedded.pieces import Pieces
from analysis.syntax.embedded.templates import Templates
from analysis.syntax.tree import Expression, Statement
from analysis.syntax.walk import descendants

# All that a template can see of the global scope.
_GLOBALS: Final = frozenset(
    [
        "Infinity",
        "undefined",
        "NaN",
        "isFinite",
        "isNaN",
        "parseFloat",
        "parseInt",
        "decodeURI",
        "decodeURIComponent",
        "encodeURI",
        "encodeURIComponent",
        "Math",
        "Number",
        "Date",
        "Array",
        "Object",
        "Boolean",
        "String",
        "RegExp",
        "Map",
        "Set",
        "JSON",
        "Intl",
        "BigInt",
        "console",
        "Error",
        "Symbol",
        "arguments",
        "require",
    ]
)
_MAKE_NO_REF: Final = ("reactive", "shallowReactive", "readonly", "defineProps", "withDefaults")


def template_of(layout: Layout, pieces: Pieces, source: Source, scripts: list[Statement]) -> list[Statement]:
    has_setup = any(each.is_instance for each in layout.scripts)
    declared = declared_in(scripts) if has_setup else {}
    for name in _free_names(layout, pieces, set(declared)):
        if name.name in declared:
            source.refs.update([name.start] if _may_be_ref(declared[name.name]) else [])
        elif name.name not in _GLOBALS:
            source.members.add(name.start)
    layout.spellings.clear()
    functions = Templates(layout, pieces, source, set(declared)).functions()
    for node in [each for function in functions for each in descendants(function)]:
        if isinstance(node, tree.Property) and node.is_shorthand and isinstance(node.value, tree.Member):
            # In `{ active }` the key must not be taken for the member, which is written in the same place.
            layout.shorthands[node.start] = Shorthand(0, node.value.name + ": ", "")
            node.key = tree.Literal(node.end, node.end, "string", node.value.name)
    return functions


def _free_names(layout: Layout, pieces: Pieces, declared: set[str]) -> list[tree.Name]:
    """Those that no loop, slot or arrow of the template declares. A tree is made just to find them."""
    text = layout.page.text
    source = Source(text, [], FlowTypes())
    body = Templates(layout, pieces, source, declared).functions()
    program = tree.Program(text, tree.Function(0, len(text), "module", [], body))
    bind(program, source.log)
    names = list(program.free_names)
    dispose_tree(program)
    return names


def _may_be_ref(declaration: tree.Node) -> bool:
    if not isinstance(declaration, tree.Declarator):
        return isinstance(declaration, tree.Specifier)
    value: Expression | None = declaration.value
    if isinstance(value, tree.Call) and isinstance(value.callee, tree.Name):
        return value.callee.name not in _MAKE_NO_REF
    is_pattern = not isinstance(declaration.target, tree.Name)
    return is_pattern or isinstance(value, (tree.Call, tree.Name, tree.Member, tree.Await, tree.Conditional))
