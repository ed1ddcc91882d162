from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import excerpt
from analysis.graph import budgets
from analysis.graph.instances import DONE, Instance
from analysis.graph.values import Array, Value
from analysis.ir.constraints import Call, Constraint, Get, Set
from analysis.rules.support.buffers import Buffers, is_capped
from analysis.rules.support.context import Context
from analysis.rules.support.repetition import Repetition, repetition_of
from analysis.rules.support.rule import Finding, Rule, one_per_place
from analysis.rules.support.wording import related
from analysis.tracing.origins import origin_of
from analysis.tracing.sites import all_instances, callee_span, label_of, sites_in

EXPLANATION: Final = """
A repeating callback fills a longer-lived collection that nothing drains.

An interval, an event listener, a server's handler and a timer that always sets itself again run without
end, so memory grows for as long as the program runs. Take from the collection, empty it, replace it, or
test its size before adding. A collection that is exported, or handed to code out of view, may be drained
there and is not reported.

Reported:

```js
const samples = [];
setInterval(() => {
  samples.push(Date.now());
}, 1000);
```

Accepted:

```js
const samples = [];
setInterval(() => {
  samples.push(Date.now());
  if (samples.length > 60) samples.shift();
}, 1000);
```
"""

_APPENDS: Final = ("Array.push", "Array.unshift")
_KEYED: Final = ("Map.set", "Set.add")


class _Fill:
    def __init__(self, instance: Instance, constraint: Constraint, targets: list[Value]) -> None:
        self.instance = instance
        self.constraint = constraint
        self.targets = [target for target in targets if not target.is_nothing]


def check(context: Context) -> Iterator[Finding]:
    fills = [(repetition, fill) for repetition in _repetitions(context) for fill in _fills(repetition)]
    if not fills:
        return
    buffers = Buffers(context.solver)
    findings: list[Finding] = []
    for repetition, fill in fills:
        if _grows_without_end(buffers, repetition, fill):
            findings += _findings(context, repetition, fill)
    yield from one_per_place(findings)


def _repetitions(context: Context) -> list[Repetition]:
    sites = [site for instance in all_instances(context.solver) for site in sites_in(instance)]
    return [repetition for site in sites if (repetition := repetition_of(site)) is not None]


def _fills(repetition: Repetition) -> list[_Fill]:
    fills: list[_Fill] = []
    for site in repetition.sites:
        label, call = label_of(site), site.constraint
        if site.receiver is not None and isinstance(call, Call):
            key = call.arguments[0] if label in _KEYED and call.arguments else -1
            if label in _APPENDS or _varies(repetition, site.instance, key):
                fills.append(_Fill(site.instance, call, site.receiver.values))
    for instance in repetition.reached:
        for write in instance.template.constraints():
            if isinstance(write, Set) and _varies(repetition, instance, write.key):
                targets = instance.values(write.target)
                if instance.blocks[write.block] == DONE and not any(isinstance(t, Array) for t in targets):
                    fills.append(_Fill(instance, write, targets))
    return fills


def _varies(repetition: Repetition, instance: Instance, key: int) -> bool:
    """Can each run of the callback bring a new key? Not if it is a literal, or was fixed beforehand."""
    keys = [v for v in instance.values(key) if v.text is None and v.kind != "boolean" and not v.is_nothing]
    for _ in range(budgets.INSTANCE_DEPTH):
        if not keys or instance.var(key).position >= 0:
            break
        origin = origin_of(instance, key, keys)
        caller = repetition.reached.get(origin.instance)
        if caller is None:
            return origin.path != ""
        call = caller.constraint
        is_passed = caller is not repetition.start and caller.outer is None and not origin.path
        if not (is_passed and isinstance(call, Call) and 0 <= origin.position < len(call.arguments)):
            return True
        instance, key = caller.instance, call.arguments[origin.position]
    return False


def _grows_without_end(buffers: Buffers, repetition: Repetition, fill: _Fill) -> bool:
    origins: set[Constraint] = set()
    for target in fill.targets:
        if target not in buffers.births:
            return False
        maker, origin = buffers.births[target]
        if maker in repetition.reached or buffers.may_drain(target, maker, fill.instance):
            return False
        origins.add(origin)
    if len(origins) != 1:  # one collection may be replacing another
        return False
    collection = fill.targets[0]
    if is_capped(collection, fill.instance, fill.constraint.block):
        return False
    calls = repetition.path_to(fill.instance)[:-1]
    return not any(is_capped(collection, call.instance, call.constraint.block) for call in calls)


def _findings(context: Context, repetition: Repetition, fill: _Fill) -> list[Finding]:
    """At the place that fills it or, if that is in another file, at the last call on the way there."""
    start, end = _collection_span(fill)
    name = excerpt(fill.instance.template.module.text, start, end)
    span = callee_span(repetition.start)
    notes = [related(repetition.start.instance, span[0], span[1], "The callback is set to repeat here.")]
    if context.is_here(fill.instance):
        message = f"'{name}' grows each time that a repeating callback runs, and nothing drains it."
        return [Finding(context.span(start, end), message, notes)]
    notes.append(related(fill.instance, start, end, "It is filled here."))
    for site in repetition.path_to(fill.instance):
        if context.is_here(site.instance):
            start, end = callee_span(site)
            message = f"'{context.text(start, end)}' adds to '{name}' again and again, and nothing drains it."
            return [Finding(context.span(start, end), message, notes)]
    return []


def _collection_span(fill: _Fill) -> tuple[int, int]:
    constraint = fill.constraint
    if isinstance(constraint, Set):
        return constraint.target_start, constraint.target_end
    if isinstance(constraint, Call):
        for read in fill.instance.template.definitions(constraint.callee):
            if isinstance(read, Get):
                return read.target_start, read.target_end
    return constraint.start, constraint.end


RULE: Final[Rule] = Rule("unbounded-buffer", "strict", check, EXPLANATION)
