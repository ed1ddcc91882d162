from collections.abc import Iterator
from typing import Final

from analysis.answers import Related
from analysis.inference import budgets
from analysis.inference.constraints import (
    Access,
    Await,
    Call,
    Constraint,
    Copy,
    Derivation,
    Filter,
    Get,
    Havoc,
    Iterate,
    Verdict,
)
from analysis.inference.instances import DONE, Instance
from analysis.inference.rows import MISSING
from analysis.inference.templates import Template
from analysis.inference.values import Value
from analysis.rules.context import Context, related
from analysis.rules.rivals import Rival, Rivals
from analysis.rules.rule import Finding, Rule

EXPLANATION: Final = """
A test is relied on past an `await` or a `yield`, during which other code can undo it.

While a function waits, others run. If one of them assigns the variable or the property a value that the
test ruled out, the use after the pause can fail. Only a stable binding keeps its refinement: copy the
value to a constant before the pause, or test it again afterwards.

Reported:

```js
let socket = { send() {} };
export function close() {
  socket = null;
}
export async function flush(ready) {
  if (!socket) return;
  await ready;
  socket.send();
}
```

Accepted:

```js
let socket = { send() {} };
export function close() {
  socket = null;
}
export async function flush(ready) {
  await ready;
  if (!socket) return;
  socket.send();
}
```
"""


class StaleUse:
    def __init__(self, havoc: Havoc, use: Constraint, rival: Rival) -> None:
        self.havoc = havoc
        self.use = use
        self.rival = rival


def check(context: Context) -> Iterator[Finding]:
    for group in stale_uses(context):
        first = min(group, key=_position)
        havoc, rival = first.havoc, first.rival
        pause = havoc.pause
        assert pause is not None
        start, end = havoc.start, havoc.end
        if isinstance(first.use, Access):
            start, end = first.use.target_start, first.use.target_end
        delay = "an 'await'" if isinstance(pause, Await) else "a 'yield'"
        writer = f"'{rival.instance.template.name}'" if rival.instance.template.name else "other code"
        message = (
            f"'{context.text(havoc.start, havoc.end)}' was tested before {delay}, "
            f"during which {writer} can set it to {context.show(rival.values)}."
        )
        notes = [
            Related(context.span(pause.start, pause.end), "Other code can run here."),
            related(rival.instance, rival.write.start, rival.write.end, "The test is undone here."),
        ]
        yield Finding(context.span(start, end), message, notes)


def _position(stale: StaleUse) -> int:
    return stale.use.start


def stale_uses(context: Context) -> list[list[StaleUse]]:
    """The uses that can fail, grouped by the test that they rely on."""
    rivals = Rivals(context.solver)
    groups: dict[Constraint, list[StaleUse]] = {}
    for template in context.module.templates:
        can_pause = template.is_async or template.is_generator or template.parent is None
        for havoc in template.constraints() if can_pause else []:
            if isinstance(havoc, Havoc) and havoc.pause is not None:
                test = _test_before(template, havoc)
                for instance in [] if test is None else context.running(template, havoc):
                    found = _stale_in(context, instance, havoc, rivals)
                    if found and test is not None:
                        groups.setdefault(test, []).extend(found)
    return list(groups.values())


def _test_before(template: Template, havoc: Havoc) -> Constraint | None:
    registers = [havoc.source]
    for register in registers:
        for definition in template.definitions(register):
            if isinstance(definition, Filter | Verdict):
                return definition
            if isinstance(definition, Derivation) and definition.source not in registers:
                registers.append(definition.source)
    return None


def _stale_in(context: Context, instance: Instance, havoc: Havoc, rivals: Rivals) -> list[StaleUse]:
    bit = context.solver.effects.bit(havoc.effect)
    for call in havoc.calls:
        site = instance.sites[call.number]
        if site is not None and site.effects & bit:
            return []  # the function's own call undoes the test, with or without the pause
    found: list[StaleUse] = []
    passed = instance.values(havoc.source)
    for rival in rivals.of(instance, havoc):
        for use in _failing_uses(context, instance, havoc.result, rival.values, 0):
            if not passed or use not in _failing_uses(context, instance, havoc.result, passed, 0):
                found.append(StaleUse(havoc, use, rival))
    return found


def _failing_uses(
    context: Context, instance: Instance, first: int, values: list[Value], depth: int
) -> list[Constraint]:
    """The uses that the register reaches with no further test, and that one of the values would fail."""
    uses: list[Constraint] = []
    registers = [first]
    for register in registers:
        for reader in instance.template.readers(register):
            if instance.blocks[reader.block] != DONE:
                continue
            if isinstance(reader, Copy | Havoc):
                if reader.source == register and reader.result not in registers:
                    registers.append(reader.result)
            elif any(_fails(context, instance, reader, register, value) for value in values):
                uses.append(reader)
            elif isinstance(reader, Call) and register in reader.arguments and depth < budgets.STORY_CALLS:
                site, position = instance.sites[reader.number], reader.arguments.index(register)
                for callee in [] if site is None else site.targets():
                    for parameter in callee.template.parameters[position : position + 1]:
                        if _failing_uses(context, callee, parameter.register, values, depth + 1):
                            uses.append(reader)
    return uses


def _fails(context: Context, instance: Instance, use: Constraint, register: int, value: Value) -> bool:
    if isinstance(use, Access) and use.target == register:
        is_needed = isinstance(use, Get) and use.name != "" and use.result not in instance.template.tested
        return value.is_nothing or (is_needed and context.solver.rows.presence(value, use.name) == MISSING)
    if isinstance(use, Call) and use.callee == register:
        return value.kind != "function" and not value.is_unknown
    return isinstance(use, Iterate) and value.is_nothing


RULE: Final[Rule] = Rule("stale-refinement", "strict", check, EXPLANATION)
