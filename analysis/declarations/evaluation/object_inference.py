"""Inference to an object type: through type arguments, elements and properties."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations import model
from analysis.declarations.evaluation import reverse
from analysis.declarations.evaluation.candidates import (
    DIRECT,
    EXPECTED,
    HOMOMORPHIC,
    MAPPED_KEYS,
    PLACEHOLDER,
)
from analysis.declarations.evaluation.factory import is_bundled
from analysis.declarations.evaluation.signature_inference import infer_signatures
from analysis.declarations.evaluation.tuples import trailing_count
from analysis.declarations.evaluation.types import (
    ANY,
    NO,
    OPTIONAL,
    REST,
    UNKNOWN,
    UNRESOLVED,
    VARIADIC,
    Anonymous,
    Instance,
    Intersection,
    KeyOf,
    Literal,
    Mapped,
    ObjectType,
    Tuple,
    Type,
    members_of,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.inference import Inference


def infer_objects(inference: Inference, source: Type, target: Type) -> None:
    engine = inference.engine
    if isinstance(target, Mapped):
        if isinstance(source, Mapped) and source.node is target.node:
            for name, type in target.bindings.items():
                inference.infer(source.bindings.get(name, UNKNOWN), type)
            return
        if target.is_generic:
            _to_generic_mapped(inference, source, target)
            return
    if isinstance(target, Anonymous) and isinstance(source, Anonymous) and source.shape is target.shape:
        _by_bindings(inference, source, target)
        return
    wanted = engine.tuples.view(target)
    for part in source.parts if isinstance(source, Intersection) else [source]:
        given = None if wanted is None else engine.tuples.view(part)
        if wanted is not None and given is not None:
            infer_elements(inference, given, wanted)
            return
    if isinstance(target, Tuple) or (
        isinstance(target, Instance) and _by_arguments(inference, source, target)
    ):
        return
    if _are_unrelated(inference, source, target):
        return
    _properties(inference, source, target)
    infer_signatures(inference, source, target, False)
    infer_signatures(inference, source, target, True)
    _indexes(inference, source, target)


def _by_bindings(inference: Inference, source: Anonymous, target: Anonymous) -> None:
    """Two uses of one alias, as `Enhancer<Thunks>` and `Enhancer<infer E>`."""
    for name, wanted in target.bindings.items():
        given = source.bindings.get(name, UNKNOWN)
        if wanted.has_variables and inference.engine.occurrences.is_only_input(target.shape, name):
            inference.infer_contravariant(given, wanted)
        else:
            inference.infer(given, wanted)


def _by_arguments(inference: Inference, source: Type, target: Instance) -> bool:
    engine = inference.engine
    if target.builtin in ("Iterable", "ArrayLike", "ConcatArray"):
        sequence = engine.tuples.view(source)
        if sequence is not None:
            inference.infer(engine.tuples.items(sequence.elements), target.arguments[0])
            return True
    base = engine.inheritance.base_instance(source, target.interface)
    if base is None:
        return False
    pairs = [(at, wanted) for at, wanted in enumerate(target.arguments) if wanted.has_variables]
    is_vague = any(base.arguments[at] is ANY or base.arguments[at] is UNKNOWN for at, _ in pairs)
    if is_vague and base is not source and not is_bundled(target.interface.place):
        return False  # `extends Base<any>` often comes with members that say more
    for position, wanted in pairs:
        if engine.occurrences.is_contravariant(target.interface, position):
            inference.infer_contravariant(base.arguments[position], wanted)
        else:
            inference.infer(base.arguments[position], wanted)
    return True


def infer_elements(inference: Inference, source: Tuple, target: Tuple) -> None:
    tuples = inference.engine.tuples
    given, wanted = source.elements, target.elements
    start = min(source.fixed, target.fixed)
    end = min(trailing_count(source), trailing_count(target), len(given) - start) if target.has_rest else 0
    for position in range(start):
        is_alike = wanted[position].kind == OPTIONAL
        inference.infer(
            given[position].type if is_alike else tuples.item(given[position]), wanted[position].type
        )
    middle, places = given[start : len(given) - end], wanted[start : len(wanted) - end]
    if len(middle) == 1 and middle[0].kind == REST:
        for place in places:
            inference.infer(
                inference.engine.make.array(middle[0].type) if place.kind == VARIADIC else middle[0].type,
                place.type,
            )
    elif len(places) == 1 and places[0].kind == REST:
        if inference.is_top_level:  # `Array.of(a, b)`: each argument is a candidate
            for element in middle:
                inference.infer(tuples.item(element), places[0].type)
        elif middle or not wanted[:start]:
            inference.infer(tuples.items(middle), places[0].type)
    elif places and places[-1].kind == VARIADIC and all(place.kind == OPTIONAL for place in places[:-1]):
        if inference.is_call and inference.is_top_level:
            middle = inference.engine.widening.gathered(middle, places[-1].type)
        inference.infer(tuples.of(middle), places[-1].type)
    elif len(places) == 2 and places[0].type is inference.rest_variable and places[1].kind == VARIADIC:
        # `bind<A, B>(this: (...all: [...A, ...B]) => R, that: T, ...first: A)`
        inference.infer(
            tuples.slice(source, start, max(len(given) - start - inference.rest_count, 0)), places[0].type
        )
        inference.infer(tuples.slice(source, start + inference.rest_count), places[1].type)
    for position in range(-end, 0):
        inference.infer(given[position].type, wanted[position].type)


def _are_unrelated(inference: Inference, source: Type, target: Type) -> bool:
    """Nothing is inferred from `{ kind: "a" }` to `{ kind: "b", value: T }`, or to what needs more."""
    engine = inference.engine
    may_be_wider = inference.is_contravariant or (inference.priority & EXPECTED) != 0
    for wanted in engine.members.listed(target):
        if wanted.optional:
            continue
        given = engine.members.find_apparent(source, wanted.name)
        if given is None:
            if not may_be_wider and not engine.members.is_open(source):
                return True
        elif wanted.member is not None and isinstance(wanted.member.type, model.LiteralType):
            tag = engine.expand(given.evaluated(engine))
            if isinstance(tag, Literal) and engine.exact.compare(tag, wanted.evaluated(engine)) == NO:
                return True
    return False


def _properties(inference: Inference, source: Type, target: Type) -> None:
    engine = inference.engine
    for wanted in engine.members.listed(target):
        given = engine.members.find(source, wanted.name)
        if given is not None:
            type = wanted.evaluated(engine)
            if type.has_variables:
                value = given.evaluated(engine)
                may_be_absent = wanted.optional and not value.is_indirect  # a handle stays unresolved
                inference.infer(value, engine.make.optional(type) if may_be_absent else type)
        elif engine.members.is_open(source):
            inference.infer_with(UNRESOLVED, wanted.evaluated(engine), PLACEHOLDER)


def _indexes(inference: Inference, source: Type, target: Type) -> None:
    engine = inference.engine
    members = engine.members
    for wanted in members.indexes(target):
        if not wanted.type.has_variables:
            continue
        found: list[Type] = []
        is_named = isinstance(source, Instance) or isinstance(source, Tuple)
        if (isinstance(source, ObjectType) and not is_named) or isinstance(source, Intersection):
            for property in members.listed(source):
                if members.covers(wanted.key, engine.keys.key_named(property.name)):
                    found.append(property.evaluated(engine))
        for index in members.indexes(source):
            if (
                index.key is UNRESOLVED
                or members.covers(wanted.key, index.key)
                or members.covers(index.key, wanted.key)
            ):
                found.append(index.type)
        if found:
            inference.infer(engine.make.union(found), wanted.type)


def _to_generic_mapped(inference: Inference, source: Type, target: Mapped) -> None:
    engine = inference.engine
    if target.node.renamed is not None:
        return
    for keys in members_of(engine.mapped.keys(target)):
        is_keys_variable = keys in inference.candidates
        if is_keys_variable:
            inference.infer_with(engine.keys.key_of(source), keys, MAPPED_KEYS)
        variable = keys.target if isinstance(keys, KeyOf) else engine.mapped.source(target)
        if variable in inference.candidates:
            inference.infer_with(
                reverse.reversed_type(engine, source, target, variable), variable, HOMOMORPHIC
            )
        elif is_keys_variable:
            values = [engine.members.read(each) for each in engine.members.public(source)]
            values += [index.type for index in engine.members.indexes(source)]
            inference.infer_with(engine.make.union(values), engine.mapped.value(target, keys), DIRECT)
