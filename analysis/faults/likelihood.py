"""When a missing property is worth a warning, though Weir can't see all that may happen to the object.

The object is exported, or a caller out of view may pass another. But the code relies on the property, the
values in view lack it, and no writer in the package can reach them.
"""

from __future__ import annotations

from analysis.base.identifiers import is_identifier
from analysis.declarations.evaluation.types import NUMBER
from analysis.faults import writers as w
from analysis.faults.certainty import Certainty
from analysis.faults.fault import Fault
from analysis.faults.members import was_handed_over
from analysis.faults.writers import Writer, is_mixed_into
from analysis.graph.instances import Instance
from analysis.graph.values import MISSING, Array, Closure, Declared, Exports, Obj, Vague, Value
from analysis.inference.annotations import annotated_signature
from analysis.inference.objects.promises import is_promise
from analysis.inference.solver import Solver
from analysis.ir.constraints import (
    Access,
    Annotate,
    Branch,
    Call,
    Constraint,
    Copy,
    Get,
    Havoc,
    Iterate,
    Narrow,
    NarrowByCall,
    Operation,
    Set,
)
from analysis.ir.templates import Module
from analysis.tracing.arguments import NOWHERE, THIS
from analysis.tracing.origins import Origin, origin_of
from analysis.tracing.paths import always_runs
from analysis.tracing.registers import refinements, sole_definition, source_of, unrefined


class Likelihood:
    def __init__(self, solver: Solver, module: Module, certainty: Certainty) -> None:
        self._solver = solver
        self._rows = solver.rows
        self._module = module
        self._certainty = certainty
        self._writers: dict[str, list[Writer]] = {}

    def is_missing(self, fault: Fault) -> bool:
        known = [value for value in fault.values if not value.is_unknown]
        if fault.is_partial or not known or not all(self._is_listed(value, fault.name) for value in known):
            return False
        if self._solver.graph.budget.is_exhausted:  # then some of this file's own writers have not run
            return False
        if not is_identifier(fault.name):  # `tasks["build:docs"]` is an entry, put there under a computed key
            return False
        use = reliance_on(fault)
        template = fault.instance.template
        is_whole = not any(each.is_unknown for each in self._solver.values_of(template, fault.register))
        if isinstance(sole_definition(template, fault.register), NarrowByCall):
            return False  # `if (isStream(body)) body.pipe(…)`, where Weir could not tell what passes
        if (
            _has_documented_this(fault)
            or was_handed_over(fault)
            or any(self._is_filler(fault, value, is_whole) for value in known)
        ):
            return False
        if use is None:
            if not (is_whole and all(self._is_fixed(value) for value in known) and _is_used(fault)):
                return False
        elif not is_whole and not self._are_typical(fault, known):
            return False
        is_called = isinstance(use, Call)
        if not all(self._is_trusted(fault, value, is_called) for value in known):
            return False
        if fault.name not in self._writers:
            self._writers[fault.name] = self._certainty.names.writers(fault.name)
        writers = [each for each in self._writers[fault.name] if not (is_called and each.is_data)]
        if use is None or self._may_be_mixed_in(fault):
            return not writers
        fault.is_called = fault.is_called or is_called
        return not any(self._reaches(writer, value) for writer in writers for value in known)

    def _may_be_mixed_in(self, fault: Fault) -> bool:
        """`exports.clone = function () { return this._make(); }` may be copied onto a prototype."""
        owner, register = source_of(fault.instance.template, fault.register)
        return register == owner.this and any(
            each.is_unknown or (_is_exposed_literal(each) and _is_bound(fault))
            for each in self._solver.values_of(owner, register)
        )

    def _is_filler(self, fault: Fault, value: Value, is_whole: bool) -> bool:
        """A `false`, a 0 or a `""` often stands in for something that code out of view supplies."""
        if value.kind not in ("boolean", "number") and value.text != "" and not is_promise(value):
            return False
        return not (is_whole and self._certainty.is_complete(fault.instance, fault.register, fault.values))

    def _is_listed(self, value: Value, name: str) -> bool:
        """Has nothing unknown been copied over it or put under it?"""
        return not isinstance(value, Vague) and self._rows.presence(value, name) == MISSING

    def _is_trusted(self, fault: Fault, value: Value, is_called: bool) -> bool:
        """The package's own objects are, and the language's. Others' gain what their typings don't say."""
        if isinstance(value, Declared) and self._is_list_of(value, fault.name):
            return True
        if self._certainty.names.extends_builtins_with(fault.name):  # Ember's `function () {}.property()`
            return False
        is_node = isinstance(value, Declared) and value.label == "Process" and value.is_bundled
        if isinstance(value, Declared) or isinstance(value, Array) or not isinstance(value, Obj):
            is_builtin = not isinstance(value, Declared) or value.is_of_language or (is_node and is_called)
            return is_builtin and (is_called or value.kind != "string")
        chain = [link for link in self._rows.chain(value) if isinstance(link, Obj)]
        if any(link.owner is not None and link.owner.template.module.is_dependency for link in chain):
            return False
        if self._certainty.exporting_dependency(value) is not None or self._is_set_up_unseen(value):
            return False
        if any(isinstance(link, Declared) and not link.is_bundled for link in chain):
            return False  # a framework's base class, which gives its objects more than it declares
        return len(value.fields) > 0 or value.maker is not None or value.is_lazy or value.kind == "function"

    def _is_set_up_unseen(self, value: Obj) -> bool:
        """`function Chart(config) { framework.createNode(this, config); }`."""
        template = None if value.maker is None else value.maker.template
        return template is not None and any(
            call.is_statement
            and call.arguments[:1] == [template.this]
            and all(each.is_unknown for each in self._solver.values_of(template, call.callee))
            for call in template.calls
        )

    def _is_list_of(self, value: Declared, name: str) -> bool:
        """`querySelectorAll(".row").style`: the list was taken for one of its elements."""
        evaluator = self._solver.declared.evaluator
        elements = [each.type for each in evaluator.indexes(value.type) if each.key is NUMBER]
        if not value.is_bundled or not elements:
            return False
        held = self._solver.declared.values.var_of(elements[0], value).values
        fields = [
            field for each in held if isinstance(each, Declared) for field in self._rows.find(each, name)
        ]
        return any(each.member is not None for each in fields)  # a form has any name: `document.forms.login`

    def _is_fixed(self, value: Value) -> bool:
        """A module's exports, a table of constants or a class's object, as against a bag of options."""
        if not isinstance(value, Obj) or value.kind != "object" or isinstance(value, (Declared, Array)):
            return False
        if value.maker is not None:
            return not any(
                isinstance(link, Declared) and not link.is_of_language for link in self._rows.chain(value)
            )
        return any(
            loaded.exports is not None and loaded.exports.values == [value] and module is not self._module
            for module, loaded in self._solver.modules.loaded.items()
        )

    def _are_typical(self, fault: Fault, known: list[Value]) -> bool:
        """Are the values out of view likely to be of the same kind as these?"""
        instance = fault.instance
        origin = origin_of(instance, fault.register, fault.values)
        this = origin.instance.values(origin.register)
        if origin.position == THIS and any(value.is_unknown for value in this):
            return False  # the method of a literal may be mixed into anything
        if _joins_unknown_result(instance, unrefined(instance.template, fault.register, (Havoc, Narrow))):
            return False
        read = sole_definition(instance.template, fault.register)
        if isinstance(read, Call) and any(_is_overloaded(each) for each in instance.values(read.callee)):
            return False  # the result is that of the likeliest overload, and another may be meant
        if isinstance(read, Get) and read.key >= 0:
            return False  # an unknown key gives a sample of all that the object holds
        if all(
            isinstance(value, Obj) and (value.maker is not None or value.kind == "function")
            for value in known
        ):
            return True
        if not any(value.is_obj for value in known) and not _is_stated(origin):
            return False  # a field that starts as a name may well come to hold the thing that it names
        is_plain = any(type(value) is Obj for value in known)
        if origin.position == NOWHERE and not is_plain:
            return True
        return always_runs(instance, fault.constraint.block) and not is_plain

    def _reaches(self, writer: Writer, value: Value) -> bool:
        if not isinstance(value, Obj):
            return False
        if isinstance(value, Declared):
            if value.kind == "function" or value.label in ("Math", "JSON", "Process"):
                return writer.reach == w.GLOBAL or (writer.reach == w.ANY and value.label == "Process")
            return writer.reach in (w.ANY, w.GLOBAL)
        if writer.reach in (w.ANY, w.GLOBAL):
            return True
        if isinstance(value, Array):
            return value.has_escaped and is_mixed_into(writer, value)
        is_function = isinstance(value, Closure) and value.template.kind != "class"
        if is_function and self._certainty.is_exposed(value) and is_mixed_into(writer, value):
            return True
        is_instance = value.maker is not None or value.prototype_of is not None or value.has_own_prototype
        if writer.reach == w.COPY:
            return value.has_escaped or self._certainty.is_exposed(value)
        if writer.reach == w.MIXIN and is_instance:
            return True
        if writer.reach in (w.HEIRS, w.INSTANCES) and _may_inherit_unseen(value):
            return True
        if writer.reach == w.HEIRS and _may_be_of_heir(value):
            return True
        return self._is_unseen(writer, value)

    def _is_unseen(self, writer: Writer, value: Obj) -> bool:
        """Is it in the object's own file, and has it not been run? All of the checked file has."""
        for link in self._rows.chain(value):
            owner = (
                link.instance if isinstance(link, Exports) else link.owner if isinstance(link, Obj) else None
            )
            module = None if owner is None else owner.template.module
            if module is not None and module.path == writer.path and module is not self._module:
                has_run = module.templates[writer.template] in self._solver.instances
                return writer.template > 0 and not (has_run and writer.reach == w.OWN)
        return isinstance(link, Obj) and value.owner is None and writer.template > 0 and writer.reach == w.OWN


def _is_exposed_literal(value: Value) -> bool:
    return type(value) is Obj and value.maker is None and value.prototype_of is None and value.has_escaped


def _is_bound(fault: Fault) -> bool:
    """`function () { this.go(); }.bind(this)` may have run for only some of the outer function's objects."""
    return any(site.is_forwarded for site in fault.instance.callers)


def _has_documented_this(fault: Fault) -> bool:
    """`/** @this {Router} */` says that the method runs on something other than its own class's objects."""
    owner, register = source_of(fault.instance.template, fault.register)
    return register == owner.this and owner.doc is not None and "@this" in owner.doc.text


def _joins_unknown_result(instance: Instance, register: int) -> bool:
    """`isArray ? list : getIterator(list)`: the unknown side is there because it gives something else."""
    template = instance.template
    sides = [each.source for each in template.definitions(register) if isinstance(each, Copy)]
    results = [each for each in sides if isinstance(sole_definition(template, each), Call)]
    return len(sides) > 1 and any(
        all(value.is_unknown for value in instance.values(each)) for each in results
    )


def _is_overloaded(callee: Value) -> bool:
    return isinstance(callee, Declared) and not callee.is_bundled and len(callee.calls) > 1


def _is_stated(origin: Origin) -> bool:
    """Does a primitive come from an operator, the language or JSDoc, and not just from some of the flows?"""
    instance, made = origin.instance, origin.definition
    if origin.position >= 0:
        return (
            not origin.path and annotated_signature(instance.template).parameters[origin.position] is not None
        )
    if isinstance(made, Call) and origin.position == NOWHERE and not origin.path:
        return any(isinstance(each, Declared) for each in instance.values(made.callee))
    return isinstance(made, Operation) and not origin.path


def _may_inherit_unseen(value: Obj) -> bool:
    """`tools.inherit(Dialog, Base)`, where the helper is out of view."""
    maker = value.maker
    if maker is None:
        return False
    values = maker.parent.values
    return any(
        len(call.arguments) > 1
        and maker in values(call.arguments[0])
        and any(each.is_unknown for each in values(call.callee))
        for call in maker.parent.template.calls
    )


def _may_be_of_heir(value: Obj) -> bool:
    """The typical object of a class stands for those of its subclasses, and a class for them in a static."""
    if isinstance(value, Closure):
        return value.template.kind == "class" and value.has_escaped
    return value.maker is not None and value.maker.canonical is value


def reliance_on(fault: Fault) -> Constraint | None:
    """The use that is sure to follow the read, and to fail on undefined."""
    instance, read = fault.instance, fault.constraint
    template = instance.template
    for register in refinements(template, read.result, (Copy, Havoc, Annotate)):
        for use in template.readers(register):
            is_relying = (
                (isinstance(use, Access) and use.target == register)
                or (isinstance(use, Call) and use.callee == register)
                or isinstance(use, Iterate)
            )
            if is_relying and always_runs(instance, use.block, read.block):
                return use
    return None


def _is_used(fault: Fault) -> bool:
    """Is it passed, compared or computed with? A copy such as `{ id: this.id }` may well be of nothing."""
    template, read = fault.instance.template, fault.constraint
    assert isinstance(read, Get)
    readers = template.readers(read.refined)
    return (
        not read.is_shorthand
        and len(readers) > 0
        and not any(isinstance(each, Set) for each in readers)
        and any(isinstance(each, (Call, Operation, Branch)) for each in readers)
    )
