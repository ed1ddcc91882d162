"""JSDoc and Flow annotations. They add to what is inferred, and never replace it."""

from __future__ import annotations

from mypy_extensions import mypyc_attr

from analysis.declarations.binding import names
from analysis.declarations.model import Place, Type
from analysis.declarations.parsing import jsdoc
from analysis.declarations.parsing.type_parser import parse_type
from analysis.graph.instances import Instance
from analysis.graph.values import OUTSIDE, Use, Value, Var
from analysis.graph.worklist import Graph
from analysis.inference.calls.instantiation import Annotator
from analysis.inference.declared.typings import DeclaredTypes
from analysis.ir.constraints import Annotate
from analysis.ir.templates import AnnotatedSignature, Module, Template
from analysis.syntax.tree import Annotation, Comment


class Annotations(Annotator):
    def __init__(self, graph: Graph, declared: DeclaredTypes, checked_modules: set[Module]) -> None:
        self._declared = declared
        self._checked_modules = checked_modules
        self._graph = graph
        self._values: dict[Type, Var] = {}

    def apply(self, instance: Instance) -> None:
        """Where a parameter or the result turns out unknown, the declared type speaks for it."""
        template = instance.template
        if template.doc is None and not template.annotations and template.result_annotation is None:
            return
        graph = self._graph
        if template.module in self._checked_modules:
            for position, parameter in enumerate(template.parameters):
                var = instance.var(parameter.register)
                graph.subscribe(var, _WhereUnknown(self, template, position, var))
        if not (template.is_async or template.is_generator):
            result = instance.var(template.result)
            graph.subscribe(result, _WhereUnknown(self, template, -1, result))

    def promise_result(self, template: Template, result: Var) -> None:
        type = annotated_signature(template).result
        if type is not None:
            self._graph.flow(self.values_of(type), result)

    def annotate(self, instance: Instance, annotate: Annotate) -> None:
        graph = self._graph
        source, result = instance.var(annotate.source), instance.var(annotate.result)
        graph.flow(source, result)
        type = annotated_type(annotate.annotation, instance.template.module)
        if type is not None:
            graph.flow(self.values_of(type), result)
            if (
                annotate.is_cast
                or not source.values
                or any(v.is_nothing or v.is_unknown for v in source.values)
            ):
                graph.add(result, OUTSIDE)

    def values_of(self, type: Type) -> Var:
        var = self._values.get(type)
        if var is None:
            var = self._values[type] = Var()
            self._declared.produce_annotated(type, var)
        return var


@mypyc_attr(acyclic=True)
class _WhereUnknown(Use):
    def __init__(self, annotations: Annotations, template: Template, position: int, var: Var) -> None:
        self._annotations = annotations
        self._template = template
        self._position = position
        self._var: Var | None = var

    def accept(self, graph: Graph, value: Value) -> None:
        if value.is_unknown and self._var is not None:
            var, self._var = self._var, None
            annotated = annotated_signature(self._template)
            type = annotated.result if self._position < 0 else annotated.parameters[self._position]
            if type is not None:
                graph.flow(self._annotations.values_of(type), var)


def annotated_signature(template: Template) -> AnnotatedSignature:
    if template.annotated is None:
        template.annotated = _read_signature(template)
    return template.annotated


def _read_signature(template: Template) -> AnnotatedSignature:
    module = template.module
    annotated = AnnotatedSignature([None] * len(template.parameters), None)
    if template.doc is not None and module.types is not None:
        _add_jsdoc(annotated, template, jsdoc.read(template.doc, module.types, module.path))
    for position, annotation in template.annotations.items():
        if position < len(template.parameters):
            annotated.parameters[position] = annotated_type(annotation, module)
    if template.result_annotation is not None:
        annotated.result = annotated_type(template.result_annotation, module)
    return annotated


def _add_jsdoc(annotated: AnnotatedSignature, template: Template, doc: jsdoc.Doc) -> None:
    shapes = [] if doc.type is None else names.shapes_of(doc.type)
    calls = [call for shape in shapes for call in shape.calls]
    if calls:
        annotated.result = calls[0].result
    else:
        is_getter = template.kind == "method" and not template.parameters
        annotated.result = doc.result or (doc.type if is_getter else None)
    in_order = calls[0].parameters if calls else list(doc.parameters.values())
    for position, parameter in enumerate(template.parameters):
        documented = doc.parameters.get(parameter.name)
        is_pattern = parameter.name[:1] in "{["  # it has no name to go by
        if documented is None and (calls or is_pattern) and position < len(in_order):
            documented = in_order[position]
        if documented is not None and not documented.rest:
            annotated.parameters[position] = documented.type
            if documented.optional:
                annotated.optional.add(position)


def annotated_type(annotation: Comment | Annotation, module: Module) -> Type | None:
    if annotation not in module.annotated_types:
        module.annotated_types[annotation] = _read_annotation(annotation, module)
    return module.annotated_types[annotation]


def _read_annotation(annotation: Comment | Annotation, module: Module) -> Type | None:
    if module.types is None:
        return None
    if isinstance(annotation, Comment):
        return jsdoc.read(annotation, module.types, module.path).type
    return parse_type(
        annotation.text, module.types, Place(module.path, 0, len(annotation.text), annotation), flow=True
    )
