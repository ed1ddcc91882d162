"""Lets `python -m cli` stand for `weir`."""

import sys

from cli.main import main

sys.exit(main())
