"""JSDoc and Flow annotations. They add to what is inferred, and never replace it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations.binding import names
from analysis.declarations.model import Place, Reference, Type
from analysis.declarations.parsing import jsdoc
from analysis.declarations.parsing.type_parser import parse_type
from analysis.declarations.scopes import Scope
from analysis.graph.instances import Instance
from analysis.graph.values import OUTSIDE, Use, Value, Var
from analysis.inference.objects.properties import Read
from analysis.inference.typings import ANY
from analysis.ir.constraints import Annotate, Import
from analysis.ir.templates import AnnotatedSignature, Module, Template
from analysis.syntax.tree import Annotation, Comment

if TYPE_CHECKING:
    from analysis.inference.solver import Solver


class Annotations:
    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._values: dict[Type, Var] = {}
        self._bindings: dict[str, Var] | None = None

    def apply(self, instance: Instance) -> None:
        """Where a parameter or the result turns out unknown, the declared type speaks for it."""
        template = instance.template
        if template.doc is None and not template.annotations and template.result_annotation is None:
            return
        solver = self._solver
        if template.module in solver.checked_modules:
            for position, parameter in enumerate(template.parameters):
                var = instance.var(parameter.register)
                solver.subscribe(var, _WhereUnknown(template, position, var))
        if not (template.is_async or template.is_generator):
            result = instance.var(template.result)
            solver.subscribe(result, _WhereUnknown(template, -1, result))

    def promise_result(self, template: Template, result: Var) -> None:
        type = annotated_signature(template).result
        if type is not None:
            self._solver.flow(self.values_of(type), result)

    def annotate(self, instance: Instance, annotate: Annotate) -> None:
        solver = self._solver
        source, result = instance.var(annotate.source), instance.var(annotate.result)
        solver.flow(source, result)
        type = annotated_type(annotate.annotation, instance.template.module)
        if type is not None:
            solver.flow(self.values_of(type), result)
            if (
                annotate.is_cast
                or not source.values
                or any(v.is_nothing or v.is_unknown for v in source.values)
            ):
                solver.add(result, OUTSIDE)

    def values_of(self, type: Type) -> Var:
        var = self._values.get(type)
        if var is None:
            if self._bindings is None:
                self._bindings = {ANY: self._solver.only(OUTSIDE)}
            var = self._values[type] = Var()
            self._solver.declared.produce(type, self._bindings, var)
        return var

    def names_class(self, type: Reference) -> bool:
        """Does the type name something that its JavaScript file declares or imports?"""
        module = self._solver.modules.by_scope.get(type.scope)
        if module is None or type.module or type.head not in module.variables:
            return False
        return not (isinstance(type.scope, Scope) and type.scope.own(type.head) is not None)

    def constructors_named(self, type: Reference) -> list[Value]:
        """For a type that `names_class`. Unlike `values_of`, it leaves the solution as it is."""
        modules = self._solver.modules
        module = modules.by_scope[type.scope]
        values = modules.loaded[module].instance.values(module.variables[type.head].register)
        for name in type.names[1:]:
            fields = [field for value in values for field in self._solver.rows.find(value, name)]
            values = [value for field in fields for value in field.values]
        return values

    def produce_class(self, type: Reference, result: Var) -> bool:
        solver = self._solver
        module = solver.modules.by_scope.get(type.scope)
        if module is None:
            return False
        instance = solver.modules.loaded[module].instance
        naming = Import(-1, type.module, type.head or "*", True)
        if self.names_class(type):
            var = solver.evaluator.load(instance, module.variables[type.head].register)
        elif type.module and names.resolve(type) is None:
            var = Var()
            solver.modules.import_into(instance, naming, var)
            solver.add(result, OUTSIDE)
        else:
            return False
        for name in type.names[1:]:
            member = Var()
            solver.watch(var, Read(instance, naming, name, member))
            var = member
        solver.each(var, lambda constructor: solver.classes.typical_object(constructor, result))
        return True


class _WhereUnknown(Use):
    def __init__(self, template: Template, position: int, var: Var) -> None:
        self._template = template
        self._position = position
        self._var: Var | None = var

    def accept(self, solver: Solver, value: Value) -> None:
        if value.is_unknown and self._var is not None:
            var, self._var = self._var, None
            annotated = annotated_signature(self._template)
            type = annotated.result if self._position < 0 else annotated.parameters[self._position]
            if type is not None:
                solver.flow(solver.annotations.values_of(type), var)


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
