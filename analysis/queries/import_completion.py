"""Completion of an import's path, and of other modules' exports together with their import."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Final

from analysis.base.answers import Completion, Completions, Edit, Span
from analysis.base.identifiers import is_identifier
from analysis.base.layout import line_start, newline_of
from analysis.graph.values import Closure, Declared, Obj
from analysis.inference.solver import Solver
from analysis.ir.templates import Module
from analysis.lowering.calls import required_by
from analysis.markup.page import Script
from analysis.project.resolution.resolver import Resolver
from analysis.queries.file_values import FileValues
from analysis.syntax import tree

_SPECIFIER: Final = re.compile(r"""(?<![\w$.])(?:from|import|(?:require|import)\s*\()\s*["']([^"']*)$""")
_TYPED: Final = re.compile(r"[\w$]*$")
_SHORTEST_PREFIX: Final = 2  # with less, most of a large package would match
_MOST_OFFERED: Final = 50  # past these, typing more is quicker than scrolling
_LONGEST_NAME: Final = 100  # so that no long line or expression is searched


def complete_path(resolver: Resolver, path: str, text: str, offset: int) -> Completions | None:
    """Read off the text, as the string is often still open. None outside a specifier."""
    match = _SPECIFIER.search(text, line_start(text, offset), offset)
    if match is None:
        return None
    typed = match.group(1)
    span = Span(path, match.start(1) + typed.rfind("/") + 1, offset)
    return Completions(
        [
            Completion(name, "folder" if is_folder else "file", replacement=Edit(span, name))
            for name, is_folder in resolver.completions(typed, path)
        ]
    )


def complete_exports(
    file_values: FileValues,
    offset: int,
    is_in_scope: Callable[[str], bool],
    resolver: Resolver,
    is_module: bool,
) -> Completions:
    """They come from the pass over the package, so no file is read. `is_module` is its manifest's type."""
    text, package, path = file_values.module.text, file_values.package, file_values.module.path
    typed = _TYPED.search(text, max(line_start(text, offset), offset - _LONGEST_NAME), offset)
    prefix = typed.group().lower() if typed else ""
    if package is None or len(prefix) < _SHORTEST_PREFIX:
        return Completions([], package is not None)
    layout = file_values.program.layout
    script = None if layout is None else layout.script_at(offset)
    if layout is not None and (script is None or not script.is_module):
        return Completions([])
    items: list[Completion] = []
    for module in sorted(package.checked_modules, key=lambda each: each.path):
        uses_import = script is not None or _uses_import(file_values.module, module, is_module)
        if module.path != path and (uses_import or not module.is_es_module):
            for name, is_default in _exports(package, module):
                if name.lower().startswith(prefix) and is_identifier(name) and not is_in_scope(name):
                    if len(items) == _MOST_OFFERED:
                        return Completions(items, True)
                    specifier = resolver.specifier_between(path, module.path)
                    edit = _Importer(file_values, uses_import, script).add(name, is_default, specifier)
                    items.append(Completion(name, "variable", f"from {specifier}", extra_edits=(edit,)))
    return Completions(items)


def _uses_import(importer: Module, exporter: Module, is_module: bool) -> bool:
    if not importer.is_script:
        return importer.is_es_module
    return not importer.path.endswith(".cjs") and (
        importer.path.endswith(".mjs") or is_module or exporter.is_es_module
    )


def _exports(package: Solver, module: Module) -> list[tuple[str, bool]]:
    """Each name, and whether it is the default export's. What the module only passes on is left out."""
    found: list[tuple[str, bool]] = []
    for name, variable in module.exports.items():
        if variable.register not in module.templates[0].lazy_imports:
            start, end = variable.place.start, variable.place.end
            written = module.text[start : min(end, start + _LONGEST_NAME)]
            found.append((written, True) if name == "default" else (name, False))
    loaded = package.modules.loaded.get(module)
    for value in [] if loaded is None or loaded.exports is None else loaded.exports.values:
        if isinstance(value, Closure):
            found += [(value.name, True)] if value.template.module is module else []
        elif isinstance(value, Obj) and not isinstance(value, Declared):
            fields = value.fields.values()
            found += [(f.name, False) for f in fields if any(p.path == module.path for p in f.places)]
    return list(dict.fromkeys(found))


class _Importer:
    """Writes an import as the file writes its others."""

    def __init__(self, file_values: FileValues, uses_import: bool, script: Script | None) -> None:
        """In a page or a component, the import goes into `script`."""
        self._module = file_values.module
        self._program = file_values.program
        self._uses_import = uses_import
        body = file_values.program.module.body
        self._body = [each for each in body if script is None or script.start <= each.start <= script.end]
        self._start = 0 if script is None else script.start
        self._imports = [each for each in self._body if _source_of(each) is not None]

    def add(self, name: str, is_default: bool, specifier: str) -> Edit:
        text = self._module.text
        for statement in [] if is_default else self._imports:
            source = _source_of(statement)
            if source is not None and source.value in (specifier, specifier.rpartition(".")[0]):
                brace = text.find("{", statement.start, source.start)
                if brace >= 0:
                    return self._insert(brace + 1, f" {name}," if text[brace + 1].isspace() else f"{name}, ")
        last = self._imports[-1] if self._imports else None
        model = None if last is None else _source_of(last)
        quote = '"' if model is None else text[model.start]
        quoted = quote + specifier.replace(quote, "\\" + quote) + quote
        target = name if is_default else f"{{ {name} }}"
        line = (
            f"import {target} from {quoted}" if self._uses_import else f"const {target} = require({quoted})"
        )
        if last is None:
            return self._insert(self._first_code(), f"{line};{newline_of(text)}")
        return self._insert(last.end, newline_of(text) + line + (";" if text[last.end - 1] == ";" else ""))

    def _first_code(self) -> int:
        """Past the file's heading and its directives, but before a comment on its first statement."""
        for statement in self._body:
            if not _is_directive(statement):
                for comment in self._program.comments:
                    gap = self._module.text[comment.end : statement.start]
                    if comment.text.startswith("/**") and gap.isspace() and gap.count("\n") <= 1:
                        return comment.start
                return statement.start
        return self._start

    def _insert(self, offset: int, text: str) -> Edit:
        return Edit(Span(self._module.path, offset, offset), text)


def _source_of(statement: tree.Statement) -> tree.Literal | None:
    if isinstance(statement, tree.Import):
        return statement.source
    if isinstance(statement, tree.Declaration) and len(statement.declarators) == 1:
        return required_by(statement.declarators[0].value)
    return None


def _is_directive(statement: tree.Statement) -> bool:
    return isinstance(statement, tree.ExpressionStatement) and isinstance(statement.expression, tree.Literal)
