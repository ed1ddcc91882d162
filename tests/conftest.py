import gc
import logging

import pytest


@pytest.fixture(autouse=True)
def no_internal_errors(request, caplog):
    """Weir survives an internal error and logs it. A test must not, unless that is its point."""
    yield
    gc.enable()  # a workspace takes collection into its own hands
    logged = [record for record in caplog.get_records("call") if record.levelno >= logging.ERROR]
    assert "caplog" in request.node._fixtureinfo.argnames or not logged, caplog.text


@pytest.fixture(autouse=True)
def private_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("WEIR_CACHE_DIR", str(tmp_path_factory.mktemp("cache")))
