"""The places where a comment or an annotation says what type a value must have."""

from __future__ import annotations

from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.declarations import model
from analysis.declarations.model import Reference, Type
from analysis.graph.instances import Instance, Site
from analysis.graph.values import Closure, Value
from analysis.inference.annotations import annotated_signature, annotated_type
from analysis.ir.constraints import Annotate, Call, Constant, Constraint, Copy, MakeFunction
from analysis.ir.templates import Template
from analysis.syntax.tree import Comment
from analysis.tracing.arguments import argument_of
from analysis.tracing.contents import awaited
from analysis.tracing.origins import live_definitions
from analysis.tracing.sites import sites_in

_LISTED_MEMBER: Final = lazy_pattern(r"@param\s*\{[^\n]*\}\s*\[?[\w$]+(?:\[\])?\.\w")


class Statement:
    """A stated type."""

    def __init__(self, type: Type, template: Template, subject: str, start: int, end: int) -> None:
        self.type = type
        self.template = template  # that it is written in, or on
        self.subject = subject  # what it is the type of, in a message's words
        self.start = start
        self.end = end
        self.excused: list[str] = []  # the kinds of value that are allowed besides
        self.is_awaited = False  # it is the result of an async function
        self.is_of_parameter = False

    def requires_members(self) -> bool:
        """Options that are listed one to a tag are seldom marked as optional, though most are."""
        doc = self.template.doc
        return not (self.is_of_parameter and doc is not None and _LISTED_MEMBER.search(doc.text))


class AnnotationCheck:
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
        values = self.instance.values(self.register)
        return awaited(values) if self.statement.is_awaited else values


def _is_annotated(template: Template) -> bool:
    return template.doc is not None or len(template.annotations) > 0 or template.result_annotation is not None


def of_parameter(template: Template, position: int) -> Statement | None:
    if not _is_annotated(template) or not 0 <= position < len(template.parameters):
        return None
    annotated, parameter = annotated_signature(template), template.parameters[position]
    type = annotated.parameters[position]
    if type is None or (isinstance(type, model.Keyword) and type.name == "any"):
        return None
    name = f"'{parameter.name}'" if parameter.name[0] not in "{[" else f"parameter {position + 1}"
    subject = f"{name} of '{template.name}'" if template.name else name
    statement = Statement(type, template, subject, parameter.start, parameter.end)
    statement.is_of_parameter = True
    is_marked = template.module.text.startswith("?", parameter.end)
    if position in annotated.optional or parameter.has_default or is_marked:
        statement.excused = ["undefined"] if template.module.is_flow else ["undefined", "null"]
    return statement


def of_argument(site: Site, position: int, statement: Statement) -> AnnotationCheck | None:
    """None unless the argument is written at the call."""
    if not isinstance(site.constraint, Call) or not (site.outer is None or site.is_forwarded):
        return None
    argument = argument_of(site, position)
    if argument.register < 0:
        return None
    check = AnnotationCheck(site.instance, site.constraint, argument.register, statement)
    check.start, check.end = argument.start, argument.end
    return check


def of_arguments(instances: list[Instance]) -> list[AnnotationCheck]:
    """At the calls that these instances make."""
    found: list[AnnotationCheck] = []
    stated: dict[Template, list[Statement | None]] = {}
    for instance in instances:
        for site in sites_in(instance):
            callee = _annotated_callee(site) if site.arguments else None
            if callee is None or callee.module.is_dependency:  # nothing holds a package to its comments
                continue
            if callee not in stated:
                stated[callee] = [of_parameter(callee, at) for at in range(len(callee.parameters))]
            for position, statement in enumerate(stated[callee][: len(site.arguments)]):
                check = None if statement is None else of_argument(site, position, statement)
                if check is not None:
                    found.append(check)
    return found


def _annotated_callee(site: Site) -> Template | None:
    """The one function that the site calls. One that reads `arguments` may take them in any order."""
    template: Template | None = None
    for link in site.links:
        callee = link.callee
        if isinstance(callee, Closure) and (template is None or template is callee.template):
            template = callee.template
        elif not callee.is_nothing:
            return None
    return template if template is not None and _is_annotated(template) and template.arguments < 0 else None


def of_returns(template: Template, instances: list[Instance]) -> list[AnnotationCheck]:
    type = annotated_signature(template).result if _is_annotated(template) else None
    if type is None or template.is_generator or template.kind == "class":
        return []
    if template.is_async and isinstance(type, Reference) and type.names == ["Promise"]:
        type = type.arguments[0] if type.arguments else model.Keyword("any")
    subject = f"the result of '{template.name}'" if template.name else "the function's result"
    start = template.name_start
    statement = Statement(type, template, subject, start, start + max(1, len(template.name)))
    statement.is_awaited = template.is_async
    return [check for instance in instances for check in _of_returns_in(instance, statement)]


def _of_returns_in(instance: Instance, statement: Statement) -> list[AnnotationCheck]:
    template = instance.template
    returns = live_definitions(instance, template.result)
    if template.when_true >= 0 and returns:  # a predicate's answers have no registers of their own
        whole = AnnotationCheck(instance, returns[0], template.result, statement)
        whole.start, whole.end = statement.start, statement.end
        return [whole]
    return [
        AnnotationCheck(instance, each, each.source, statement) for each in returns if isinstance(each, Copy)
    ]


def of_annotation(instance: Instance, annotate: Annotate) -> list[AnnotationCheck]:
    """A cast in JSDoc overrules inference on purpose, and there null often stands for "not set yet"."""
    template, written = instance.template, annotate.annotation
    is_comment = isinstance(written, Comment)
    type = None if is_comment and annotate.is_cast else annotated_type(written, template.module)
    if type is None:
        return []
    statement = Statement(type, template, "it", written.start, written.end)
    sources = template.definitions(annotate.source)
    if any(isinstance(source, MakeFunction) and source.template.kind == "method" for source in sources):
        return []  # on an accessor, it is the type of the property
    if is_comment:
        statement.excused = ["undefined", "null"]
    elif any(isinstance(source, Constant) and source.is_placeholder for source in sources):
        statement.excused = ["undefined"]
    return [AnnotationCheck(instance, annotate, annotate.source, statement)]
