"""Ends the server with its editor."""

import os
import threading
import time
from collections.abc import Callable

_POLL_S = 1.0


def exit_with(process_id: int, leave: Callable[[int], object]) -> None:
    """An editor's death closes our input, unless a child of the editor holds it open."""
    # On Windows, the probe would end the editor. In a container, its id means nothing.
    if os.name == "posix" and process_id > 0 and _is_alive(process_id):
        threading.Thread(target=_watch, args=(process_id, leave), daemon=True).start()


def _watch(process_id: int, leave: Callable[[int], object]) -> None:
    while _is_alive(process_id):
        time.sleep(_POLL_S)
    leave(1)


def _is_alive(process_id: int) -> bool:
    try:
        os.kill(process_id, 0)
    except ProcessLookupError:
        return False
    except PermissionError:
        pass
    return True
