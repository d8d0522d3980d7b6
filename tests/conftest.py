import os
import socket

import pytest
from hypothesis import settings

# The workers of pytest -n inherit this. Each has a core, so more threads only fight for it.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def offline(tmp_path_factory):
    """No network, and none of the user's cache."""

    def refuse(*args, **kwargs):
        pytest.fail("something tried to use the network")

    cache = tmp_path_factory.mktemp("cache")
    (cache / "astropy").mkdir()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(socket, "getaddrinfo", refuse)
        patch.setenv("XDG_CACHE_HOME", str(cache))
        patch.delenv("ASTROPY_CACHE_DIR", raising=False)
        yield
