"""Decides predicates on values: for the guards of branches, and for refinements."""

from __future__ import annotations

from typing import Final

from mypy_extensions import mypyc_attr

from analysis.graph import budgets
from analysis.graph.instances import Instance
from analysis.graph.values import (
    ABSENT,
    BOOLEAN,
    FALSE,
    MISSING,
    NULL,
    PRESENT,
    PRIMITIVES,
    TRUE,
    UNDEFINED,
    WEAK_NULL,
    WEAK_UNDEFINED,
    Accessor,
    Array,
    Declared,
    Field,
    Obj,
    Use,
    Vague,
    Value,
    Var,
)
from analysis.graph.worklist import Graph
from analysis.ir import predicates
from analysis.ir.constraints import Branch, Get, NarrowByCall
from analysis.ir.predicates import Predicate

# The answers that a test can give for a value.
YES: Final = 1
NO: Final = 2
EITHER: Final = 3


class Objects:
    """What a test asks of the object model."""

    def holder_of(self, value: Value) -> Obj | None:
        raise NotImplementedError

    def read(self, holder: Obj, name: str) -> Field:
        raise NotImplementedError

    def presence(self, value: Value, name: str) -> int:
        raise NotImplementedError

    def is_instance(self, value: Value, constructor: Value) -> int:
        raise NotImplementedError

    def typical_object(self, constructor: Value, result: Var) -> None:
        raise NotImplementedError

    def array_of_unknown(self, unknown: Value) -> Obj:
        raise NotImplementedError

    def predicate_of(self, callee: Value) -> Predicate | None:
        """The test that a declared function makes of its argument, as `Array.isArray` does."""
        raise NotImplementedError

    def narrow(self, callee: Value, source: Var, result: Var) -> bool:
        """Passes on what a function declared `x is T` says yes to. False if it is no such function."""
        raise NotImplementedError


def decide(objects: Objects, instance: Instance, predicate: Predicate, value: Value) -> int:
    kind = predicate.kind
    if (
        value.is_unknown
        or isinstance(value, Accessor)
        or (isinstance(value, Vague) and kind >= predicates.IS_ARRAY)
    ):
        return EITHER
    if kind == predicates.TRUTHY:
        if value.is_nothing or value is FALSE or value.text == "":
            return NO
        return YES if isinstance(value, Obj) or value.text is not None or value.kind == "symbol" else EITHER
    if kind == predicates.NULLISH:
        return _answer(value.is_nothing)
    if kind == predicates.TYPEOF:
        return _answer(predicate.text == ("object" if value.kind == "null" else value.kind))
    if kind == predicates.IS_NULL:
        return _answer(value.kind == "null")
    if kind == predicates.IS_UNDEFINED:
        return _answer(value.kind == "undefined")
    if kind in (predicates.IS_STRING, predicates.IS_BOOLEAN):
        if value.kind != ("string" if kind == predicates.IS_STRING else "boolean"):
            return EITHER if value.kind == "number" and predicate.text.isdigit() else NO
        return EITHER if value.text is None else _answer(value.text == predicate.text)
    if kind == predicates.IS_ARRAY:
        return _is_array(objects, value)
    if kind == predicates.COUNTS:
        return _counts(value, predicate.text)
    if kind == predicates.DECLARES:
        is_of_package = isinstance(value, Declared) and not value.is_bundled
        return _answer(is_of_package and objects.presence(value, predicate.text) == PRESENT)
    if kind == predicates.HAS:
        return _has(objects, value, predicate.text)
    return _compare(objects, predicate, value, instance.values(predicate.register))


def _answer(holds: bool) -> int:
    return YES if holds else NO


def _is_array(objects: Objects, value: Value) -> int:
    if isinstance(value, Array):
        return _answer(not value.is_arguments)
    if isinstance(value, Obj) and (value.has_own_prototype or isinstance(value, Declared)):
        return EITHER if objects.presence(value, "splice") != MISSING else NO
    return NO


def _counts(value: Value, comparison: str) -> int:
    """Decides a comparison such as `>= 2` on the length of an array whose items are all known."""
    if not isinstance(value, Array) or value.tail is not None:
        return EITHER
    operator, _, number = comparison.partition(" ")
    excess = len(value.items) - int(number)
    accepted = operator.replace("!=", "<>")
    if excess == 0:
        return _answer("=" in accepted)
    return _answer(("<" if excess < 0 else ">") in accepted)


def _has(objects: Objects, value: Value, name: str) -> int:
    presence = objects.presence(value, name)
    if presence == PRESENT and not isinstance(value, Declared):
        return YES
    is_sealed = presence == MISSING and not (isinstance(value, Obj) and value.has_escaped)
    return NO if is_sealed else EITHER


def _compare(objects: Objects, predicate: Predicate, value: Value, others: list[Value]) -> int:
    if len(others) > budgets.COMPARED_VALUES:
        return EITHER
    answers = 0
    for other in others:
        if predicate.kind == predicates.INSTANCE_OF:
            answers |= objects.is_instance(value, other)
        else:
            answers |= _is_same(value, other, predicate.text == "loose")
    return answers or EITHER


def _is_same(value: Value, other: Value, is_loose: bool) -> int:
    if other.is_unknown or other.is_weak:
        return EITHER
    if value.is_nothing or other.is_nothing:
        return _answer(value.is_nothing == other.is_nothing and (is_loose or value.kind == other.kind))
    if value.kind != other.kind:
        return EITHER if is_loose else NO
    return EITHER if value.text is None or other.text is None else _answer(value.text == other.text)


@mypyc_attr(acyclic=True)
class Test(Use):
    """Meets a predicate with the values of `source`, and again if what it compares with grows."""

    def __init__(self, objects: Objects, instance: Instance, predicate: Predicate, source: Var) -> None:
        self.objects = objects
        self.instance = instance
        self.predicate = predicate
        self.source = source

    def attach(self, graph: Graph) -> None:
        graph.watch(self.source, self)
        operand = self.predicate.operand()
        if operand >= 0:
            graph.subscribe(self.instance.var(operand), _Retest(self))


class _Retest(Use):
    def __init__(self, test: Test) -> None:
        self._test = test
        self._count = 0

    def accept(self, graph: Graph, value: Value) -> None:
        self._count += 1
        if self._count > budgets.COMPARED_VALUES + 1:
            return
        for tested in list(self._test.source.values):
            self._test.accept(graph, tested)


@mypyc_attr(acyclic=True)
class Guard(Test):
    """Opens each side of a branch once a value can take it."""

    def __init__(self, objects: Objects, instance: Instance, branch: Branch) -> None:
        super().__init__(objects, instance, branch.predicate, instance.var(branch.subject))
        self._branch = branch
        # `seat.guest === guest` searches data, of which the strings in view are only a sample.
        self._is_search = branch.predicate.kind == predicates.SAME_AS and any(
            isinstance(each, Get) for each in instance.template.definitions(branch.subject)
        )

    def accept(self, graph: Graph, value: Value) -> None:
        # A weak null is weak evidence of what is there, too.
        is_unsure = value.is_weak or (self._is_search and value.kind == "string")
        answers = EITHER if is_unsure else decide(self.objects, self.instance, self.predicate, value)
        if answers & YES:
            graph.reach(self.instance, self._branch.then)
        if answers & NO:
            graph.reach(self.instance, self._branch.otherwise)


@mypyc_attr(acyclic=True)
class Narrowing(Test):
    """Passes on the values for which the test can give `sense`: in `if (x) x.y`, those that are truthy."""

    def __init__(
        self,
        objects: Objects,
        instance: Instance,
        predicate: Predicate,
        source: Var,
        sense: bool,
        result: Var,
    ) -> None:
        super().__init__(objects, instance, predicate, source)
        self.wanted = YES if sense else NO
        self.result = result

    def accept(self, graph: Graph, value: Value) -> None:
        predicate = self.predicate
        if predicate.kind == predicates.FIELD:
            self._test_tag(graph, value)
        elif value.is_unknown:
            self._narrow_unknown(graph, value)
        elif predicate.kind == predicates.INSTANCE_OF and self.wanted == YES and isinstance(value, Declared):
            self._narrow_declared(graph, value)
        elif decide(self.objects, self.instance, predicate, value) & self.wanted:
            if value is BOOLEAN and predicate.kind == predicates.TRUTHY:
                value = TRUE if self.wanted == YES else FALSE
            elif predicate.kind in (predicates.SAME_AS, predicates.EITHER):
                value = weakened(value)  # a test that we can't decide may well have been about null
            graph.add(self.result, value)

    def _narrow_declared(self, graph: Graph, value: Declared) -> None:
        """After `shape instanceof Disc`, a declared `Shape` is a `Disc`."""
        answers = decide(self.objects, self.instance, self.predicate, value)
        constructors = self.instance.values(self.predicate.register)
        subtypes = Var()
        if answers == EITHER and all(isinstance(each, Declared) for each in constructors):
            for constructor in constructors:
                self.objects.typical_object(constructor, subtypes)
        for each in subtypes.values or ([value] if answers & YES else []):
            graph.add(self.result, each)

    def _narrow_unknown(self, graph: Graph, unknown: Value) -> None:
        predicate = self.predicate
        if self.wanted == YES:
            if predicate.kind == predicates.TYPEOF and predicate.text in PRIMITIVES:
                graph.add(self.result, weakened(PRIMITIVES[predicate.text]))
                return
            if predicate.kind == predicates.IS_ARRAY:
                graph.add(self.result, self.objects.array_of_unknown(unknown))
                return
            if predicate.kind == predicates.INSTANCE_OF:
                for constructor in self.instance.values(predicate.register):
                    self.objects.typical_object(constructor, self.result)
        graph.add(self.result, unknown)

    def _test_tag(self, graph: Graph, value: Value) -> None:
        holder = self.objects.holder_of(value)
        if holder is None:
            if value.is_unknown:
                graph.add(self.result, value)
            return
        field = self.objects.read(holder, self.predicate.text)
        tag = _Tag(self, value)
        graph.watch(field, tag)
        if not field.values:
            tag.accept(graph, UNDEFINED if not field.is_found and not holder.has_escaped else ABSENT)


class _Tag(Use):
    """Lets an object through once its field may give the wanted answer."""

    def __init__(self, narrowing: Narrowing, holder: Value) -> None:
        self._narrowing = narrowing
        self._holder = holder

    def accept(self, graph: Graph, value: Value) -> None:
        narrowing = self._narrowing
        inner = narrowing.predicate.inner
        assert inner is not None
        holder = self._holder
        is_unsure = value.is_weak and isinstance(holder, Obj) and holder.has_escaped
        if is_unsure or decide(narrowing.objects, narrowing.instance, inner, value) & narrowing.wanted:
            graph.add(narrowing.result, holder)


def weakened(value: Value) -> Value:
    if value is NULL:
        return WEAK_NULL
    return WEAK_UNDEFINED if value is UNDEFINED else value


def narrow_by_call(graph: Graph, objects: Objects, instance: Instance, narrowing: NarrowByCall) -> None:
    """Refines an argument by what the predicate function that it was passed to found out."""
    source, result = instance.var(narrowing.source), instance.var(narrowing.result)
    site = instance.sites[narrowing.call.number]
    link = site.links[0] if site is not None and len(site.links) == 1 else None
    callee = None if link is None else link.instance
    if site is not None and callee is not None and callee.template.when_true >= 0 and not callee.is_shared:
        template = callee.template
        graph.flow(callee.var(template.when_true if narrowing.sense else template.when_false), result)
        graph.subscribe(source, _Weakened(result))  # values that the instance was not made for
        return
    predicate = None if link is None else objects.predicate_of(link.callee)
    if predicate is not None:
        Narrowing(objects, instance, predicate, source, narrowing.sense, result).attach(graph)
    elif link is None or not narrowing.sense or not objects.narrow(link.callee, source, result):
        graph.watch(source, _Weakened(result))


class _Weakened(Use):
    def __init__(self, result: Var) -> None:
        self._result = result

    def accept(self, graph: Graph, value: Value) -> None:
        graph.add(self._result, weakened(value))
