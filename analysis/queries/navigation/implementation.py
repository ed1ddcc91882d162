"""The code that a name may stand for: the functions that reach it, their overrides, and subclasses."""

from __future__ import annotations

from analysis.base.answers import Span
from analysis.base.watchdog import WATCHDOG
from analysis.graph.values import Closure, Declared, Obj, Value
from analysis.inference.solver import Solver
from analysis.queries.cursor import target_at, values_at
from analysis.queries.file_values import FileValues
from analysis.queries.navigation.functions import closures_at, closures_in, name_span


def implementations(file_values: FileValues, offset: int) -> list[Span]:
    """`file_values` should be the package's, which has the subclasses in other files."""
    target = target_at(file_values, offset)
    if target is None:
        return []
    solver = file_values.solver
    closures = closures_at(file_values, target)
    classes = [value for value in values_at(file_values, target) if value.kind == "function"]
    fields = [
        field for each in classes if _has_prototype(each) for field in solver.rows.find(each, "prototype")
    ]
    prototypes = [value for field in fields for value in field.values]
    homes: list[Value] = []
    if target.access is not None:
        homes = file_values.values(target.template, target.access.target)
    if target.entry is not None or (target.access is not None and target.access.result < 0):
        homes = [home for closure in closures for home in closure.homes]
    heirs = _Heirs(solver)
    closures += [each.prototype_of for each in heirs.of(prototypes) if each.prototype_of is not None]
    for heir in heirs.of([each for home in homes for each in _class_of(home)]):
        closures += closures_in(heir.fields[target.name].values) if target.name in heir.fields else []
    spans = [name_span(closure.template) for closure in closures]
    return list(dict.fromkeys(spans))


def _has_prototype(function: Value) -> bool:
    """Looking for a plain function's would make one."""
    return isinstance(function, Declared) or (
        isinstance(function, Closure) and "prototype" in function.fields
    )


def _class_of(receiver: Value) -> list[Value]:
    """An instance stands for its class, whose subclasses' instances may come too."""
    return receiver.prototypes if isinstance(receiver, Obj) and receiver.maker is not None else [receiver]


class _Heirs:
    """The prototype chains of the program's classes and of its objects with methods, read downwards."""

    def __init__(self, solver: Solver) -> None:
        self._below: dict[Value, list[Obj]] = {}
        pending: list[Value] = []
        for template, closures in solver.closures.items():
            for closure in [] if template.module.is_dependency else closures:
                prototype = closure.fields.get("prototype")
                pending += [closure, *closure.homes, *([] if prototype is None else prototype.values)]
        seen: set[Value] = set()
        for link in pending:
            WATCHDOG.step()
            if link not in seen and isinstance(link, Obj) and link.has_own_prototype:
                seen.add(link)
                pending += link.prototypes
                for parent in link.prototypes:
                    self._below.setdefault(parent, []).append(link)

    def of(self, ancestors: list[Value]) -> list[Obj]:
        """The nearest first."""
        pending = [each for each in ancestors if isinstance(each, Obj)]
        count, seen = len(pending), set(pending)
        for link in pending:
            WATCHDOG.step()
            heirs = [heir for heir in self._below.get(link, []) if heir not in seen]
            seen.update(heirs)
            pending += heirs
        return pending[count:]
