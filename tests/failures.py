"""The two failures that no budget catches, for a test to plant in a process of its own."""

import ctypes
import faulthandler
import re
import sys

_start_timer = faulthandler.dump_traceback_later
_timer = []  # the options of the one that runs


def _start(_, **options):
    _timer[:] = [options]


faulthandler.dump_traceback_later, faulthandler.cancel_dump_traceback_later = _start, _timer.clear


def hang():
    """Holds the interpreter, as compiled code does. The clock jumps to the deadline, if one was set."""
    _start_timer(0.05, **_timer[0])
    re.fullmatch("(a+)+", "a" * 100 + "b")


def crash():
    if sys.platform == "win32":
        faulthandler._sigsegv()
    import resource

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    ctypes.string_at(0)
