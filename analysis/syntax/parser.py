"""Text to a bound tree."""

from __future__ import annotations

from tree_sitter import Parser

from analysis.syntax.binder import bind
from analysis.syntax.concrete import copy_tree
from analysis.syntax.convert import statements
from analysis.syntax.convert.source import FlowTypes, Source
from analysis.syntax.draft import draft_of
from analysis.syntax.grammar import javascript
from analysis.syntax.tree import Function, Program


def parse(text: str, cursor: int = -1) -> Program:
    grammar = javascript()
    concrete = copy_tree(Parser(grammar.language).parse(draft_of(text).text.encode()), grammar)
    source = Source(text, concrete.comments, FlowTypes())
    program = Program(
        text, Function(0, len(text), "module", [], statements.sequence(source, concrete.statements))
    )
    program.comments = source.comments
    program.faults = source.faults
    program.is_es_module = source.is_es_module
    bind(program)
    return program
