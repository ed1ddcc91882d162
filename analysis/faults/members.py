"""When a property that no value in view has is really missing."""

from __future__ import annotations

import re
from typing import Final

from analysis.base.patterns import lazy_pattern
from analysis.base.spelling import Speller, is_slip
from analysis.declarations.evaluation.factory import is_of_language
from analysis.declarations.evaluation.types import Mapped
from analysis.faults.certainty import Certainty
from analysis.faults.fault import Fault
from analysis.faults.needs import MEMBER
from analysis.faults.reasons import Reason
from analysis.graph.values import OUTSIDE, Declared, Obj, Value
from analysis.inference.declared.bindings import is_builtin
from analysis.inference.solver import Solver
from analysis.ir.constraints import Call
from analysis.tracing.arguments import NOWHERE
from analysis.tracing.origins import origin_of
from analysis.tracing.paths import always_runs

_DISTINCTIVE: Final = 7  # letters; a shorter name is too often near a method's by chance
_SHORTEST_GUESS: Final = 5
_COLLECTIONS: Final = ("Array", "Map", "String")
# Each loader adds to `require`, each page to its window, and each browser to `navigator`.
_OPEN_TO_METHODS: Final = ("Require", "Window", "Navigator")
_ANY_ELEMENT: Final = ("Element", "HTMLElement")
_READ: Final = lazy_pattern(r"\??\.([\w$]+)")
_PLURAL: Final = lazy_pattern(r"(?<=[a-rt-z])s(?=[A-Z])")
_PACKAGE: Final = re.compile(r".*node_modules[/\\]((?:@[^/\\]+[/\\])?([^/\\]+))")


class Members:
    def __init__(self, solver: Solver, certainty: Certainty) -> None:
        self._solver = solver
        self._certainty = certainty
        self._undefined: dict[str, bool] = {}
        self._speller = Speller()
        self._near: dict[tuple[object, ...], str] = {}

    def _is_undefined(self, name: str) -> bool:
        if name not in self._undefined:
            is_declared = self._solver.loader.library.declares_member(name)
            self._undefined[name] = not is_declared and not self._certainty.names.is_defined(name)
        return self._undefined[name]

    def is_hopeless(self, fault: Fault) -> bool:
        """No caller could supply it: nothing defines it, and all callers are in view."""
        if fault.need != MEMBER or not fault.is_needed or not self._is_undefined(fault.name):
            return False
        instances = self._solver.instances[fault.instance.template]
        if any(value.is_unknown for each in instances for value in each.values(fault.register)):
            return False
        return not any(each.closure is not None and each.closure.has_escaped for each in instances)

    def is_misspelt(self, fault: Fault) -> bool:
        """Nothing defines the name, and the value has one that is a slip away."""
        if fault.need != MEMBER or fault.is_partial or not self._is_undefined(fault.name):
            return False
        return self._is_near_enough(fault)

    def _is_near_enough(self, fault: Fault) -> bool:
        """A library's object may have gained `files` beside `file`. A long name of a method says more."""
        meant = self.meant(fault)
        if not meant or not any(_is_foreign(each) or self._is_a_package(each) for each in fault.values):
            return meant != ""
        is_listed = all(isinstance(each, Declared) for each in fault.values)  # no `api["is" + kind] = …`
        is_distinctive = is_listed and len(fault.name) >= _DISTINCTIVE and self._is_undefined(fault.name)
        is_sequel = fault.name.rstrip("0123456789") == meant  # a plugin's `select2` beside `select`
        return is_slip(fault.name, meant) or (is_distinctive and _is_called(fault) and not is_sequel)

    def _is_a_package(self, value: Value) -> bool:
        return isinstance(value, Obj) and self._certainty.exporting_dependency(value) is not None

    def meant(self, fault: Fault) -> str:
        """The name that was probably meant, or nothing."""
        if fault.meant is None:
            links = [link for value in fault.values for link in self._solver.rows.chain(value)]
            near = self._nearest(fault.name, links)
            fault.meant = self._slip(fault, near) if fault.is_doubtful else near
        return fault.meant

    def _slip(self, fault: Fault, near: str) -> str:
        """Beside values that are out of view it takes a smaller slip, and a value that bears it out."""
        name = fault.name
        if not near and self._speller.is_exhausted:
            return ""
        if _is_called(fault):  # a field of data is no method, so only a function can have been meant
            near = near if self._is_method(fault, near) else self._nearest_method(name)
        key = (name, fault.instance.template.module.text[fault.start : fault.end])
        if not near and key not in self._near:  # each instance of a function asks again
            self._near[key] = self._speller.nearest(name, _read_beside(fault))
        meant = near or (self._near[key] if self._is_rarer(fault, self._near[key]) else "")
        return meant if is_slip(name, meant) else self._meant_by_callers(fault)

    def _is_rarer(self, fault: Fault, other: str) -> bool:
        """Of `poll.votes_count` and `poll.voters_count`, each read once, neither is a slip for the other."""
        names = self._certainty.names
        if not other or other.lower() == fault.name.lower() or names.is_mentioned_elsewhere(fault.name):
            return False
        is_repeated = fault.instance.template.module.text.count(other) > 1
        return is_repeated or not self._is_undefined(other) or names.is_mentioned_elsewhere(other)

    def _meant_by_callers(self, fault: Fault) -> str:
        """`(user) => user.emial`: the package has an `email`, so it is worth asking what importers pass."""
        name, template, names = fault.name, fault.instance.template, self._certainty.names
        if OUTSIDE not in fault.values or template.module not in self._solver.checked_modules:
            return ""
        key = (name, template, fault.register)
        if key not in self._near:
            is_suspect = self._is_undefined(name) and is_slip(name, names.likely_meant(name))
            is_passed_in = (
                is_suspect and origin_of(fault.instance, fault.register, fault.values).position >= 0
            )
            self._near[key] = names.meant_by_callers(template, fault.register, name) if is_passed_in else ""
        return self._near[key]

    def _is_method(self, fault: Fault, name: str) -> bool:
        fields = [field for value in fault.values for field in self._solver.rows.find(value, name)]
        return any(held.kind == "function" for field in fields for held in field.values)

    def _nearest_method(self, name: str) -> str:
        """One that the package or the language has."""
        declared = self._solver.declared
        is_test = self._certainty.names.is_test_file()  # matchers are named like these: `should.startWith`
        builtins = [] if is_test else [*declared.prototypes("String"), *declared.prototypes("Array")]
        used = self._certainty.names.likely_meant(name)
        used = "" if used.lower() == name.lower() else used  # a library may have `datetime` beside `dateTime`
        meant = used or self._nearest(name, builtins)
        return "" if len(name) < _SHORTEST_GUESS or _is_other_word(name, meant) else meant

    def _nearest(self, name: str, holders: list[Value]) -> str:
        key = (name, *holders)  # each instance of a function asks again
        if key not in self._near and not self._speller.is_exhausted:
            rows = self._solver.rows
            names = [each for holder in holders if isinstance(holder, Obj) for each in rows.names(holder)]
            self._near[key] = self._speller.nearest(name, names)
        return self._near.get(key, "")

    def why_open(self, fault: Fault) -> Reason | None:
        """How something out of view could have given the values the property, if at all."""
        certainty = self._certainty
        if fault.is_doubtful:
            return Reason.UNKNOWN_VALUES
        if self._is_lost_this(fault):
            fault.is_likely = True
            return None
        if certainty.names.extends_builtins_with(fault.name):
            return Reason.MAY_BE_ADDED
        if not all(certainty.lacks(value, fault.name) for value in fault.values):
            return Reason.NAME_IS_DEFINED
        if not certainty.is_complete(fault.instance, fault.register, fault.values):
            return Reason.WRITER_OUT_OF_VIEW
        if fault.is_promise or self._is_near_enough(fault):
            return None
        return (
            Reason.MAY_BE_ADDED if any(self._may_be_added(fault, value) for value in fault.values) else None
        )

    def _is_lost_this(self, fault: Fault) -> bool:
        """`addEventListener("click", this.record)` runs the method on the element, which lacks its class's
        fields.
        """
        instance = fault.instance
        if instance.closure is None or not all(isinstance(each, Declared) for each in fault.values):
            return False
        if fault.register != instance.template.this:
            return False
        classes = [home.prototype_of for home in instance.closure.homes if home.prototype_of is not None]
        holders = self._solver.rows.holders.get(fault.name, [])
        return any(each.maker in classes or each.prototype_of in classes for each in holders)

    def _may_be_added(self, fault: Fault, value: Value) -> bool:
        if isinstance(value, Obj) and _is_foreign(value):
            if not (fault.is_needed and always_runs(fault.instance, fault.constraint.block)):
                return True
            if self._is_of_sibling(value, fault.name) or _is_computed(fault, value):
                return False
            return not (
                fault.is_called and (self._is_of_collections(fault.name) or self._is_complete(fault, value))
            )
        if value.kind == "string" and not self._is_of_collections(fault.name):
            # Packages such as `colors` add getters to all strings.
            is_unheard_of = self._is_undefined(fault.name) and bool(self._certainty.names.imported_packages())
            return is_unheard_of or not (fault.is_needed or self._is_field(fault.name))
        if isinstance(value, Obj) and was_handed_over(fault):
            return True
        return not fault.is_needed and isinstance(value, Obj) and self._may_be_optional(value)

    def _is_complete(self, fault: Fault, value: Obj) -> bool:
        """Do typings list all its methods? Not if other code has had it, as middleware has had a `req`."""
        if not isinstance(value, Declared):
            return False
        of_host = value.interface.name if value.is_bundled and value.interface is not None else ""
        if of_host in _OPEN_TO_METHODS:
            return False
        if of_host in _ANY_ELEMENT and self._certainty.names.is_defined(fault.name):
            return False  # it may be a custom element
        if value.interface is None or is_of_language(value.interface.place):
            return is_builtin(value)
        origin = origin_of(fault.instance, fault.register, fault.values)
        if origin.position != NOWHERE:
            return False
        if is_builtin(value):
            return True
        # `@types` lag behind their packages, and a plugin is named after what it extends: `dayjs/plugin/utc`.
        package = _PACKAGE.match(value.interface.place.path)
        is_fresh = isinstance(origin.definition, Call) and origin.definition.end == fault.end
        if package is None or package[1].startswith("@types") or (value.has_escaped and not is_fresh):
            return False
        imported = self._certainty.names.imported_packages()
        return not any(package[2] in each and each != package[1] for each in imported)

    def _is_of_sibling(self, value: Obj, name: str) -> bool:
        """Then one of the host's classes was taken for another: a key's event has no `clientX`."""
        if not isinstance(value, Declared) or not value.is_bundled or len(value.lineage) < 2:
            return False
        if "browser" not in self._solver.loader.library.hosts_of(value.lineage[0].name):
            return False  # middleware gives Node's `IncomingMessage` a `session`, which some streams have too
        base = value.lineage[1]  # all that extends `EventTarget` itself has nothing else in common
        return len(base.bases) > 0 and len(self._solver.loader.library.subtypes_with(base, name)) > 0

    def _is_of_collections(self, name: str) -> bool:
        """Then the value was taken for one of those, as in `query.map(…)`."""
        solver = self._solver
        return any(solver.rows.find(solver.declared.prototypes(each)[0], name) for each in _COLLECTIONS)

    def _is_field(self, name: str) -> bool:
        return self._certainty.names.assignments(name) > 0 or name in self._solver.rows.holders

    def _may_be_optional(self, holder: Obj) -> bool:
        """Is a name that is merely passed on likely to be one that the object's users may add?"""
        return not holder.fields or holder.kind == "function" or self._certainty.is_exposed(holder)


def _is_foreign(value: Value) -> bool:
    """Is it a library's object? Plugins and middleware add to those, and typings lag behind."""
    if isinstance(value, Declared):
        return True
    owner = value.owner if isinstance(value, Obj) else None
    return owner is not None and owner.template.module.is_dependency


def was_handed_over(fault: Fault) -> bool:
    """`library.add(file); file.preview.show()`: code out of view has just had the object, to fill it in."""
    instance = fault.instance
    calls = [each for each in instance.template.readers(fault.register) if isinstance(each, Call)]
    earlier = [call for call in calls if fault.register in call.arguments and call.end <= fault.start]
    return any(callee.is_unknown for call in earlier for callee in instance.values(call.callee))


def _is_computed(fault: Fault, value: Obj) -> bool:
    """`Pick<User, "name">` and a slice's `actions` list all that they have, unless a caller hands them in."""
    if not isinstance(value, Declared) or not isinstance(value.type, Mapped):
        return False
    return origin_of(fault.instance, fault.register, fault.values).position == NOWHERE


def _is_other_word(name: str, meant: str) -> bool:
    """One letter for another often makes a sibling, not a slip: `hget` and `hset`, `minX` and `minY`.

    So does a plural: `elementByCss` and `elementsByCss`.
    """
    if _PLURAL.sub("", name) == _PLURAL.sub("", meant):
        return True
    return len(meant) == len(name) and sorted(meant.lower()) != sorted(name.lower())


def _is_called(fault: Fault) -> bool:
    read = fault.constraint
    readers = fault.instance.template.readers(read.result)
    return any(isinstance(each, Call) and each.callee == read.result for each in readers)


def _read_beside(fault: Fault) -> list[str]:
    """The other properties that the file reads of the same expression: `job.timeout`, `job.timeuot`."""
    text = fault.instance.template.module.text
    subject = text[fault.start : fault.end]
    reads: list[str] = []
    at = text.find(subject) if subject else -1
    while at >= 0:  # many times as quick as a pattern that starts by looking behind
        read = _READ.match(text, at + len(subject))
        if read is not None and (at == 0 or not (text[at - 1].isalnum() or text[at - 1] in "_$.")):
            reads.append(read[1])
        at = text.find(subject, at + len(subject))
    return (
        [each for each in reads if not _is_other_word(fault.name, each)]
        if reads.count(fault.name) == 1
        else []
    )
