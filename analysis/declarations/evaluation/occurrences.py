"""Which names a written type mentions, and on which side of a function's arrow."""

from __future__ import annotations

from analysis.declarations import model
from analysis.declarations.evaluation.types import Bindings


class Occurrences:
    def __init__(self) -> None:
        self._names: dict[model.Type, set[str]] = {}
        self._inputs: dict[tuple[model.Shape, str], bool] = {}

    def names(self, node: model.Type) -> set[str]:
        """All that may be type parameters, and `this`."""
        if isinstance(node, model.Shape):  # every method is one, so all evaluators share the answer
            if node.mentions is None:
                node.mentions = _names_in(node)
            return node.mentions
        found = self._names.get(node)
        if found is None:
            found = self._names[node] = _names_in(node)
        return found

    def captured(self, node: model.Type, bindings: Bindings) -> Bindings:
        """The bindings that matter to it, in a fixed order, so that equal types get one key."""
        if not bindings:
            return bindings
        names = self.names(node)
        kept = [name for name in bindings if name in names]
        if len(kept) > 1:
            kept.sort()
        return {name: bindings[name] for name in kept}

    def is_contravariant(self, interface: model.Interface, position: int) -> bool:
        """As T is in `interface Sink<T> { put: (item: T) => void }`. Other types are not looked into."""
        parameter = interface.type_parameters[position]
        if parameter.variance:
            return parameter.variance == "in"
        return self.is_only_input(interface.shape, parameter.name) and not any(
            parameter.name in self.names(base) for base in interface.bases
        )

    def is_only_input(self, shape: model.Shape, name: str) -> bool:
        key = (shape, name)
        known = self._inputs.get(key)
        if known is None:
            known = self._inputs[key] = _is_only_input(shape, name)
        return known


def _names_in(node: model.Type) -> set[str]:
    found: set[str] = set()
    pending, seen = [node], {node}
    while pending:
        each = pending.pop()
        name = _name(each)
        if name:
            found.add(name)
        for child in _outputs(each) + _inputs(each):
            if child not in seen:  # an inherited constructor's types share their parts
                seen.add(child)
                pending.append(child)
    return found


def _is_only_input(shape: model.Shape, name: str) -> bool:
    if any(member.is_method for member in shape.members.values()):
        return False
    pending: list[tuple[model.Type, bool]] = [(shape, False)]
    is_found = False
    while pending:
        node, is_input = pending.pop()
        if _name(node) == name:
            if not is_input:
                return False
            is_found = True
        pending += [(child, is_input) for child in _outputs(node)]
        pending += [(child, not is_input) for child in _inputs(node)]
    return is_found


def _name(node: model.Type) -> str:
    if isinstance(node, model.Reference):
        return node.head if len(node.names) == 1 else ""
    if isinstance(node, model.Infer):
        return node.parameter.name
    if isinstance(node, model.TypeOf):
        return "this" if node.names[:1] == ["this"] else ""
    return "this" if isinstance(node, model.Keyword) and node.name == "this" else ""


def _inputs(node: model.Type) -> list[model.Type]:
    if not isinstance(node, model.Shape):
        return []
    return [each.type for signature in node.calls + node.constructs for each in signature.parameters]


def _outputs(node: model.Type) -> list[model.Type]:
    if isinstance(node, model.Reference):
        return node.arguments
    if isinstance(node, model.TemplateLiteral):
        return node.holes
    if isinstance(node, model.Infer):
        return _present([node.parameter.constraint])
    if isinstance(node, model.Union):
        return node.parts
    if isinstance(node, model.Shape):
        return _shape_outputs(node)
    if isinstance(node, model.Intersection):
        return node.parts
    if isinstance(node, model.Tuple):
        return [element.type for element in node.elements]
    if isinstance(node, model.KeyOf):
        return [node.target]
    if isinstance(node, model.Indexed):
        return [node.target, node.key]
    if isinstance(node, model.Conditional):
        return [node.subject, node.pattern, node.then, node.otherwise]
    if isinstance(node, model.Mapped):
        return _present([node.keys, node.value, node.renamed, node.source])
    return node.arguments if isinstance(node, model.TypeOf) else []


def _shape_outputs(shape: model.Shape) -> list[model.Type]:
    found: list[model.Type | None] = [member.type for member in shape.members.values()]
    for member in shape.computed:
        found.append(member.type)
    for index in shape.indexes:
        found += [index.key, index.value]
    for signature in shape.calls + shape.constructs:
        found += [signature.result, signature.this]
        if signature.predicate is not None:
            found.append(signature.predicate.type)
        for parameter in signature.type_parameters:
            found += [parameter.constraint, parameter.default]
    return _present(found)


def _present(nodes: list[model.Type | None]) -> list[model.Type]:
    return [node for node in nodes if node is not None]
