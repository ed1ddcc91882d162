"""Imports lsprotocol and pygls without the work that a session never needs, which is most of a start.

lsprotocol has 550 classes, for each of which attrs writes and compiles methods. A session uses about fifty.
pygls imports asyncio, and with it OpenSSL, for kinds of handler and transport that Weir has none of.
"""

import importlib
import sys
from types import ModuleType
from typing import Any

import attrs

_define = attrs.define


def import_protocol() -> None:
    if "lsprotocol.types" in sys.modules:
        return
    vars(attrs)["define"] = _define_on_first_use
    try:
        types = importlib.import_module("lsprotocol.types")
    finally:
        vars(attrs)["define"] = _define
    attrs.fields(types.ResponseError)  # a first use is not thread-safe, and both of our threads make these
    # Or its first converter would use every class, to resolve the names in their annotations.
    vars(importlib.import_module("lsprotocol._hooks"))["_resolved_forward_references"] = True
    if "asyncio" not in sys.modules:
        sys.modules["asyncio"] = _Postponed("asyncio")
        try:
            importlib.import_module("pygls.server")
        finally:
            del sys.modules["asyncio"]


def _define_on_first_use(cls: Any) -> Any:
    """A class is used by making an instance, or by asking for its fields."""
    cls.__init__, cls.__attrs_attrs__ = _first_init, _PendingFields()
    return cls


def _complete(cls: Any) -> Any:
    del cls.__init__, cls.__attrs_attrs__
    _define(cls, slots=False)  # slots would make a new class, and others refer to this one
    return attrs.resolve_types(cls, sys.modules["lsprotocol.types"].ALL_TYPES_MAP, {})


def _first_init(instance: object, /, *arguments: object, **named: object) -> None:
    _complete(type(instance)).__init__(instance, *arguments, **named)


class _PendingFields:
    def __get__(self, _: object, owner: type) -> object:
        return _complete(owner).__attrs_attrs__


class _Postponed(ModuleType):
    """Stands for a module until something is read from it."""

    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):
            raise AttributeError(name)
        return getattr(importlib.import_module(self.__name__), name)
