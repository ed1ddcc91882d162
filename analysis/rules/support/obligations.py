"""The places where a comment or an annotation says what type a value must have."""

from __future__ import annotations

import re
from typing import Final

from analysis.declarations import model
from analysis.declarations.model import Reference, Type
from analysis.faults.fault import NOWHERE, Fault
from analysis.faults.origins import locate_argument
from analysis.inference.constraints import Call, Claim, Constant, Constraint, Copy, MakeFunction
from analysis.inference.contracts import claimed_type, contract_of
from analysis.inference.instances import DONE, Instance, Site
from analysis.inference.promises import result_of
from analysis.inference.templates import Template
from analysis.inference.values import Closure, Value
from analysis.rules.support.sites import sites_in
from analysis.syntax.tree import Comment

_LISTED_MEMBER: Final = re.compile(r"@param\s*\{[^\n]*\}\s*\[?[\w$]+(?:\[\])?\.\w")


class Statement:
    """A stated type."""

    def __init__(self, type: Type, template: Template, subject: str, start: int, end: int) -> None:
        self.type = type
        self.template = template  # that it is written in, or on
        self.subject = subject  # what it is the type of, in a message's words
        self.start = start
        self.end = end
        self.excused: list[str] = []  # the kinds of value that are allowed besides
        self.requires_members = True
        self.is_awaited = False  # it is the result of an async function


class Obligation:
    """The values of one register in one instance must not contradict the statement."""

    def __init__(
        self, instance: Instance, constraint: Constraint, register: int, statement: Statement
    ) -> None:
        self.instance = instance
        self.constraint = constraint
        self.register = register
        self.statement = statement
        self.start = constraint.start
        self.end = constraint.end

    def values(self) -> list[Value]:
        values: list[Value] = []
        for value in self.instance.values(self.register):
            fulfilled = result_of(value) if self.statement.is_awaited else None
            values += [value] if fulfilled is None else fulfilled.values
        return values


def is_annotated(template: Template) -> bool:
    return template.doc is not None or len(template.annotations) > 0 or template.result_annotation is not None


def of_parameter(template: Template, position: int) -> Statement | None:
    if not is_annotated(template) or not 0 <= position < len(template.parameters):
        return None
    contract, parameter = contract_of(template), template.parameters[position]
    type = contract.parameters[position]
    if type is None or (isinstance(type, model.Keyword) and type.name == "any"):
        return None
    name = f"'{parameter.name}'" if parameter.name[0] not in "{[" else f"parameter {position + 1}"
    subject = f"{name} of '{template.name}'" if template.name else name
    statement = Statement(type, template, subject, parameter.start, parameter.end)
    # Options that are listed one to a tag are seldom marked as optional, though most are.
    statement.requires_members = template.doc is None or not _LISTED_MEMBER.search(template.doc.text)
    is_marked = template.module.text.startswith("?", parameter.end)
    if position in contract.optional or parameter.has_default or is_marked:
        statement.excused = ["undefined"] if template.module.is_flow else ["undefined", "null"]
    return statement


def of_argument(site: Site, position: int, statement: Statement) -> Obligation | None:
    """None unless the argument is written at the call."""
    located = Fault(site.instance, site.constraint, -1, "", [])
    if isinstance(site.constraint, Call) and (site.outer is None or site.is_forwarded):
        locate_argument(located, site, position)
    if located.position == NOWHERE or located.register < 0:
        return None
    obligation = Obligation(site.instance, site.constraint, located.register, statement)
    obligation.start, obligation.end = located.start, located.end
    return obligation


def of_arguments(instance: Instance) -> list[Obligation]:
    found: list[Obligation] = []
    for site in sites_in(instance):
        callees = [link.callee for link in site.links if not link.callee.is_nothing]
        templates = {callee.template if isinstance(callee, Closure) else None for callee in callees}
        template = templates.pop() if len(templates) == 1 else None
        # One that reads `arguments` may take them in another order than its comment lists.
        if template is not None and is_annotated(template) and template.arguments < 0:
            for position in range(len(site.arguments)):
                statement = of_parameter(template, position)
                obligation = None if statement is None else of_argument(site, position, statement)
                if obligation is not None:
                    found.append(obligation)
    return found


def of_returns(instance: Instance) -> list[Obligation]:
    template = instance.template
    type = contract_of(template).result if is_annotated(template) else None
    if type is None or template.is_generator or template.kind == "class":
        return []
    if template.is_async and isinstance(type, Reference) and type.names == ["Promise"]:
        type = type.arguments[0] if type.arguments else model.Keyword("any")
    subject = f"the result of '{template.name}'" if template.name else "the function's result"
    start = template.name_start
    statement = Statement(type, template, subject, start, start + max(1, len(template.name)))
    statement.is_awaited = template.is_async
    returns = [each for each in template.definitions(template.result) if instance.blocks[each.block] == DONE]
    if template.when_true >= 0 and returns:  # a predicate's answers have no registers of their own
        whole = Obligation(instance, returns[0], template.result, statement)
        whole.start, whole.end = statement.start, statement.end
        return [whole]
    return [Obligation(instance, each, each.source, statement) for each in returns if isinstance(each, Copy)]


def of_claim(instance: Instance, claim: Claim) -> list[Obligation]:
    """A cast in JSDoc overrules inference on purpose, and there null often stands for "not set yet"."""
    template, written = instance.template, claim.claim
    is_comment = isinstance(written, Comment)
    type = None if is_comment and claim.is_cast else claimed_type(written, template.module)
    if type is None:
        return []
    statement = Statement(type, template, "it", written.start, written.end)
    sources = template.definitions(claim.source)
    if any(isinstance(source, MakeFunction) and source.template.kind == "method" for source in sources):
        return []  # on an accessor, it is the type of the property
    if is_comment:
        statement.excused = ["undefined", "null"]
    elif any(isinstance(source, Constant) and source.is_placeholder for source in sources):
        statement.excused = ["undefined"]
    return [Obligation(instance, claim, claim.source, statement)]
