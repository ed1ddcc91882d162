"""A quick test of whether a value fits a written type, for the language's overloads and for JSDoc."""

from __future__ import annotations

from typing import Final

from analysis.declarations import model
from analysis.declarations.binding import names
from analysis.declarations.model import Alias, Interface, Parameter, Reference, Shape, Signature, Type
from analysis.graph import budgets
from analysis.graph.values import MISSING, OUTSIDE, Array, Closure, Declared, Obj, Vague, Value, Var
from analysis.inference.declared.bindings import ARRAYS
from analysis.inference.declared.values import DeclaredValues

NO: Final = 0
PERHAPS: Final = 1  # a string of unknown text, where certain texts are wanted
YES: Final = 2

# What an overload scores besides its fit. Each outweighs all those after it.
_TAKES_ARGUMENTS: Final = 16
_LACKS_NONE: Final = 8
_SPARES_NONE: Final = 4

_OPTIONS: Final = 8  # a larger object is no bag of flags
_REQUIRED_MEMBERS: Final = 4  # enough to tell one interface from another


class Matcher:
    """Matches against the types of one signature. `is_deep` also compares the types of members."""

    def __init__(
        self, types: DeclaredValues, parameters: list[model.TypeParameter], is_deep: bool = False
    ) -> None:
        self._types = types
        self._graph = types.context.graph
        self._parameters = parameters
        self._is_deep = is_deep
        self._depth = 0

    def fits(self, value: Value, type: Type) -> int:
        if isinstance(value, Vague) and value.kind == "object":
            value = OUTSIDE  # JSDoc says `Object` of anything
        if self._depth > budgets.TYPE_DEPTH:
            return YES
        self._depth += 1
        answer = self._fits(value, type)
        self._depth -= 1
        return answer

    def _fits(self, value: Value, type: Type) -> int:
        if isinstance(type, model.Keyword):
            if value.is_unknown or type.name in ("any", "this"):
                return YES
            wanted = "undefined" if type.name == "void" else type.name
            return _answer(value.kind == wanted or (wanted == "object" and isinstance(value, Obj)))
        if isinstance(type, model.Union):
            best = NO
            for part in type.parts:
                best = max(best, self.fits(value, part))
                if best == YES:
                    break
            return best
        if isinstance(type, Reference):
            return self._fits_named(value, type)
        if isinstance(type, model.LiteralType):
            if value.kind != type.kind and not value.is_unknown:
                return NO
            return PERHAPS if value.text is None else _answer(value.text == type.value)
        if isinstance(type, model.KeyOf):
            shapes = names.shapes_of(type.target)
            if value.text is None or not shapes:
                return NO if isinstance(value, Obj) else PERHAPS
            return _answer(any(value.text in shape.members for shape in shapes))
        if value.is_unknown:
            return YES
        if isinstance(type, Shape):
            return self._fits_shapes(value, [type])
        if isinstance(type, model.Tuple):
            return _answer(isinstance(value, Array))
        if isinstance(type, model.Intersection):
            return min([self.fits(value, part) for part in type.parts])
        return YES

    def _fits_named(self, value: Value, type: Reference) -> int:
        name = type.head
        for parameter in self._parameters:
            if parameter.name == name:
                return YES if parameter.constraint is None else self.fits(value, parameter.constraint)
        if self._types.names.names_class(type):
            return _answer(isinstance(value, Obj) or value.is_unknown)
        entity = names.resolve(type)
        declared = None if entity is None else entity.type
        if isinstance(declared, Alias):
            return self.fits(value, declared.type)
        if not isinstance(declared, Interface) or value.is_unknown:
            return YES
        if value.is_nothing:
            return NO
        if declared.name == "Function":
            return _answer(value.kind == "function")
        if declared.name in ARRAYS:
            return self._fits_array(value, type)
        if isinstance(value, Declared) and declared in value.lineage:
            return YES
        return YES if declared.name == "Object" else self._fits_shapes(value, names.shapes_of(type))

    def _fits_array(self, value: Value, type: Reference) -> int:
        if not isinstance(value, Array):
            return _answer(
                isinstance(value, Obj) and self._types.context.rows.presence(value, "slice") != MISSING
            )
        return self._any_fits(value.elements, type.arguments[0]) if self._is_deep and type.arguments else YES

    def _fits_shapes(self, value: Value, shapes: list[Shape]) -> int:
        if value.is_nothing:
            return NO
        if any(len(shape.calls) + len(shape.constructs) > 0 for shape in shapes):
            return _fits_callable(value, shapes)
        rows = self._types.context.rows
        if isinstance(value, Obj) and not value.is_lazy and self._has_wrong_option(value, shapes):
            return NO
        required = [member for shape in shapes for member in shape.members.values() if not member.optional]
        if not required:  # a bag of options
            has_members = any(len(shape.members) > 0 for shape in shapes)
            return _answer(value.kind == "object" or not has_members)
        for member in required if self._is_deep else required[:_REQUIRED_MEMBERS]:
            if rows.presence(value, member.name) == MISSING:
                return NO
            fields = rows.find(value, member.name) if self._is_deep and not member.is_method else []
            if fields and all(self._any_fits(field, member.type) == NO for field in fields):
                return NO
        return YES

    def _has_wrong_option(self, options: Obj, shapes: list[Shape]) -> bool:
        """Overloads often differ only in a flag, such as `withFileTypes: true`."""
        if len(options.fields) > _OPTIONS:
            return False
        for name, field in options.fields.items():
            member = next((shape.members[name] for shape in shapes if name in shape.members), None)
            is_flag = all(value.text is not None for value in field.values)
            if member is not None and is_flag and self._any_fits(field, member.type) == NO:
                return True
        return False

    def _any_fits(self, var: Var, type: Type) -> int:
        answers = [
            self.fits(value, type) for value in var.values if not value.is_weak and value.kind != "accessor"
        ]
        return max(answers) if answers else YES

    def argument_fits(self, var: Var, parameter: Parameter) -> tuple[int, int]:
        """The worst and the best fit of the argument's values."""
        worst, best = YES, NO
        type = element_type(parameter)
        counted = [value for value in var.values if not value.is_weak] or var.values
        for value in counted:
            is_excused = value.is_nothing and (value.is_weak or parameter.optional)
            answer = YES if is_excused else self.fits(value, type)
            worst, best = min(worst, answer), max(best, answer)
        return worst, best if counted else YES


def _fits_callable(value: Value, shapes: list[Shape]) -> int:
    """`(err, req, res, next) => …` suits an overload that passes four arguments better than one of three."""
    if not isinstance(value, Closure):
        return _answer(value.kind == "function")
    calls = [call for shape in shapes for call in shape.calls]
    last = len([each for each in value.template.parameters if not each.has_default]) - 1
    return YES if last < 0 or not calls or any(parameter_at(call, last) for call in calls) else PERHAPS


def _answer(fits: bool) -> int:
    return YES if fits else NO


def element_type(parameter: Parameter) -> Type:
    """The type of one argument, should the parameter take many."""
    type = parameter.type
    if not parameter.rest:
        return type
    if isinstance(type, Reference) and type.head in ARRAYS and len(type.arguments) == 1:
        return type.arguments[0]
    return model.Keyword("any")


def parameter_at(signature: Signature, position: int) -> Parameter | None:
    parameters = signature.parameters
    if position < len(parameters):
        return parameters[position]
    return parameters[-1] if parameters and parameters[-1].rest else None


def required_count(signature: Signature) -> int:
    return len([each for each in signature.parameters if not (each.optional or each.rest)])


def choose(
    types: DeclaredValues, signatures: list[Signature], arguments: list[Var], is_open: bool
) -> tuple[Signature, bool]:
    """The overload that suits the arguments best, and whether it takes them at all."""
    best, best_score = signatures[0], -1
    for signature in signatures:
        matcher = Matcher(types, signature.type_parameters)
        worst = some = YES
        has_spare = False
        for position, var in enumerate(arguments):
            parameter = parameter_at(signature, position)
            if parameter is None:
                has_spare = True
                break
            fit = matcher.argument_fits(var, parameter)
            worst, some = min(worst, fit[0]), min(some, fit[1])
        is_complete = is_open or len(arguments) >= required_count(signature)
        if is_complete and worst == YES and not has_spare:
            return signature, True
        score = max(worst, some)
        if is_complete:
            score += _LACKS_NONE if some == NO else _LACKS_NONE + _TAKES_ARGUMENTS
        if not has_spare:
            score += _SPARES_NONE
        if score > best_score:
            best, best_score = signature, score
    return best, best_score >= _TAKES_ARGUMENTS
