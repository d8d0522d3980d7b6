import pytest

import astropy_bdl as bdl

from .helpers import run_python


def test_only_the_frames_load_at_once_and_the_rest_from_any_thread():
    run_python(
        """
import sys
from concurrent.futures import ThreadPoolExecutor
import astropy_bdl as bdl
assert not {"astropy_bdl.almanac", "astropy_bdl.secular", "astropy_bdl.plot"} & set(sys.modules)
with ThreadPoolExecutor(8) as pool:
    assert len(list(pool.map(lambda name: getattr(bdl, name), bdl.__all__))) == len(bdl.__all__)
assert "matplotlib" not in sys.modules
"""
    )


def test_names_are_listed_and_unknown_ones_refused():
    assert set(bdl.__all__) <= set(dir(bdl))
    with pytest.raises(AttributeError, match="sunrise"):
        bdl.sunrise  # noqa: B018
