"""Faults that code provokes on purpose, as a test does to see a function throw."""

from __future__ import annotations

from typing import Final

from analysis.faults.fault import Fault
from analysis.faults.needs import ACCEPTED
from analysis.graph.instances import Instance, Site
from analysis.graph.values import FALSE, Declared
from analysis.ir.constraints import Call, Get, MakeFunction
from analysis.ir.templates import Template
from analysis.tracing.sites import label_of

_EXPECTING: Final = ("throws", "rejects")  # of `node:assert`


def is_expected(fault: Fault, is_test_file: bool) -> bool:
    if fault.need == ACCEPTED and (is_test_file or any(_expects_throw(each) for each in fault.chain())):
        return True
    if is_test_file and fault.cause is not None and fault.severity != "error" and fault.is_nothing:
        return True  # a test leaves out what the path that it tries does not need
    call = fault.constraint
    if (
        isinstance(call, Call)
        and fault.site is not None
        and _is_call_expected(fault.instance, call, is_test_file)
    ):
        return True
    return _is_function_expected(fault.instance, is_test_file)


def is_asserted_to_fail(instance: Instance, call: Call) -> bool:
    """`assert.rejects(save(null))` or `assert.throws(() => save(null))`, in a file that is no test."""
    return _is_call_expected(instance, call, False) or _is_function_expected(instance, False)


def _expects_throw(fault: Fault) -> bool:
    """It is in a `try`, or is as `invariant(false)`."""
    call, instance = fault.constraint, fault.instance
    if not isinstance(call, Call):
        return False
    return call.throws != instance.template.throws or any(
        instance.values(each) == [FALSE] for each in call.arguments[:1]
    )


def _is_call_expected(instance: Instance, call: Call, is_test_file: bool) -> bool:
    """`try { slug(null) } catch {…}`, `assert.rejects(save(null))`, `save(null).catch(…)`."""
    if is_test_file and call.throws != instance.template.throws:
        return True
    called = instance.sites[call.number]
    if called is None or not any(target.template.is_async for target in called.targets()):
        return False
    for reader in instance.template.readers(call.result):
        site = instance.sites[reader.number] if isinstance(reader, Call) else None
        if site is not None and (is_test_file or _is_assertion(site)):
            return True
    return False


def _is_function_expected(instance: Instance, is_test_file: bool) -> bool:
    """`assert.throws(() => …)`, `expect(() => …).toThrow()`, `(function () {…}).should.throw()`."""
    template, outer = instance.template, instance.parent
    if outer is None or template.parameters:
        return False
    register = _register_of(template, outer.template)
    for reader in outer.template.readers(register) if register >= 0 else []:
        if isinstance(reader, Get) and is_test_file and reader.name not in ("call", "apply", "bind"):
            return True
        if isinstance(reader, Call) and reader.arguments[:1] == [register]:
            site = outer.sites[reader.number]
            if site is not None and (_is_assertion(site) or (is_test_file and _may_catch(site, reader))):
                return True
    return False


def _register_of(function: Template, outer: Template) -> int:
    for constraint in outer.constraints():
        if isinstance(constraint, MakeFunction) and constraint.template is function:
            return constraint.result
    return -1


def _is_assertion(site: Site) -> bool:
    owner, _, name = label_of(site).rpartition(".")
    return name in _EXPECTING and owner.startswith(("assert", "strict", "ok", "TestContextAssert"))


def _may_catch(site: Site, call: Call) -> bool:
    """A matcher is a method, or has its result read. A hook such as `beforeEach(() => …)` is neither."""
    if site.targets():
        return any(
            each.throws != target.template.throws
            for target in site.targets()
            for each in target.template.calls
        )
    is_of_host = any(isinstance(callee, Declared) and callee.is_bundled for callee in site.callee.values)
    return not is_of_host and (call.method != "" or not call.is_statement)
