"""Runs the rules on a solved file."""

from __future__ import annotations

import logging
from typing import Final

from analysis.base.answers import Diagnostic, Severity, Span
from analysis.base.patterns import lazy_pattern
from analysis.markup.reading import PAGE_EXTENSIONS
from analysis.project.disk.copies import is_copied_library
from analysis.project.disk.files import TYPED_EXTENSIONS
from analysis.project.disk.paths import below, in_node_modules
from analysis.project.disk.reading import is_generated
from analysis.project.packages import Package
from analysis.project.settings.directives import Directives
from analysis.project.settings.weir_json import Settings
from analysis.rules.registry import RULES
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Rule
from analysis.syntax.embedded.layout import Layout, covers
from analysis.workspace.facts import Facts, Question
from analysis.workspace.project import Project
from analysis.workspace.solved import Solved
from analysis.workspace.sources import Source

INTERNAL_ERROR: Final = "internal-error"
_OF_FLOW: Final = lazy_pattern(r"flow-bin|flow-remove-types|react-native|.*(?:preset-flow|flow-strip-types)")
_SEVERITIES: Final[list[Severity]] = ["hint", "warning", "error"]
_LEVELS: Final = {"hint": 0, "warning": 1, "error": 2}


class Checked:
    """A file's diagnostics, and the facts that they rest on."""

    def __init__(self, digest: str, diagnostics: list[Diagnostic], facts: dict[Question, str]) -> None:
        self.digest = digest
        self.diagnostics = diagnostics
        self.facts = facts
        self.revision = -1  # at which the facts were last seen to hold


def internal_error(path: str) -> Diagnostic:
    message = "Weir failed on this file, which is a bug in Weir; its log has the details."
    return Diagnostic(Span(path, 0, 0), INTERNAL_ERROR, "error", message)


def out_of_memory(path: str) -> Diagnostic:
    message = "This file is not checked: it needs more memory than the system gives Weir."
    return Diagnostic(Span(path, 0, 0), "not-checked", "warning", message)


def over_budget(path: str) -> Diagnostic:
    message = "This file takes Weir too long, so it is not checked; that is a bug in Weir."
    return Diagnostic(Span(path, 0, 0), "not-checked", "warning", message)


def is_checked(project: Project, source: Source) -> bool:
    """Other files give types, but get no diagnostics."""
    path = source.path
    if path.endswith(PAGE_EXTENSIONS) and not source.is_markup:  # an editor may send a server's template
        return False
    if path.endswith(TYPED_EXTENSIONS):
        return False
    if in_node_modules(path) or project.settings.for_file(path).excludes(path) or source.is_generated():
        return False
    package = project.packages.of(path)
    return not (
        package.ignores(path) or is_copied_library(below(path, package.root), source.text, package.name)
    )


def check_file(project: Project, solved: Solved) -> Checked:
    path, program = solved.source.path, solved.program
    refusal = program.refusal
    if program.unmarked_types is not None and not _strips_flow(project.packages.of(path)):
        refusal = program.unmarked_types
    if refusal is not None:
        span = Span(path, refusal.start, refusal.end)
        return Checked(
            solved.source.digest(), [Diagnostic(span, "not-checked", "warning", refusal.message)], {}
        )
    queries = solved.queries(project)
    settings, directives = project.settings.for_file(path), queries.directives
    context = Context(program, solved.module, solved.solver, queries, settings.strict)
    is_typed = directives.ts_check or program.asks_for_flow or project.packages.of(path).check_js
    diagnostics: list[Diagnostic] = []
    for rule in RULES.values():
        severity = _severity(rule, settings, is_typed)
        if severity in _LEVELS:
            diagnostics += _run(rule, context, _LEVELS[severity], rule.code in settings.rules)
    queries.callers.release()
    # One fault gives one diagnostic. Of two rules that see it, the later is the more specific.
    # But a word that can't be a name, as `package` in strict code, is not merely undefined.
    by_span = {each.span: each for each in sorted(diagnostics, key=lambda each: each.code == "syntax-error")}
    diagnostics = [
        each
        for each in by_span.values()
        if each.code == INTERNAL_ERROR or not directives.silences(each.code, each.span.start)
    ]
    if program.layout is not None:
        diagnostics = _in_checked_code(path, program.layout, diagnostics, directives)
    diagnostics.sort(key=lambda each: (each.span.start, each.code))
    return Checked(solved.source.digest(), diagnostics, _facts_of(solved, queries.facts, diagnostics))


def _strips_flow(package: Package) -> bool:
    return any(_OF_FLOW.fullmatch(name) for each in package.with_outer() for name in each.dependencies)


def _in_checked_code(
    path: str, layout: Layout, found: list[Diagnostic], directives: Directives
) -> list[Diagnostic]:
    """A minified snippet, such as an analytics service gives out, is nobody's own code."""
    text = layout.page.text
    spans = [each for each in layout.checked if not is_generated("", text[each.start : each.end])]
    kept = [each for each in found if each.code == INTERNAL_ERROR or covers(spans, each.span.start)]
    return kept + [
        Diagnostic(Span(path, offset, offset), "not-checked", "warning", message)
        for offset, message in layout.refusals
        if not directives.silences("not-checked", offset)
    ]


def _severity(rule: Rule, settings: Settings, is_typed: bool) -> str:
    if rule.code in settings.rules:
        return settings.rules[rule.code]
    if rule.default == "strict":
        return "warning" if settings.strict else "off"
    return "warning" if rule.default == "hint" and (settings.strict or is_typed) else rule.default


def _run(rule: Rule, context: Context, level: int, is_chosen: bool) -> list[Diagnostic]:
    diagnostics: list[Diagnostic] = []
    try:
        for found in rule.check(context):
            most = level if is_chosen and found.at_most != "hint" else _LEVELS[found.at_most]
            severity = _SEVERITIES[min(level, most)]
            diagnostics.append(
                Diagnostic(found.span, rule.code, severity, found.message, found.related, tuple(found.fixes))
            )
    except MemoryError:
        raise
    except Exception:
        logging.getLogger("weir").exception("The rule %s failed on %s", rule.code, context.module.path)
        diagnostics.append(internal_error(context.module.path))
    return diagnostics


def _facts_of(solved: Solved, facts: Facts, diagnostics: list[Diagnostic]) -> dict[Question, str]:
    solved.loader.note_type_imports()  # the rules may have followed more
    called: dict[str, list[int]] = {path: [] for path in solved.loader.consulted}
    for template in solved.solver.instantiator.called | set(solved.solver.instances):
        called.setdefault(template.module.path, []).append(template.number)
    for path, numbers in called.items():
        if in_node_modules(path):  # it is searched for names, and seldom edited
            facts.ask("text", path)
        elif path != solved.source.path:
            facts.ask("fingerprint", path, *[str(number) for number in sorted(numbers)])
    for diagnostic in diagnostics:
        for related in diagnostic.related:  # a fingerprint says nothing of positions
            if related.span.path != solved.source.path:
                facts.ask("text", related.span.path)
    return solved.loader.facts.answers | facts.answers
