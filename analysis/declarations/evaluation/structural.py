"""Assignability to an object type: by type arguments, elements, properties and signatures."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation.callables import Callables
from analysis.declarations.evaluation.factory import is_bundled
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.structure import Index, Property
from analysis.declarations.evaluation.tuples import trailing_count
from analysis.declarations.evaluation.types import (
    ANY,
    MAYBE,
    NEVER,
    NO,
    OPTIONAL,
    REST,
    STRING,
    UNKNOWN,
    UNRESOLVED,
    YES,
    Anonymous,
    Instance,
    Intersection,
    ObjectType,
    Tuple,
    Type,
    primitive_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.assignability import Assignability
    from analysis.declarations.evaluation.engine import Engine


class Structural:
    def __init__(self, engine: Engine, relation: Assignability) -> None:
        self._engine = engine
        self._relation = relation

    def compare(self, source: Type, target: Type) -> int:
        engine = self._engine
        wanted = engine.tuples.view(target)
        if wanted is not None:
            given = engine.tuples.view(source)
            if given is not None:
                return self._sequences(given, wanted)
            if isinstance(target, Tuple) or not self._may_be_array(source):
                return NO
        if isinstance(target, Instance):
            answer = self._by_declaration(source, target)
            if answer is not None:
                return answer
        if isinstance(target, Anonymous) and isinstance(source, Anonymous) and _differ_by_any(source, target):
            return YES
        answer = self._properties(source, target)
        for construct in (False, True):
            if answer != NO:
                answer = min(answer, Callables(engine, self._relation).compare(source, target, construct))
        if answer != NO:
            answer = min(answer, self._indexes(source, target))
        if answer == NO and self._relation.is_lenient and isinstance(source, Instance):
            # An `Element` that is passed as a `HTMLCanvasElement` may well be one.
            is_other = not isinstance(target, Instance) or target.interface is not source.interface
            return MAYBE if is_other and engine.inheritance.base_instance(target, source.interface) else NO
        return answer

    def _may_be_array(self, source: Type) -> bool:
        if isinstance(source, ForeignObject):
            return len(source.bases()) > 0
        return isinstance(source, ObjectType) or isinstance(source, Intersection)

    def _by_declaration(self, source: Type, target: Instance) -> int | None:
        """None where the members must decide."""
        engine, builtin = self._engine, target.builtin
        if builtin == "Object":
            return YES
        if builtin in ("Function", "CallableFunction", "NewableFunction"):
            if engine.signatures.is_function(source):
                return YES
            if isinstance(source, ForeignObject):
                return NO
        if builtin in ("Iterable", "ArrayLike", "ConcatArray"):
            sequence = engine.tuples.view(source)
            if sequence is not None:
                return self._relation.compare(engine.tuples.items(sequence.elements), target.arguments[0])
        base = engine.inheritance.base_instance(source, target.interface)
        if base is None:
            return None
        answer = YES
        for position, given in enumerate(base.arguments):
            wanted = target.arguments[position]
            if given is wanted or wanted is ANY:
                continue
            if given is ANY and wanted is not UNKNOWN and base is not source and not builtin:
                return None  # `extends Base<any>` often comes with members that say more
            if engine.occurrences.is_contravariant(target.interface, position):
                given, wanted = wanted, given
            fit = self._relation.compare(given, wanted)
            if fit == NO:
                is_sure = (
                    is_bundled(target.interface.place)
                    or target.interface.type_parameters[position].variance != ""
                )
                return NO if is_sure and not isinstance(source, Intersection) else None
            answer = min(answer, fit)
        return answer

    def _sequences(self, source: Tuple, target: Tuple) -> int:
        relation, tuples = self._relation, self._engine.tuples
        answer = YES
        if source.is_readonly and not target.is_readonly and not relation.is_lenient:
            return NO
        if (not source.has_rest and source.fixed < target.required) or (
            not target.has_rest and source.required > target.fixed
        ):
            return NO
        count, trailing = len(source.elements), trailing_count(target) if target.has_rest else 0
        is_longer = not target.has_rest and (source.has_rest or count > target.fixed)
        is_end_unknown = source.has_rest and trailing_count(source) < trailing
        if source.required < target.required or is_longer or is_end_unknown:
            answer = relation.doubt
        for position, element in enumerate(source.elements):
            if answer == NO:
                break
            if position < target.fixed and position < source.fixed:
                places = [target.elements[position]]
            elif count - position <= min(trailing, trailing_count(source)):
                places = [target.elements[position - count]]
            elif element.kind == REST:  # its items may land anywhere from here on
                end = len(target.elements) - min(trailing, trailing_count(source))
                places = target.elements[min(source.fixed, target.fixed) : end]
            else:
                places = target.elements[min(source.fixed, target.fixed) : len(target.elements) - trailing]
            for place in places:
                given = tuples.item(element) if element.kind == OPTIONAL else element.type
                answer = min(
                    answer,
                    relation.compare(given, tuples.item(place) if place.kind == OPTIONAL else place.type),
                )
        return answer

    def _properties(self, source: Type, target: Type) -> int:
        """All that are required are looked for before any type is evaluated."""
        members, relation = self._engine.members, self._relation
        answer = YES
        pairs: list[tuple[Property, Property]] = []
        for wanted in members.listed(target):
            given = (
                members.find(source, wanted.name)
                if wanted.optional
                else members.find_apparent(source, wanted.name)
            )
            if given is not None:
                pairs.append((given, wanted))
            elif not wanted.optional:
                if not members.is_open(source):
                    return NO
                answer = MAYBE
        for given, wanted in pairs:
            is_hidden = not (given.is_public() and wanted.is_public()) and given.member is not wanted.member
            if is_hidden or (given.optional and not wanted.optional):
                answer = min(answer, relation.doubt)
            if answer != NO and not (relation.is_lenient and _is_same_intricate_method(given, wanted)):
                expected = members.read(wanted)
                if expected is not ANY and expected is not UNKNOWN:
                    answer = min(answer, relation.compare(given.evaluated(self._engine), expected))
            if answer == NO:
                break
        return answer

    def _indexes(self, source: Type, target: Type) -> int:
        """Leniently, `Document & { a: 1 }` fits `Record<string, unknown>` because one of its parts does."""
        answer = YES
        for index in self._engine.members.indexes(target):
            answer = min(answer, self._index(source, index))
        if answer == MAYBE and self._relation.is_lenient and isinstance(source, Intersection):
            return max([MAYBE] + [self._relation.compare(part, target) for part in source.parts])
        return answer

    def _index(self, source: Type, wanted: Index) -> int:
        engine, relation = self._engine, self._relation
        if wanted.key is UNRESOLVED:
            return MAYBE
        if primitive_of(source) is None and wanted.type is ANY and wanted.key is STRING:
            return YES
        given = engine.members.index_for(source, wanted.key)
        if given is not None and given.key is not UNRESOLVED:
            return relation.compare(given.type, wanted.type)
        answer = YES
        if not self._lists_all_keys(source):
            is_record = isinstance(source, Instance) and not source.builtin
            answer = relation.doubt if is_record or isinstance(source, Intersection) else NO
        for property in engine.members.listed(source) if answer != NO else []:
            if engine.members.covers(wanted.key, engine.keys.key_named(property.name)):
                answer = min(answer, relation.compare(property.evaluated(engine), wanted.type))
                if answer == NO:
                    return NO
        for index in engine.members.indexes(source) if answer != NO else []:
            if engine.members.covers(wanted.key, index.key) or index.key is UNRESOLVED:
                answer = min(answer, relation.compare(index.type, wanted.type))
        return answer

    def _lists_all_keys(self, type: Type) -> bool:
        """An object literal's type fits an index signature. An interface, which others extend, does not."""
        if isinstance(type, Intersection):
            return all(part is UNRESOLVED or self._lists_all_keys(part) for part in type.parts)
        is_written_out = (
            isinstance(type, ObjectType) and not isinstance(type, Instance) and not isinstance(type, Tuple)
        )
        return is_written_out and not self._engine.signatures.is_function(type)


def _is_same_intricate_method(one: Property, other: Property) -> bool:
    """Between `Query<A>` and `Query<B>`, generic and overloaded methods lead through a whole library.

    The plain members say enough about an argument.
    """
    member = one.member
    if member is None or member is not other.member or not isinstance(member.type, model.Shape):
        return False
    calls = member.type.calls
    return member.is_method and (len(calls) > 1 or len(calls[0].type_parameters) > 0)


def _differ_by_any(source: Anonymous, target: Anonymous) -> bool:
    """As `Handler<Request>` and `Handler<any>` do."""
    if source.shape is not target.shape:
        return False
    for name, wanted in target.bindings.items():
        given = source.bindings.get(name)
        if given is not wanted and ((given is not ANY and wanted is not ANY) or wanted is NEVER):
            return False
    return True
