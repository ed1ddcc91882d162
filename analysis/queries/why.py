"""Where the values at the cursor come from."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from analysis.base.answers import Arrival, Related, Span, Trace
from analysis.graph.values import ABSENT, OUTSIDE, STRING, Obj, Value
from analysis.inference.solver import Solver
from analysis.queries.cursor import target_at, values_at
from analysis.queries.file_values import FileValues
from analysis.tracing.routes import Route, Router
from analysis.types.fitting import shortened
from analysis.types.printing import text_of
from analysis.types.reading import Reader

_ROUTES: Final = 20  # that are shown
_ROUTES_OF_ONE_TYPE: Final = 6


def why(file_values: FileValues, offset: int, package: Callable[[], Solver | None]) -> Trace | None:
    """`package` gives the solution of the file's whole package, which knows the callers in other files."""
    target = target_at(file_values, offset)
    if target is None or target.register < 0:
        return None
    values_at(file_values, target)  # loads an import
    template, register, solver = target.template, target.register, file_values.solver
    own = solver.values_of(template, register)
    # The file's own solution tells more calls apart, so it is better wherever it has the whole answer.
    whole = package() if not own or OUTSIDE in own or ABSENT in own else None
    if whole is not None and any(not each.is_unknown for each in whole.values_of(template, register)):
        solver = whole
    values = solver.values_of(template, register)
    known = [each for each in values if each is not OUTSIDE and each is not ABSENT]
    reader, router = Reader(solver, solver.values_of), Router(solver)
    starts = [(each, register) for each in solver.instances.get(template, [])]
    arrivals: list[Arrival] = []
    is_cut = False
    for group in _grouped(known or values):
        routes = router.routes(starts, group, _ROUTES_OF_ONE_TYPE + 1) if len(arrivals) < _ROUTES else []
        is_cut = is_cut or len(routes) > _ROUTES_OF_ONE_TYPE or len(arrivals) >= _ROUTES
        type = shortened(text_of(reader.values(group, 1, is_tag=True)))
        arrivals += [Arrival(type, _steps(route)) for route in routes[:_ROUTES_OF_ONE_TYPE]]
    span = Span(file_values.module.path, target.start, target.end)
    return Trace(span, target.name, text_of(reader.register(template, register, 1)), tuple(arrivals), is_cut)


def _grouped(values: list[Value]) -> list[list[Value]]:
    """Those that one search finds: the objects of one place in the source, each word, and each other kind."""
    groups: dict[object, list[Value]] = {}
    for value in values:
        is_word = value.kind == "string" and value.text is not None and STRING not in values
        key = (value.site or value) if isinstance(value, Obj) else value if is_word else value.kind
        groups.setdefault(key, []).append(value)
    return list(groups.values())


def _steps(route: Route) -> tuple[Related, ...]:
    """What happens at one place, as in `return null`, is one step."""
    steps: list[Related] = []
    for step in route:
        span, last = Span(step.module.path, step.start, step.end), steps[-1] if steps else None
        if last is not None and (last.span.path, last.span.start) == (span.path, span.start):
            steps[-1] = Related(
                last.span, last.message if last.message == step.text else f"{last.message}, and {step.text}"
            )
        else:
            steps.append(Related(span, step.text))
    return tuple(steps)
