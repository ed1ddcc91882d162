"""Whether a value is sure to contradict a type that a comment or an annotation states."""

from __future__ import annotations

from analysis.declarations import basics, model
from analysis.declarations.binding import names
from analysis.declarations.evaluation.factory import is_bundled, is_of_language
from analysis.declarations.model import Interface, Reference, Shape, Type
from analysis.faults.certainty import Certainty
from analysis.graph import budgets
from analysis.graph.values import MISSING, Array, Closure, Declared, Obj, Value, Var
from analysis.inference.declared.bindings import ARRAYS
from analysis.inference.declared.matching import NO, Matcher
from analysis.inference.objects.promises import result_of
from analysis.inference.solver import Solver


class Contradictions:
    """Looks deeper than the choice of an overload needs to, and gives more benefit of the doubt."""

    def __init__(self, solver: Solver, certainty: Certainty | None, type_parameters: list[str]) -> None:
        """With no `certainty`, an object lacks every property that it is not seen to have."""
        self._solver = solver
        self._certainty = certainty
        self._type_parameters = type_parameters
        self.requires_members = True
        self._matcher = Matcher(solver.declared.values, [])
        self._known: dict[tuple[Value, Type], bool] = {}

    def contradicts(self, value: Value, type: Type, depth: int = 0) -> bool:
        if value.is_unknown or value.kind == "accessor" or depth > budgets.TYPE_DEPTH:
            return False
        key = (value, type)
        if key not in self._known:
            self._known[key] = False  # a recursive value may fit a recursive type
            self._known[key] = self._contradicts(value, type, depth + 1)
        return self._known[key]

    def _contradicts(self, value: Value, type: Type, depth: int) -> bool:
        if isinstance(type, (model.Union, model.Intersection)):  # in Flow, a later part overrides
            return all(self.contradicts(value, part, depth) for part in type.parts)
        if isinstance(type, Reference):
            return self._contradicts_named(value, type, depth)
        if isinstance(type, Shape):
            return self._contradicts_shapes(value, [type], depth)
        if (
            type is basics.OBJECT and not value.is_nothing
        ):  # JSDoc says that for "anything", as TypeScript allows
            return False
        if isinstance(type, model.Tuple) and isinstance(value, Array):
            items = value.items[: len(type.items)]
            return any(self._holds_only(item, type.items[at], depth) for at, item in enumerate(items))
        return self._matcher.fits(value, type) == NO

    def _holds_only(self, var: Var, type: Type, depth: int) -> bool:
        """Does it hold nothing but values that contradict the type? A stored null says too little."""
        values = [value for value in var.values if not value.is_nothing]
        return len(values) > 0 and all(self.contradicts(value, type, depth) for value in values)

    def _contradicts_named(self, value: Value, type: Reference, depth: int) -> bool:
        if type.head in self._type_parameters:
            return False
        if self._solver.names.names_class(type):
            return self._contradicts_class(value, type)
        entity = names.resolve(type)
        declared = None if entity is None else entity.type
        if not isinstance(declared, Interface):
            if declared is None or is_bundled(declared.place):
                return self._matcher.fits(value, type) == NO
            return self.contradicts(value, declared.type, depth)
        argument = type.arguments[0] if type.arguments else model.Keyword("any")
        if declared.name in ARRAYS and isinstance(value, Array):
            held = value.items if value.tail is None else [value.elements]
            return any(self._holds_only(var, argument, depth) for var in held)
        fulfilled = result_of(value)
        if declared.name == "Promise" and fulfilled is not None:
            return self._holds_only(fulfilled, argument, depth)
        if not is_bundled(declared.place):
            return self._contradicts_shapes(value, names.shapes_of(type), depth)
        # A program's own `Node` or `Event` is often meant where the browser's is found.
        is_doubtful = not is_of_language(declared.place) and isinstance(value, Obj)
        return not is_doubtful and self._matcher.fits(value, type) == NO

    def _contradicts_class(self, value: Value, type: Reference) -> bool:
        """Classes are compared by their members, as TypeScript does."""
        constructors = [each for each in self._solver.names.constructors_named(type) if _is_class(each)]
        if not constructors:
            return False
        if not isinstance(value, Obj):
            return True
        closures = [each for each in constructors if isinstance(each, Closure)]
        fields = [each.fields["prototype"] for each in closures if "prototype" in each.fields]
        prototypes = [each for field in fields for each in field.values if isinstance(each, Obj)]
        if any(prototype in self._solver.rows.chain(value) for prototype in prototypes):
            return False
        if value.maker is not None and value.maker.canonical is value:
            return False  # it stands for the objects of its subclasses too
        methods = [name for each in prototypes if not isinstance(each, Declared) for name in each.fields]
        return any(self._solver.rows.presence(value, name) == MISSING for name in methods)

    def _contradicts_shapes(self, value: Value, shapes: list[Shape], depth: int) -> bool:
        if any(len(shape.calls) + len(shape.constructs) > 0 for shape in shapes):
            return value.kind != "function"
        if not isinstance(value, Obj):
            is_dictionary = any(shape.string_index is not None for shape in shapes)
            return is_dictionary or any(self._matcher.fits(value, shape) == NO for shape in shapes)
        rows = self._solver.rows
        for member in [member for shape in shapes for member in shape.members.values()]:
            fields = rows.find(value, member.name)
            if fields and all(self._holds_only(field, member.type, depth) for field in fields):
                return True
            if self.requires_members and not (fields or member.optional) and self._lacks(value, member.name):
                return True
        return False

    def _lacks(self, value: Obj, name: str) -> bool:
        if self._solver.rows.presence(value, name) != MISSING:
            return False
        certainty = self._certainty
        return certainty is None or not certainty.is_exposed(value) or certainty.names.assignments(name) == 0


def _is_class(value: Value) -> bool:
    if isinstance(value, Closure):
        return value.template.kind in ("function", "class")
    return isinstance(value, Declared) and len(value.constructs) > 0
