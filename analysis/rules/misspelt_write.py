from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Final

from analysis.base.spelling import is_slip, is_sure_slip, nearest
from analysis.graph.values import Declared, Obj, Value
from analysis.ir.constraints import Get, Set
from analysis.ir.templates import Template
from analysis.rules.support.context import Context
from analysis.rules.support.known_values import all_of_kind
from analysis.rules.support.read_only_writes import read_only_writes
from analysis.rules.support.rule import Finding, Rule
from analysis.tracing.registers import sole_definition

EXPLANATION: Final = """
A write has no effect, as it misses the property that was meant.

The name is a slip away from one that the object has, and nothing reads it: `innerHtml` for `innerHTML`. Or
the property has a getter and no setter, and the code is not strict, so the value is lost without a word.
Adding a property of any other name is fine.

Reported:

```js
const board = document.createElement("div");
board.innerHtml = "<b>2 to 1</b>";
```

Accepted:

```js
const board = document.createElement("div");
board.innerHTML = "<b>2 to 1</b>";
```
"""

_NEARBY: Final = 200  # characters: a few lines
_SHORTEST: Final = 4  # a slip away from a shorter name there is nearly always another word


def check(context: Context) -> Iterator[Finding]:
    yield from read_only_writes(context, is_strict=False)
    read = {each.name for _, each in context.index.reads}
    names: dict[Value, list[str]] = {}
    for template, write in context.index.writes:
        name = write.name
        if len(name) < _SHORTEST or name in read or write.target_start == write.target_end:
            continue
        holders = all_of_kind(context, template, write.target, "object")
        if not holders or not all(_is_added(context, each, name) for each in holders):
            continue
        for holder in holders:
            if holder not in names:
                names[holder] = _names_of(context, holder)
        candidates = names[holders[0]]
        meant = nearest(name, candidates) or ""
        is_shared = meant != "" and all(meant in names[each] for each in holders)
        if is_shared and _is_meant(context, template, write, holders[0], meant, candidates):
            subject = context.text(write.target_start, write.target_end)
            span = context.span(write.name_start, write.name_start + len(name))
            finding = Finding(span, f"'{subject}' has no property '{name}' to set")
            yield finding.suggesting(meant, context.program, candidates)


def _is_added(context: Context, holder: Value, name: str) -> bool:
    """Is it only there because of assignments, and not declared or written in a literal?"""
    if isinstance(holder, Declared) and holder.namespace is not None:
        return False
    fields = context.solver.rows.find(holder, name)
    return len(fields) > 0 and all(
        field.member is None and field.writers is not None and len(field.places) <= len(field.writers)
        for field in fields
    )


def _names_of(context: Context, holder: Value) -> list[str]:
    """Of the properties that hold data. A write near a method's name is more likely a new thing."""
    if isinstance(holder, Declared):
        return context.solver.declared.names_of(holder)
    fields = holder.fields.values() if isinstance(holder, Obj) else []
    return [field.name for field in fields if field.functions == 0]


def _is_meant(
    context: Context, template: Template, write: Set, holder: Value, meant: str, candidates: list[str]
) -> bool:
    name = write.name
    if not is_slip(name, meant):
        return False
    subject, source = (
        context.module.text[write.target_start : write.target_end],
        sole_definition(template, write.source),
    )
    is_copy = (
        isinstance(source, Get) and context.module.text[source.target_start : source.target_end] == subject
    )
    if is_copy and isinstance(source, Get) and source.name == meant:  # an alias: `names.plPl = names.plPL`
        return False
    for owner, other in context.index.writes:  # `reply.userId = reply.userID = id` keeps both spellings
        is_twin = owner is template and other.name == meant and abs(other.start - write.start) < _NEARBY
        if is_twin and context.module.text[other.target_start : other.target_end] == subject:
            return False
    if isinstance(holder, Declared):
        member = context.solver.declared.members.member_of(holder, meant)
        if member is None or member.is_method or member.is_readonly:
            return False
        if holder.is_bundled and name.lower() == meant.lower():
            return True
    elif not any(each.name == meant for _, each in context.index.reads):
        return False
    if not is_sure_slip(name, meant, candidates):
        return False
    mentions = re.findall(rf"(?<![\w$]){re.escape(name)}(?![\w$])", context.module.text)
    writes = [each for _, each in context.index.writes if each.name == name]
    return len(mentions) <= len(writes) and not context.project.is_mentioned_elsewhere(name)


RULE: Final[Rule] = Rule("misspelt-write", "warning", check, EXPLANATION)
