"""The lists of the npm package `globals`, which the build puts beside the typings."""

import json
import logging
import os
from functools import cache
from typing import Final

import analysis

_FILE: Final[str] = os.path.join(analysis.__path__[0], "_typings", "globals", "globals.json")


@cache
def published_environments() -> dict[str, frozenset[str]]:
    """Each environment's names, under ESLint's name for it."""
    try:
        with open(_FILE, encoding="utf-8") as file:
            return {environment: frozenset(names) for environment, names in json.load(file).items()}
    except FileNotFoundError:  # a checkout that was installed before its lock file changed
        logging.getLogger("weir").warning(
            "%s is missing, so some globals are unknown. Reinstall Weir.", _FILE
        )
        return {}
