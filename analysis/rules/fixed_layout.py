from collections.abc import Iterator
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.graph.instances import Site
from analysis.graph.values import Obj
from analysis.ir.constraints import Access, Constraint
from analysis.rules.support.breaches import Breach, breach_by, types_in
from analysis.rules.support.context import Context
from analysis.rules.support.layouts import Layouts
from analysis.rules.support.rule import Finding, Rule, one_per_place
from analysis.rules.support.wording import related
from analysis.tracing.arguments import NOWHERE, THIS, argument_of
from analysis.tracing.origins import origin_of
from analysis.tracing.sites import callee_span

EXPLANATION: Final = """
An object's layout, or the type of a field or a variable, changes.

This is the discipline that lets a compiler lay objects out ahead of time. An object is built by its
literal or its constructor, and a prototype by the code that declares it. After that no property is added
or deleted, and no inherited property or built-in is written. Each field and variable keeps one type; null
and undefined go with any. An object that is written under computed names is a dictionary, and is exempt.

A method may write a field that only its inheritors have. Calling it on an object without that field is
reported at the call.

Reported:

```js
const point = { x: 0 };
point.y = 1;
```

Accepted:

```js
const point = { x: 0, y: 0 };
point.y = 1;
```
"""

_ASSIGNMENT: Final = lazy_pattern(r"\s*(?:[-+*/%&|^?]{1,2}|<<|>>>?)?=(?![=>])")


def check(context: Context) -> Iterator[Finding]:
    layouts = Layouts(context.solver)
    breaches: dict[tuple[Constraint, str], list[Breach]] = {}
    kept: set[tuple[Constraint, str]] = set()  # by some other object that reaches the write
    for write in layouts.writes:
        key = (write.constraint, write.name)
        for holder in write.holders():
            action = breach_by(context.solver, layouts, write, holder)
            if action:
                breaches.setdefault(key, []).append(Breach(write, holder, action))
            else:
                kept.add(key)
    findings: list[Finding] = []
    for key, group in breaches.items():
        for breach in group:
            findings += _findings(context, breach, is_always=key not in kept)
    yield from one_per_place(findings)
    yield from _retyped_variables(context)


def _findings(context: Context, breach: Breach, is_always: bool) -> list[Finding]:
    """At the write if no object that reaches it could be right, else at the calls that supply the object."""
    write, holder = breach.write, breach.holder
    constraint, instance = write.constraint, write.instance
    origin = origin_of(instance, write.target, [holder], through_reads=False)
    is_own_class = origin.position == THIS and holder.maker is not None and not breach.is_retyping
    if origin.position == NOWHERE or origin.instance.template.is_callback or (is_always and is_own_class):
        sites: list[Site] = []
    else:
        sites = _suppliers(origin.instance.callers, origin.position, holder)
        if not sites and not (is_always and (breach.is_retyping or breach.is_deletion)):
            return []  # an abstract object is fine until a method is called on it
    if not sites:
        start = constraint.name_start if isinstance(constraint, Access) else constraint.start
        is_here = context.is_here(instance)
        return [Finding(context.span(start, constraint.end), f"This {breach.action}.")] if is_here else []
    findings: list[Finding] = []
    note = related(instance, constraint.start, constraint.end, "The write is here.")
    for site in sites:
        if context.is_here(site.instance):
            start, end = callee_span(site)
            message = f"'{context.text(start, end)}' {breach.action}."
            findings.append(Finding(context.span(start, end), message, [note]))
    return findings


def _suppliers(callers: list[Site], first_position: int, holder: Obj) -> list[Site]:
    """The outermost calls that hand the object down."""
    found: list[Site] = []
    steps = [(site, first_position) for site in callers]
    for site, position in steps:
        argument = argument_of(site, position)
        origin = origin_of(site.instance, argument.register, [holder], through_reads=False)
        if argument.register < 0 or origin.position == NOWHERE or origin.instance.template.is_callback:
            found.append(site)
        else:
            steps += [
                (up, origin.position) for up in origin.instance.callers if (up, origin.position) not in steps
            ]
    return found


def _retyped_variables(context: Context) -> Iterator[Finding]:
    module = context.module
    mentions = {
        start: (each, register) for each in module.templates for start, register in each.mentions.items()
    }
    bindings = [binding for scope in context.program.scopes for binding in scope.bindings.values()]
    for binding in [each for each in bindings if each.reassigned]:
        first: list[str] = []
        for start, end in sorted([(name.start, name.end) for name in binding.references]):
            is_parameter = binding.kind == "parameter" and start == binding.declaration.start
            if start in mentions and (is_parameter or _ASSIGNMENT.match(module.text, end)):
                given = types_in(context.solver.values_of(mentions[start][0], mentions[start][1]))
                first = first or given
                if given and not set(given) & set(first):
                    message = f"This puts {given[0]} in '{binding.name}', which holds {first[0]}."
                    yield Finding(context.span(start, end), message)


RULE: Final[Rule] = Rule("fixed-layout", "off", check, EXPLANATION)
