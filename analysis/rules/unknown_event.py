from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from analysis.base.answers import Action, Edit
from analysis.base.patterns import lazy_pattern
from analysis.base.spelling import is_sure_slip, nearest
from analysis.graph.values import Declared
from analysis.ir.constraints import Call
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.events import Events, event_name
from analysis.rules.support.known_values import all_of_kind
from analysis.rules.support.rule import Finding, Rule

EXPLANATION: Final = """
A listener waits for an event whose name is a slip away from one that its target has.

The target's events are those that its typings name, and those that the program emits on it. Any other name
may be a custom event, and so may one that the package mentions elsewhere.

Reported:

```js
document.body.addEventListener("clik", () => console.log("ding"));
```

Accepted:

```js
document.body.addEventListener("click", () => console.log("ding"));
```
"""

_OF_ANY_ELEMENT: Final = ("Element.addEventListener", "Element.removeEventListener")
_WORD: Final = lazy_pattern(r"[\w$]+")
_PLAIN: Final = lazy_pattern(r"[\w:.-]+")
_OF_VENDOR: Final = lazy_pattern(r"(?:webkit|moz|ms|o)[A-Z]")  # typings have these in lower case


def check(context: Context) -> Iterator[Finding]:
    events = Events(context)
    for template in context.module.templates:
        for call in template.calls:
            if call.method and len(call.arguments) > 1 and not context.blame.is_at_fault(call):
                name = event_name(template, call)
                if name and all_of_kind(context, template, call.arguments[1], "function"):
                    yield from _check_listener(context, events, template, call, name)


def _check_listener(
    context: Context, events: Events, template: Template, call: Call, name: str
) -> Iterator[Finding]:
    methods = all_of_kind(context, template, call.callee, "function")
    known: list[str] = []
    for method in methods:
        if not isinstance(method, Declared):
            return
        known += events.declared(method.type)
        if method.is_bundled and method.label in _OF_ANY_ELEMENT:
            known += events.of_html_elements()
    if name in known or _OF_VENDOR.match(name):
        return
    if any(isinstance(each, Declared) and each.is_bundled for each in methods):
        for emitter in context.solver.values_of(template, call.receiver):
            known += events.emitted(emitter)
    meant = "" if name in known else _meant(name, known)
    if not meant or _may_be_custom(context, call, name, meant):
        return
    start, end = call.argument_spans[0]
    subject = context.text(call.callee_start, call.callee_end).rpartition(".")[0].removesuffix("?")
    finding = Finding(context.span(start, end), f"'{subject}' has no event '{name}'; did you mean '{meant}'?")
    if _PLAIN.fullmatch(meant):
        finding.fixed_by(Action(f"Change to '{meant}'", (Edit(context.span(start + 1, end - 1), meant),)))
    yield finding


def _meant(name: str, known: list[str]) -> str:
    """One letter for another often makes another event: `parse` and `pause`."""
    for each in known:
        if name.lower() in (each.lower(), "on" + each.lower()):
            return each
    meant = nearest(name, known) or ""
    return meant if meant and is_sure_slip(name, meant, known) else ""


def _may_be_custom(context: Context, call: Call, name: str, meant: str) -> bool:
    """Could something give the name: does it stand anywhere but in calls of the same method?"""
    text = context.module.text
    quoted = rf"[\"'`]{re.escape(name)}[\"'`]"
    listeners = re.findall(rf"{re.escape(call.method)}\(\s*{quoted}", text)
    if len(re.findall(quoted, text)) > len(listeners):
        return True
    if name.lower() == "on" + meant.lower():  # as the name of a handler, it stands in many places
        return False
    words = [word for word in _WORD.findall(name) if word not in _WORD.findall(meant)]
    return all(context.project.is_defined_elsewhere(word) for word in words)


RULE: Final[Rule] = Rule("unknown-event", "warning", check, EXPLANATION)
