"""Who calls a function, and what it calls. A call counts wherever the function flows to it."""

from __future__ import annotations

from analysis.base.answers import Calls, Span, Symbol
from analysis.base.watchdog import WATCHDOG
from analysis.graph.instances import Site
from analysis.graph.values import Closure
from analysis.ir.constraints import Access, Call, Constraint
from analysis.ir.templates import Template
from analysis.queries.cursor import target_at
from analysis.queries.navigation.functions import closures_at, symbol_of
from analysis.queries.navigation.library_functions import library_functions
from analysis.queries.references.search_scope import SearchScope
from analysis.tracing.sites import all_instances, sites_in


def functions_at(scope: SearchScope, path: str, offset: int) -> list[Symbol]:
    """Those that the name at the offset may hold, or else the one whose head the offset is in."""
    file_values = scope.file_values(path)
    target = target_at(file_values, offset)
    if target is None:
        heads = [
            each for each in file_values.module.templates[1:] if each.start <= offset <= each.parameters_end
        ]
        return [symbol_of(each) for each in heads[-1:] if not each.is_implied]
    templates = [closure.template for closure in closures_at(file_values, target)]
    templates = templates or [
        each for each in file_values.module.templates[1:] if each.name and each.name_start == target.start
    ]
    if templates:
        return [symbol_of(each) for each in dict.fromkeys(templates)]
    return library_functions(scope, target.template, target.register, Span(path, target.start, target.end))


def incoming(scope: SearchScope, function: Symbol) -> list[Calls]:
    template = _template_of(scope, function)
    found = _CallList()
    if template is not None:
        for site, callee in _calls(scope):
            if callee is template:
                found.add(_owner(site.instance.template), site.instance.template, site.constraint)
        return found.in_order()
    for module in scope.modules.values():
        for caller in module.templates if function.name in module.text else []:
            for call in caller.calls:
                WATCHDOG.step()
                declared = _declared_callees(scope, caller, call, function.name)
                if any(each.name_span == function.name_span for each in declared):
                    found.add(_owner(caller), caller, call)
    return found.in_order()


def outgoing(scope: SearchScope, function: Symbol) -> list[Calls]:
    template = _template_of(scope, function)
    if template is None:
        return []
    callers = {template}
    for inner in template.module.templates[template.number + 1 :]:  # outer before inner
        if _is_inline(inner) and inner.parent in callers:
            callers.add(inner)
    found = _CallList()
    forwarding: set[Constraint] = set()  # `f.call(…)` is a call of `f`, and not of `call`
    for site, callee in _calls(scope):
        if site.instance.template in callers and (callee is template or callee not in callers):
            found.add(callee, site.instance.template, site.constraint)
            forwarding.update([site.constraint] if site.is_forwarded else [])
    for caller in callers:
        for call in caller.calls:
            for declared in [] if call in forwarding else _declared_callees(scope, caller, call):
                found.add_symbol(declared, _call_span(caller, call))
    return sorted(found.in_order(), key=lambda calls: calls.spans[0].start)


class _CallList:
    """Calls, grouped by the function at their other end."""

    def __init__(self) -> None:
        self._groups: dict[tuple[str, int, bool], tuple[Symbol, set[Span]]] = {}

    def add(self, other: Template, caller: Template, call: Constraint) -> None:
        self.add_symbol(symbol_of(other), _call_span(caller, call))

    def add_symbol(self, other: Symbol, span: Span) -> None:
        key = (other.name_span.path, other.name_span.start, other.kind != "module")
        self._groups.setdefault(key, (other, set()))[1].add(span)

    def in_order(self) -> list[Calls]:
        groups = [self._groups[key] for key in sorted(self._groups)]
        return [
            Calls(other, sorted(spans, key=lambda span: (span.start, span.end))) for other, spans in groups
        ]


def _template_of(scope: SearchScope, function: Symbol) -> Template | None:
    """Edits may have moved it since the editor was told of it, so it is the nearest of its name."""
    path, start = function.name_span.path, function.name_span.start
    modules = [module for module in scope.solver.modules.loaded if module.path == path]
    templates = [each for module in modules for each in module.templates]
    symbols = [(symbol_of(each), each) for each in templates]
    named = [pair for pair in symbols if (pair[0].name, pair[0].kind) == (function.name, function.kind)]
    return min(named, key=lambda pair: abs(pair[0].name_span.start - start))[1] if named else None


def _calls(scope: SearchScope) -> list[tuple[Site, Template]]:
    """With the calls that the library makes, as `list.map(f)` does, and those of getters and setters."""
    found: list[tuple[Site, Template]] = []
    for instance in all_instances(scope.solver):
        sites = sites_in(instance)
        WATCHDOG.step(1 + (len(sites) + len(instance.callers)) // 8)
        for site in sites:
            found += [(site, each.template) for each in site.callee.values if isinstance(each, Closure)]
        found += [
            (site, instance.template) for site in instance.callers if not isinstance(site.constraint, Call)
        ]
    return found


def _is_inline(template: Template) -> bool:
    """Calls in an unnamed callback, or in a page's `onclick`, count as those of the code around it."""
    return (template.is_callback and not template.name) or template.is_implied


def _owner(template: Template) -> Template:
    while _is_inline(template) and template.parent is not None:
        template = template.parent
    return template


def _call_span(caller: Template, call: Constraint) -> Span:
    """The name that is called, without the object before it."""
    start, end = call.start, call.end
    if isinstance(call, Call) and call.callee_end > 0:
        is_method = call.method != "" and caller.module.text.endswith(call.method, 0, call.callee_end)
        start, end = call.callee_end - len(call.method) if is_method else call.callee_start, call.callee_end
    elif isinstance(call, Access) and call.key < 0:
        start, end = call.name_start, call.name_start + len(call.name)
    return Span(caller.module.path, start, end)


def _declared_callees(scope: SearchScope, caller: Template, call: Call, wanted: str = "") -> list[Symbol]:
    return library_functions(scope, caller, call.callee, _call_span(caller, call), wanted)
