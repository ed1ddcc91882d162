"""Inference from one function type to another: through parameters and results."""

from __future__ import annotations

from typing import TYPE_CHECKING

from analysis.declarations.evaluation.candidates import (
    PLACEHOLDER,
)
from analysis.declarations.evaluation.foreign import ForeignObject
from analysis.declarations.evaluation.structure import Signature
from analysis.declarations.evaluation.substitution import variables_in
from analysis.declarations.evaluation.types import (
    ANY,
    REST,
    UNRESOLVED,
    VARIADIC,
    Type,
)

if TYPE_CHECKING:
    from analysis.declarations.evaluation.engine import Engine
    from analysis.declarations.evaluation.inference import Inference


def infer_signatures(inference: Inference, source: Type, target: Type, construct: bool) -> None:
    """Overloads are paired from the last."""
    signatures = inference.engine.signatures
    wanted = signatures.of(target, construct)
    if not wanted or not signatures.is_callable(source, construct):
        return
    given = signatures.of(source, construct)
    for position, each in enumerate(wanted):
        erased = signatures.erased(each, ANY)
        if not given:
            _from_uncalled(inference, source, erased)
            continue
        other = given[max(len(given) - len(wanted) + position, 0)]
        if not inference.is_call:
            _signatures(inference, signatures.constrained(other), erased)
        elif other.variables and not each.variables:
            passed = signatures.spread(inference.provisional().elements(signatures.written(erased)))
            _results(inference, signatures.called_with(other, passed, UNRESOLVED), erased)
        else:
            _signatures(inference, signatures.erased(other, UNRESOLVED), erased)


def is_uncalled(type: Type) -> bool:
    return isinstance(type, ForeignObject) and type.is_callable and not type.signatures(False)


def result_variables(engine: Engine, signature: Signature) -> list[Type]:
    """Those that only a callback's result can tell: the U of `(item: T) => U`."""
    passed = variables_in(engine.signatures.parameters(signature))
    return [each for each in variables_in(engine.signatures.result(signature)) if each not in passed]


def _from_uncalled(inference: Inference, source: Type, target: Signature) -> None:
    engine = inference.engine
    if inference.is_call:
        inference.fill(UNRESOLVED, result_variables(engine, target), PLACEHOLDER)
        return
    count = source.parameter_count if isinstance(source, ForeignObject) else 0
    for position, element in enumerate(engine.signatures.parameters(target).elements):
        if position < count or element.kind >= REST:
            inference.infer(UNRESOLVED, element.type)
    inference.infer(UNRESOLVED, engine.signatures.result(target))


def _signatures(inference: Inference, source: Signature, target: Signature) -> None:
    was_bivariant = inference.is_bivariant
    inference.is_bivariant = was_bivariant or (
        target.declaration is not None and target.declaration.is_method
    )
    _parameters(inference, source, target)
    inference.is_bivariant = was_bivariant
    _results(inference, source, target)


def _results(inference: Inference, source: Signature, target: Signature) -> None:
    signatures = inference.engine.signatures
    given, wanted = signatures.guarded(source), signatures.guarded(target)
    if given is not None and wanted is not None:
        inference.infer(given, wanted)
    elif signatures.result(target).has_variables:
        inference.infer(signatures.result(source), signatures.result(target))


def _parameters(inference: Inference, source: Signature, target: Signature) -> None:
    engine = inference.engine
    signatures, tuples = engine.signatures, engine.tuples
    given_this, wanted_this = signatures.this(source), signatures.this(target)
    if given_this is not None and wanted_this is not None:
        inference.infer_contravariant(given_this, wanted_this)
    wanted = signatures.parameters(target)
    if not wanted.has_variables:
        return
    given = signatures.parameters(source)
    for position in range(wanted.fixed):
        type = tuples.at(given, position)
        if type is not None and not (inference.is_call and type is UNRESOLVED):
            inference.infer_contravariant(type, tuples.item(wanted.elements[position]))
    if wanted.has_rest:
        rest = wanted.elements[wanted.fixed :]
        whole = tuples.slice(given, wanted.fixed) if wanted.fixed else tuples.of(signatures.written(source))
        inference.infer_contravariant(
            whole, rest[0].type if len(rest) == 1 and rest[0].kind == VARIADIC else tuples.of(rest)
        )
