"""Makes an arrow's type bound-minimal, pruned and variable-minimal, as in the paper's appendix B."""

from __future__ import annotations

from analysis.inference.arrows.consistency import Bounds, join, meet
from analysis.inference.arrows.terms import TOP, VARIABLE, ArrowType, Subtyping, Term, variable


def simplified(type: ArrowType) -> ArrowType:
    """Raises `Clash` if the type is inconsistent or malformed."""
    while True:
        bounds = Bounds(type.constraints)
        _collapse(bounds)
        negative = _reachable([type.takes], bounds.upper)
        positive = _reachable([type.gives, *type.errors], bounds.lower)
        _prune(bounds, negative, positive)
        errors = list({error.text: error for error in type.errors}.values())
        type = ArrowType(type.takes, type.gives, _constraints(bounds), errors, type.is_async)
        mapping = _substitution(bounds, negative, positive)
        if not mapping:
            return type.renamed("")
        type = type.substituted(mapping)


def _collapse(bounds: Bounds) -> None:
    """Leaves each variable at most one concrete bound on either side."""
    for name, lowers in bounds.lower.items():
        concrete = [term for term in lowers if not term.variables]
        while len(concrete) > 1:
            concrete.append(join(concrete.pop(), concrete.pop()))
        bounds.lower[name] = concrete + [term for term in lowers if term.variables]
    for name, uppers in bounds.upper.items():
        greatest = TOP
        for term in uppers:
            greatest = greatest if term.variables else meet(greatest, term)
        open_ended = [term for term in uppers if term.variables]
        bounds.upper[name] = open_ended if greatest is TOP else [greatest, *open_ended]
        for term in open_ended:  # they can't be merged, but some value must fit them all
            greatest = meet(greatest, term)


def _reachable(roots: list[Term], bounds: dict[str, list[Term]]) -> list[str]:
    """The variables of one polarity. The set is closed, so a bare variable among the bounds adds nothing."""
    names = list(dict.fromkeys([name for root in roots for name in root.variables]))
    for name in names:
        for bound in bounds.get(name, []):
            if bound.kind != VARIABLE:
                names += [inner for inner in bound.variables if inner not in names]
    return names


def _prune(bounds: Bounds, negative: list[str], positive: list[str]) -> None:
    """Keeps what limits an input from above, and what feeds an output from below."""
    bounds.upper = {name: _among(bounds.upper.get(name, []), positive) for name in negative}
    bounds.lower = {name: _among(bounds.lower.get(name, []), negative) for name in positive}


def _among(terms: list[Term], names: list[str]) -> list[Term]:
    return [term for term in terms if term.kind != VARIABLE or term.text in names]


def _constraints(bounds: Bounds) -> list[Subtyping]:
    found = [(variable(name[1:]), upper) for name, uppers in bounds.upper.items() for upper in uppers]
    for name, lowers in bounds.lower.items():
        found += [(lower, variable(name[1:])) for lower in lowers if lower.kind != VARIABLE]
    return found


def _substitution(bounds: Bounds, negative: list[str], positive: list[str]) -> dict[str, Term]:
    """Variables that stand for just one type. None of them occurs in what replaces another."""
    mapping: dict[str, Term] = {}
    kept: set[str] = set()
    for name in dict.fromkeys(positive + negative):
        lowers, uppers = bounds.lower.get(name, []), bounds.upper.get(name, [])
        if name not in negative:
            equal = lowers
        elif name not in positive:
            equal = uppers or [TOP]
        else:
            equal = [term for term in lowers if any(term.text == upper.text for upper in uppers)][:1]
        if len(equal) == 1 and name not in kept:
            inner = equal[0].variables
            if name not in inner and not any(each in mapping for each in inner):
                mapping[name] = equal[0]
                kept.update(inner)
    return mapping
