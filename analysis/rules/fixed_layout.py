import re
from collections.abc import Iterator
from typing import Final

from analysis.faults.fault import NOWHERE, THIS, Fault
from analysis.faults.origins import locate_argument, origin_of
from analysis.inference.constraints import Access, Constraint, Delete
from analysis.inference.instances import Site
from analysis.inference.values import Accessor, Array, Declared, Obj, Value
from analysis.rules.support.context import Context
from analysis.rules.support.layouts import Layouts, Write
from analysis.rules.support.rule import Finding, Rule, one_per_place
from analysis.rules.support.sites import callee_span
from analysis.rules.support.wording import related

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

_ASSIGNMENT: Final = re.compile(r"\s*(?:[-+*/%&|^?]{1,2}|<<|>>>?)?=(?![=>])")


class _Breach:
    def __init__(self, write: Write, holder: Obj, action: str) -> None:
        self.write = write
        self.holder = holder
        self.action = action  # what the write does, after its subject


def check(context: Context) -> Iterator[Finding]:
    layouts = Layouts(context.solver)
    breaches: dict[tuple[Constraint, str], list[_Breach]] = {}
    kept: set[tuple[Constraint, str]] = set()  # by some other object that reaches the write
    for write in layouts.writes:
        key = (write.constraint, write.name)
        for holder in write.holders():
            action = _action(context, layouts, write, holder)
            if action:
                breaches.setdefault(key, []).append(_Breach(write, holder, action))
            else:
                kept.add(key)
    findings: list[Finding] = []
    for key, group in breaches.items():
        for breach in group:
            findings += _findings(context, breach, is_always=key not in kept)
    yield from one_per_place(findings)
    yield from _retyped_variables(context)


def _action(context: Context, layouts: Layouts, write: Write, holder: Obj) -> str:
    """How the write breaks the discipline, or nothing if it keeps to it."""
    name = write.name
    if layouts.is_exempt(holder):
        return ""
    if isinstance(write.constraint, Delete):
        return f"deletes '{name}' from an object that is already built"
    fields = context.solver.rows.find(holder, name)
    if any(isinstance(value, Accessor) for field in fields for value in field.values):
        return ""
    if isinstance(holder, Declared):
        return f"writes '{name}' on a built-in object" if _is_fixed(holder, name, context) else ""
    if layouts.has(holder, name):
        return _retyping(write, holder)
    above = [field for link in holder.prototypes for field in context.solver.rows.find(link, name)]
    if any(field.member is not None and not field.member.is_method for field in above):
        return ""  # such as an array's `length`, which typings put in the prototype
    if name == "__proto__":
        return "changes the prototype of an object that is already built"
    holders = [link for link in context.solver.rows.chain(holder)[1:] if isinstance(link, Obj)]
    if any(name in link.fields and layouts.has(link, name) for link in holders):
        return f"writes '{name}', which the object only inherits"
    return f"adds '{name}' to an object that is already built"


def _retyping(write: Write, holder: Obj) -> str:
    own = holder.fields.get(write.name)
    held, given = _types([] if own is None else own.values), _types(write.values)
    if held and given and held[0] not in given:
        return f"puts {given[0]} in '{write.name}', which holds {held[0]}"
    return ""


def _is_fixed(holder: Declared, name: str, context: Context) -> bool:
    """The host's objects have properties that are meant to be set, but the language's own have none."""
    if not holder.is_bundled and holder is not context.solver.declared.global_object():
        return False
    members = [facet.shape.members[name] for facet in holder.facets if name in facet.shape.members]
    members += [field.member for field in context.solver.rows.find(holder, name) if field.member is not None]
    if not members or members[0].is_method:
        return True
    return holder.label == "Math" or (holder.kind == "function" and "lib.es" in members[0].place.path)


def _types(values: list[Value]) -> list[str]:
    found: list[str] = []
    for value in values:
        if not (value.is_nothing or value.is_unknown):
            kind = "array" if isinstance(value, Array) else value.kind
            found.append(("an " if kind in ("array", "object") else "a ") + kind)
    return found


def _findings(context: Context, breach: _Breach, is_always: bool) -> list[Finding]:
    """At the write if no object that reaches it could be right, else at the calls that supply the object."""
    write, holder = breach.write, breach.holder
    constraint, instance = write.constraint, write.instance
    origin = origin_of(instance, write.target, [holder], through_reads=False)
    is_own_class = (
        origin.position == THIS and holder.maker is not None and not breach.action.startswith("puts")
    )
    if origin.position == NOWHERE or origin.instance.template.is_callback or (is_always and is_own_class):
        sites: list[Site] = []
    else:
        sites = _suppliers(origin.instance.callers, origin.position, holder)
        if not sites and not (is_always and breach.action.startswith(("puts", "deletes"))):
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
        argument = Fault(site.instance, site.constraint, -1, "", [holder])
        locate_argument(argument, site, position)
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
                given = _types(context.solver.values_of(mentions[start][0], mentions[start][1]))
                first = first or given
                if given and not set(given) & set(first):
                    message = f"This puts {given[0]} in '{binding.name}', which holds {first[0]}."
                    yield Finding(context.span(start, end), message)


RULE: Final[Rule] = Rule("fixed-layout", "off", check, EXPLANATION)
