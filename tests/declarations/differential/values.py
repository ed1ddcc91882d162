"""A program's values, in the forms that the evaluator asks of whoever uses it."""

from analysis.declarations.evaluation.foreign import ForeignObject, Handle
from analysis.declarations.evaluation.structure import Property
from analysis.declarations.evaluation.types import Literal


class Written(Handle):
    """A literal or an array literal, which has a wider type in a variable."""

    def __init__(self, exact, wide):
        super().__init__()
        self.exact, self.wide = exact, wide

    def resolve(self):
        return self.exact

    def widened(self):
        return self.wide


class ObjectLiteral(ForeignObject):
    def __init__(self, types):
        super().__init__()
        self.is_literal = True
        self.properties = {name: Property(name, type) for name, type in types.items()}
        self.wide = None

    def property(self, name):
        return self.properties.get(name)

    def property_names(self):
        return list(self.properties)

    def widened(self):
        if self.wide is None:
            self.wide = ObjectLiteral({name: widened(each.type) for name, each in self.properties.items()})
            self.wide.is_literal, self.wide.wide = False, self.wide
        return self.wide


class Function(ForeignObject):
    """It has a signature once it has been called."""

    def __init__(self, parameter_count, signature=None):
        super().__init__()
        self.is_callable = True
        self.parameter_count = parameter_count
        self.signature = signature

    def signatures(self, construct):
        return [] if construct or self.signature is None else [self.signature]


def written(literal):
    return Written(literal, literal.base) if isinstance(literal, Literal) else literal


def widened(type):
    return type.widened() if isinstance(type, (Handle, ForeignObject)) else type
