from collections.abc import Iterator
from typing import Final

from analysis.graph.instances import Instance, Site
from analysis.graph.values import Array, Closure, Obj, Value
from analysis.inference.arrows.combinators import Misfit
from analysis.inference.arrows.composition import parts_of, types_of
from analysis.inference.arrows.library import Arrow
from analysis.ir.constraints import Call
from analysis.rules.support.context import Context
from analysis.rules.support.rule import Finding, Rule
from analysis.rules.support.wording import related
from analysis.tracing.sites import callee_span

EXPLANATION: Final = """
Arrows are composed whose types don't fit together.

This is for the `Arrow.*` library of asynchronous arrows, as a global or from a package that is not
installed. A function given to `lift` states its type in an `@arrow` comment, and one given to `ajax` in
`@conf` and `@resp`. Each stage must take what the one before it gives, a handler must take the errors of
what it guards, and every arrow in `any` must wait for an event.

Reported:

```js
/* global Arrow */
const count = Arrow.lift(() => /* @arrow :: _ ~> Number */ 3);
const shout = Arrow.lift((text) => /* @arrow :: String ~> String */ text + "!");
Arrow.seq(count, shout).run();
```

Accepted:

```js
/* global Arrow */
const count = Arrow.lift(() => /* @arrow :: _ ~> Number */ 3);
const spell = Arrow.lift((n) => /* @arrow :: Number ~> String */ String(n));
const shout = Arrow.lift((text) => /* @arrow :: String ~> String */ text + "!");
Arrow.seq(count, spell, shout).run();
```
"""


def check(context: Context) -> Iterator[Finding]:
    for arrow in context.solver.calls.arrows:
        for part in parts_of(arrow):
            if isinstance(part, Closure) and part.template.module is not context.module:
                context.solver.loader.rely_on_text(part.template.module)
        types_of(arrow)
        if arrow.misfit is not None:
            for site in _blamed(arrow, arrow.misfit):
                if context.is_here(site.instance):
                    yield _finding(context, arrow, arrow.misfit, site)


def _finding(context: Context, arrow: Arrow, misfit: Misfit, site: Site) -> Finding:
    start, end = _operand_span(arrow, misfit.position)
    if site is arrow.call:
        subject = f"'{context.text(start, end)}'" if arrow.name not in ("lift", "ajax") else "This function"
        return Finding(context.span(start, end), f"{subject} {misfit.problem}.")
    note = related(arrow.call.instance, start, end, "The arrows are composed here.")
    start, end = callee_span(site)
    message = f"'{context.text(start, end)}' builds an arrow in which one part {misfit.problem}."
    return Finding(context.span(start, end), message, [note])


def _operand_span(arrow: Arrow, position: int) -> tuple[int, int]:
    site, operand = arrow.call, arrow.operands()[position]
    call = site.constraint
    if not isinstance(call, Call) or site.outer is not None:
        return call.start, call.end
    index = position - int(arrow.is_method)
    if 0 <= index < len(call.arguments) and site.arguments[index] is operand:
        return call.argument_spans[index]
    return callee_span(site)


def _blamed(arrow: Arrow, misfit: Misfit) -> list[Site]:
    """The composition itself, or else the calls that supplied what does not fit in it."""
    first = max(0, misfit.position - 1) if arrow.name == "seq" else 0
    suspects = [value for var in arrow.operands()[first : misfit.position + 1] for value in var.values]
    for suspect in suspects:
        if isinstance(suspect, Arrow):
            suspects += [part for part in parts_of(suspect) if isinstance(part, Obj) and part not in suspects]
    blamed: list[Site] = []
    sites = [arrow.call]
    for site in sites:
        instance = site.instance
        if instance.callers and _is_given(instance, suspects):
            sites += [caller for caller in instance.callers if caller not in sites]
        else:
            blamed.append(site)
    return blamed


def _is_given(instance: Instance, suspects: list[Value]) -> bool:
    for argument in instance.arguments:
        for value in argument.values:
            held = [value]
            if isinstance(value, Array):
                held += value.elements.values
            elif isinstance(value, Obj):
                held += [inner for field in value.fields.values() for inner in field.values]
            if any(isinstance(each, Obj) and each in suspects for each in held):
                return True
    return False


RULE: Final[Rule] = Rule("bad-composition", "error", check, EXPLANATION)
