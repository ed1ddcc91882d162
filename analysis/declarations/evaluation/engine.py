"""The parts of one evaluator, which call each other. Any of their methods may raise `Exhausted`."""

from __future__ import annotations

from collections.abc import Callable

from analysis.declarations import model
from analysis.declarations.evaluation.assignability import Assignability
from analysis.declarations.evaluation.budget import Budget
from analysis.declarations.evaluation.conditionals import Conditionals
from analysis.declarations.evaluation.discriminants import Discriminants
from analysis.declarations.evaluation.factory import Factory
from analysis.declarations.evaluation.foreign import Handle
from analysis.declarations.evaluation.inference import Inference
from analysis.declarations.evaluation.inheritance import Inheritance
from analysis.declarations.evaluation.instantiation import Instantiation
from analysis.declarations.evaluation.intersections import Intersections
from analysis.declarations.evaluation.keys import Keys
from analysis.declarations.evaluation.mapped import MappedTypes
from analysis.declarations.evaluation.members import Members
from analysis.declarations.evaluation.occurrences import Occurrences
from analysis.declarations.evaluation.references import References
from analysis.declarations.evaluation.signatures import Signatures
from analysis.declarations.evaluation.templates import Templates
from analysis.declarations.evaluation.tuples import Tuples
from analysis.declarations.evaluation.types import Lazy, Type, Union
from analysis.declarations.evaluation.widening import Widening


class Engine:
    __deletable__ = (
        "conditionals", "discriminants", "exact", "inheritance", "intersections", "keys", "lenient", "make",
        "mapped", "members", "nodes", "references", "signatures", "templates", "tuples", "widening",
    )  # fmt: skip

    def __init__(
        self, globals: model.Namespace, hook: Callable[[model.Type, list[Type]], Type | None] | None
    ) -> None:
        self.budget = Budget()
        self.occurrences = Occurrences()
        self._expanded: dict[Type, Type] = {}
        self.make: Factory = Factory(self, globals)
        self.intersections: Intersections = Intersections(self)
        self.tuples: Tuples = Tuples(self)
        self.nodes: Instantiation = Instantiation(self)
        self.references: References = References(self, hook)
        self.conditionals: Conditionals = Conditionals(self)
        self.mapped: MappedTypes = MappedTypes(self)
        self.keys: Keys = Keys(self)
        self.templates: Templates = Templates(self)
        self.inheritance: Inheritance = Inheritance(self)
        self.members: Members = Members(self)
        self.signatures: Signatures = Signatures(self)
        self.discriminants: Discriminants = Discriminants(self)
        self.widening: Widening = Widening(self)
        self.exact: Assignability = Assignability(self, False)
        self.lenient: Assignability = Assignability(self, True)

    def clear(self) -> None:
        self._expanded.clear()
        del self.make, self.intersections, self.tuples, self.nodes, self.references, self.conditionals
        del self.mapped, self.keys, self.templates, self.inheritance, self.members, self.signatures
        del self.discriminants, self.widening, self.exact, self.lenient

    def inference(self, variables: list[Type], is_call: bool) -> Inference:
        return Inference(self, variables, is_call)

    def force(self, type: Type) -> Type:
        """Evaluates a lazy type, and leaves a handle as it is."""
        if not isinstance(type, Lazy):
            return type
        return self.nodes.force(type)

    def expand(self, type: Type) -> Type:
        """The same type with no handle and no lazy type at its top."""
        if not type.is_indirect:
            return type
        known = self._expanded.get(type)
        if known is not None:
            return known
        found: list[Type] = []
        pending, seen = [type], {type}
        for each in pending:
            inner: list[Type] = []
            if isinstance(each, Handle):
                inner = [self._expanded.get(each) or each.resolve()]
            elif isinstance(each, Union) and each.is_indirect:
                inner = each.members
            elif isinstance(each, Lazy):
                inner = [self.force(each)]
            else:
                found.append(each)
            self.budget.spend()
            pending += [member for member in inner if member not in seen]
            seen.update(inner)
        known = self._expanded[type] = self.make.union(found)
        return known
