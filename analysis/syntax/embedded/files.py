"""Parses a file by its kind: JavaScript, a page, or a component."""

from __future__ import annotations

import os

from analysis.markup.page import HTML, SVELTE, Page, Script
from analysis.syntax import tree
from analysis.syntax.convert import statements
from analysis.syntax.convert.source import FlowTypes, Source
from analysis.syntax.embedded import svelte, vue
from analysis.syntax.embedded.declarations import declared_in
from analysis.syntax.embedded.layout import Layout
from analysis.syntax.embedded.pieces import Pieces
from analysis.syntax.embedded.templates import Templates, as_statement, start_of, supplied
from analysis.syntax.limits import RefusalError
from analysis.syntax.memory import ParseMemory
from analysis.syntax.parser import convert, finish, parse, read, refused
from analysis.syntax.parts import Part
from analysis.syntax.tree import Program, Run, Statement
from analysis.syntax.walk import descendants


def parse_script_file(path: str, text: str, cursor: int, memory: ParseMemory | None) -> Program:
    """One that is named as `cart.svelte.js` is has runes."""
    if ".svelte." not in os.path.basename(path):
        return parse(text, cursor, memory)
    try:
        reading = read(text, cursor, memory or ParseMemory(), False)
    except RefusalError as error:
        return refused(text, error)
    program, source = convert(text, reading)
    program.framework = SVELTE
    svelte.defer_derivations(descendants(program.module))
    return finish(program, source, reading.faults)


def parse_page(page: Page, cursor: int, memory: ParseMemory | None) -> Program:
    try:
        return _Assembly(page, cursor, memory or ParseMemory()).program()
    except RefusalError as error:
        return refused(page.text, error)


class _Assembly:
    def __init__(self, page: Page, cursor: int, memory: ParseMemory) -> None:
        self._page = page
        self._layout = Layout(page)
        self._pieces = Pieces(self._layout, cursor, memory)
        self._program = Program(page.text, tree.Function(0, len(page.text), "module", [], []))
        parts = {each: self._pieces.script(each) for each in page.scripts if not each.source}
        self._source = Source(page.text, self._pieces.comments, FlowTypes())
        self._bodies = {script: self._convert(script, parts[script]) for script in self._layout.scripts}
        self._instance: svelte.Instance | None = None

    def _convert(self, script: Script, parts: list[Part]) -> list[Statement]:
        body = statements.top_level(self._source, parts)
        linked = [each for each in body if isinstance(each, (tree.Import, tree.Export, tree.ExportList))]
        if linked and not (script.is_module or script.is_compiled):
            message = '`import` and `export` can only be used in a script with `type="module"`.'
            self._source.log.error(linked[0].start, linked[0].start + len("import"), message)
        return body

    def program(self) -> Program:
        program, layout, source = self._program, self._layout, self._source
        known = len(self._pieces.comments)
        program.layout, program.runs = layout, []
        markup = self._of_page() if self._page.dialect == HTML else self._of_component()
        written = [statement for body in self._bodies.values() for statement in body]
        program.module.body.extend(sorted(written + markup, key=start_of))
        source.comments += Source(program.text, self._pieces.comments[known:], FlowTypes()).comments
        source.comments.sort(key=start_of)
        program.is_partial = layout.has_unread_scripts or any(each.language for each in layout.scripts)
        finish(program, source, self._pieces.repairs)
        if self._instance is not None:
            self._instance.settle()
        if self._page.is_template:  # two scripts that declare one name may be a server's alternatives
            program.faults = [fault for fault in program.faults if fault in self._pieces.repairs]
        program.faults = [fault for fault in program.faults if layout.script_at(fault.start) is not None]
        program.free_names = self._reportable(program.free_names, markup)
        return program

    def _of_page(self) -> list[Statement]:
        """Plain scripts run as they are met, and modules once the whole page is there."""
        program, scripts = self._program, self._layout.scripts
        for script in [each for is_late in (False, True) for each in scripts if each.is_deferred == is_late]:
            scope = tree.Node(script.start, script.end) if script.is_module else None
            program.runs.append(Run(self._bodies[script], scope))
        program.is_es_module = len(scripts) > 0 and all(each.is_module for each in scripts)
        handlers = Templates(self._layout, self._pieces, self._source, set()).handlers()
        program.runs.append(Run(handlers))
        return handlers

    def _of_component(self) -> list[Statement]:
        """The script of an instance sees the other one, and the template sees both."""
        program, layout = self._program, self._layout
        program.is_es_module, program.framework = True, self._page.dialect
        own = [script for script in layout.scripts if script.is_instance]
        if self._page.dialect == SVELTE:
            self._instance = svelte.Instance(layout, layout.scripts[0].tag_start if layout.scripts else 0)
            self._bodies.update({script: self._instance.rewritten(self._bodies[script]) for script in own})
        shared = [each for script in layout.scripts if script not in own for each in self._bodies[script]]
        body = [each for script in own for each in self._bodies[script]]
        if self._instance is None:
            template = vue.template_of(layout, self._pieces, self._source, shared + body)
        else:
            templates = Templates(layout, self._pieces, self._source, set(declared_in(shared + body)))
            template = templates.functions()
            body = self._instance.prelude(shared + body + template, templates.snippets) + body
        scope = tree.Node(0, len(program.text)) if shared and own else None
        program.runs = [Run(shared + _default_export(shared)), Run(body + template, scope)]
        return template

    def _reportable(self, names: list[tree.Name], markup: list[Statement]) -> list[tree.Name]:
        """A handler also sees the members of its element and its form, so only what it calls counts."""
        nodes = (
            [node for statement in markup for node in descendants(statement)]
            if self._page.dialect == HTML
            else []
        )
        called = {node.callee for node in nodes if isinstance(node, tree.Call)}
        return [each for each in names if each in called or self._layout.script_at(each.start) is not None]


def _default_export(body: list[Statement]) -> list[Statement]:
    """The compiler makes it, where the script does not."""
    for statement in body:
        names = (
            [each.outer.value for each in statement.specifiers]
            if isinstance(statement, tree.ExportList)
            else []
        )
        if "default" in names or (isinstance(statement, tree.Export) and statement.is_default):
            return []
    return [tree.Export(0, 0, as_statement(supplied(0)), True)]
